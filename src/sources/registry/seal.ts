import fs from "node:fs";
import { join, relative, resolve } from "node:path";
import { WizError } from "../../support/errors.ts";
import { writeAtomically } from "../../support/files/atomic.ts";
import { ancestors } from "../../support/files/folders.ts";
import { Inputs } from "../../support/files/inputs.ts";
import { withLock } from "../../support/files/lock.ts";
import { fileRecords, readEntries, storedEntry, type OnProgress } from "./entries.ts";
import { SEAL_NAME, type Entry } from "./index-format.ts";
import { DamagedIndex, IndexReader } from "./index-reader.ts";
import { writeIndex } from "./index-writer.ts";
import { scanRegistry, type Problem } from "./scan.ts";

export interface Sealed {
  readonly definitions: number;
  readonly problems: readonly Problem[];
}

export interface SealChange {
  /** Relative to the registry. */
  readonly path: string;
  readonly change: "added" | "changed" | "removed" | "damaged";
}

export function isSealed(root: string): boolean {
  return fs.existsSync(join(root, SEAL_NAME));
}

function readAll(root: string, onProgress?: OnProgress): Entry[] {
  const inputs = new Inputs();
  const scan = scanRegistry(root, undefined, inputs);
  if (inputs.unprovable) {
    const hint = "Check the path and its permissions.";
    throw new WizError(`cannot index ${root}: ${inputs.unprovable}`, { code: "unreadable-file", hint });
  }
  // Stamps mean nothing on another mount, and without them the same files give the same bytes.
  const files = scan.files.map(({ path }) => ({ path, stamp: "" }));
  const entries = readEntries(root, files, undefined, onProgress);
  return [...entries, ...scan.problems.map((problem) => ({ path: problem.path, stamp: "", problem }))];
}

/** Writes the index into a registry. Readers then trust it without visiting the files. */
export function sealRegistry(root: string, onProgress?: OnProgress): Sealed {
  return withLock(join(root, `${SEAL_NAME}.lock`), () => {
    const bytes = writeIndex(readAll(root, onProgress), "");
    writeAtomically(join(root, SEAL_NAME), bytes);
    return new IndexReader(root, bytes).header;
  });
}

/** Call after writing or removing definition files: seals again each sealed registry that holds one of them. */
export function resealAround(files: readonly string[], onProgress?: OnProgress): void {
  const roots = files.flatMap((file) =>
    ancestors(resolve(file)).filter((root) => isSealed(root) && !/(^|\/)\.[^/]*\//.test(relative(root, file))),
  );
  for (const root of new Set(roots)) sealRegistry(root, onProgress);
}

/** How the files of a sealed registry differ from its index. Only content counts, not times or layout. */
export function sealChanges(root: string, onProgress?: OnProgress): SealChange[] {
  const content = (entry: Entry): string => JSON.stringify("data" in entry ? entry.data : entry.problem);
  let sealed: Map<string, string>;
  try {
    const index = IndexReader.open(join(root, SEAL_NAME));
    sealed = new Map(fileRecords(index).map((record) => [record[0], content(storedEntry(index, record))]));
  } catch (error) {
    if (!(error instanceof DamagedIndex)) throw error;
    return [{ path: SEAL_NAME, change: "damaged" }];
  }
  const changes: SealChange[] = [];
  for (const entry of readAll(root, onProgress)) {
    const old = sealed.get(entry.path);
    if (old !== content(entry)) changes.push({ path: entry.path, change: old === undefined ? "added" : "changed" });
    sealed.delete(entry.path);
  }
  for (const path of sealed.keys()) changes.push({ path, change: "removed" });
  return changes;
}

/** Returns whether it was sealed. */
export function unsealRegistry(root: string): boolean {
  const was = isSealed(root);
  fs.rmSync(join(root, SEAL_NAME), { force: true });
  return was;
}
