import { join } from "node:path";
import type { Definition } from "../../core/model/definition.ts";
import type { Layer } from "../../core/model/layer.ts";
import type { Cache } from "../../support/cache/folder.ts";
import { orNothing } from "../../support/errors.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import { BUILD } from "../../support/installation.ts";
import { quickHash } from "../../support/text/hash.ts";
import { fileRecords, isCurrent, readEntries, type OnProgress } from "./entries.ts";
import { SEAL_NAME, type Entry, type Header } from "./index-format.ts";
import { DamagedIndex, IndexReader } from "./index-reader.ts";
import { updatedIndex } from "./index-update.ts";
import { writeIndex } from "./index-writer.ts";
import { IndexedLayer, joinedLayer, registryChanged } from "./indexed-layer.ts";
import { remarksOnRivals, type Remark } from "./remarks.ts";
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
  /** What is doubtful in one of its definitions. */
  readonly remarksOn?: (definition: Definition) => readonly Remark[];
  /** Where files are read only as they are needed: reads them all, and gives those that are passed over. */
  readonly examine?: () => readonly Problem[];
}

export function describeProblem(registry: string, { path, line, reason, hint }: Problem): string {
  return `${join(registry, path)}${line === undefined ? "" : `:${line}`}: ${reason}.${hint ? ` ${hint}` : ""}`;
}

/** An index of the files as they are now: the one in the cache if that is current, and else a new one. */
function currentIndex(
  root: string,
  files: readonly FoundFile[],
  owner: string,
  options: OpenOptions,
  afresh = false,
): IndexReader {
  const { cache, inputs, onProgress } = options;
  const name = quickHash(owner).toString(16);
  let entries: Entry[] | undefined;
  let bytes: Buffer | undefined;
  try {
    const kept = cache && !afresh ? IndexReader.open(cache.file("indexes", name)) : undefined;
    if (kept?.header.owner === owner) {
      const records = fileRecords(kept);
      if (isCurrent(records, files)) return kept;
      bytes = updatedIndex(root, files, kept, records);
      if (!bytes) entries = readEntries(root, files, kept, onProgress);
    }
  } catch (error) {
    if (!(error instanceof DamagedIndex)) throw error;
  }
  bytes ??= writeIndex(entries ?? readEntries(root, files, undefined, onProgress), owner);
  cache?.store("indexes", name, bytes);
  const index = new IndexReader(root, bytes);
  if (index.header.unsettled) inputs.unprovable = `a file in ${root} is new or unreadable`;
  return index;
}

/** Some of a registry's definitions. */
interface Part {
  readonly layer: IndexedLayer;
  readonly problems: readonly Problem[];
}

function fromFiles(root: string, options: OpenOptions, only?: readonly string[]): Part {
  const { files, problems } = scanRegistry(root, options.depth, options.inputs, only);
  const owner = `${BUILD} ${options.depth ?? "all"}${only ? " apart" : ""} ${root}`;
  const index = currentIndex(root, files, owner, options);
  const layer = new IndexedLayer(root, index, () => currentIndex(root, files, owner, options, true));
  return { layer, problems: [...problems, ...index.header.problems] };
}

/**
 * What a seal leaves to its readers. The release that wrote no headlines also passed over files that are valid now, and
 * those that its user could not read.
 */
function leftApart({ apart, headlines, problems }: Header): readonly string[] {
  return apart ?? (headlines ? [] : problems.map(({ path }) => path));
}

function fromSeal(root: string, index: IndexReader): Part {
  const reopen = (fault: DamagedIndex): IndexReader => {
    if (!fault.isStale) throw fault;
    const next = orNothing(() => IndexReader.open(index.file));
    const premises = ({ header }: IndexReader): string =>
      JSON.stringify([header.apart, header.autoUse, header.problems]);
    if (!next || premises(next) !== premises(index)) throw registryChanged(root);
    return next;
  };
  const apart = new Set(leftApart(index.header));
  const problems = index.header.problems.filter(({ path }) => !apart.has(path));
  return { layer: new IndexedLayer(root, index, reopen), problems };
}

function registryOf(parts: readonly Part[], sealed: boolean, problems: readonly Problem[] = []): Registry {
  const layer = parts.map((part): Layer => part.layer).reduce(joinedLayer);
  const remarksOn = (definition: Definition): Remark[] => [
    ...parts.flatMap((part) => part.layer.remarks.get(definition) ?? []),
    ...remarksOnRivals(layer, definition),
  ];
  return { layer, sealed, problems: [...problems, ...parts.flatMap((part) => part.problems)], remarksOn };
}

/** Opens a folder of definitions. A sealed one is trusted; any other is checked against its files. */
export function openRegistry(root: string, options: OpenOptions): Registry {
  const { inputs, depth } = options;
  const problems: Problem[] = [];
  if (inputs.file(join(root, SEAL_NAME))) {
    try {
      const index = IndexReader.open(join(root, SEAL_NAME));
      const apart = leftApart(index.header);
      if (depth === undefined || depth >= index.header.depth) {
        const rest = apart.length > 0 ? [fromFiles(root, options, apart)] : [];
        return registryOf([fromSeal(root, index), ...rest], true);
      }
    } catch (error) {
      if (!(error instanceof DamagedIndex)) throw error;
      const hint = `The files were read instead. Run: wiz index ${root}`;
      problems.push({ path: SEAL_NAME, reason: error.reason, hint });
    }
  }
  return registryOf([fromFiles(root, options)], false, problems);
}

/** What to tell whoever uses these definitions. */
export function warningsAbout(definitions: readonly Definition[], registries: readonly Registry[]): string[] {
  return definitions.flatMap((definition) => {
    const { registry, file } = definition.source;
    const remarks = registries.find(({ layer }) => layer.path === registry)?.remarksOn?.(definition) ?? [];
    return remarks.map((remark) => describeProblem("", { path: file, ...remark }));
  });
}
