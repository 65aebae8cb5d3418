import { join } from "node:path";
import type { Layer } from "../../core/model/layer.ts";
import type { Cache } from "../../support/cache/folder.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import { BUILD } from "../../support/installation.ts";
import { quickHash } from "../../support/text/hash.ts";
import { fileRecords, isCurrent, readEntries, type OnProgress } from "./entries.ts";
import { SEAL_NAME, type Entry } from "./index-format.ts";
import { DamagedIndex, IndexReader } from "./index-reader.ts";
import { writeIndex } from "./index-writer.ts";
import { IndexedLayer } from "./indexed-layer.ts";
import { scanRegistry, type FoundFile, type Problem } from "./scan.ts";

export interface OpenOptions {
  readonly inputs: Inputs;
  readonly cache?: Cache | undefined;
  readonly depth?: number | undefined;
  readonly onProgress?: OnProgress | undefined;
}

export interface Registry {
  readonly layer: Layer;
  readonly sealed: boolean;
  /** The files that were passed over. */
  readonly problems: readonly Problem[];
}

export function describeProblem(registry: string, { path, line, reason, hint }: Problem): string {
  return `${join(registry, path)}${line === undefined ? "" : `:${line}`}: ${reason}.${hint ? ` ${hint}` : ""}`;
}

/** An index of the files as they are now: the one in the cache if that is current, and else a new one. */
function currentIndex(root: string, files: readonly FoundFile[], options: OpenOptions): IndexReader {
  const { cache, depth, inputs, onProgress } = options;
  const owner = `${BUILD} ${depth ?? "all"} ${root}`;
  const name = quickHash(owner).toString(16);
  let entries: Entry[] | undefined;
  try {
    const kept = cache && IndexReader.open(cache.file("indexes", name));
    if (kept?.header.owner === owner) {
      if (isCurrent(fileRecords(kept), files)) return kept;
      entries = readEntries(root, files, kept, onProgress);
    }
  } catch (error) {
    if (!(error instanceof DamagedIndex)) throw error;
  }
  entries ??= readEntries(root, files, undefined, onProgress);
  if (entries.some(({ stamp }) => stamp === "")) inputs.unprovable = `a file in ${root} is new or unreadable`;
  const bytes = writeIndex(entries, owner);
  cache?.store("indexes", name, bytes);
  return new IndexReader(root, bytes);
}

/** Opens a folder of definitions. A sealed one is trusted; any other is checked against its files. */
export function openRegistry(root: string, options: OpenOptions): Registry {
  const { inputs, depth } = options;
  const problems: Problem[] = [];
  if (inputs.file(join(root, SEAL_NAME))) {
    try {
      const index = IndexReader.open(join(root, SEAL_NAME));
      if (depth === undefined || depth >= index.header.depth) {
        return { layer: new IndexedLayer(root, index), sealed: true, problems: index.header.problems };
      }
    } catch (error) {
      if (!(error instanceof DamagedIndex)) throw error;
      const hint = `The files were read instead. Run: wiz index ${root}`;
      problems.push({ path: SEAL_NAME, reason: error.reason, hint });
    }
  }
  const scan = scanRegistry(root, depth, inputs);
  const index = currentIndex(root, scan.files, options);
  problems.push(...scan.problems, ...index.header.problems);
  return { layer: new IndexedLayer(root, index), sealed: false, problems };
}
