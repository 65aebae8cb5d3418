import fs from "node:fs";
import { join } from "node:path";
import { WizError, orNothing } from "../../support/errors.ts";
import { refuseReadOnly, unwritable, writeAtomically, type Access } from "../../support/files/atomic.ts";
import { ancestors } from "../../support/files/folders.ts";
import { Inputs } from "../../support/files/inputs.ts";
import { withLock, type OnWait } from "../../support/files/lock.ts";
import { shortDigest } from "../../support/text/digest.ts";
import { byCodePoint } from "../../support/text/order.ts";
import { privatePaths, sealAccess } from "./audience.ts";
import { fileRecords, readEntry, storedEntry, type OnProgress } from "./entries.ts";
import { SEAL_NAME, type Entry } from "./index-format.ts";
import { DamagedIndex, IndexReader } from "./index-reader.ts";
import { writeIndex } from "./index-writer.ts";
import { scanRegistry, type FoundFile, type Problem } from "./scan.ts";

const STICKY = 0o1000;

export interface Sealed {
  readonly definitions: number;
  readonly problems: readonly Problem[];
  /** The files and folders that each reader has to read for themselves. */
  readonly apart?: readonly string[] | undefined;
}

export interface SealChange {
  /** Relative to the registry. */
  readonly path: string;
  readonly change: "added" | "changed" | "removed" | "damaged";
}

/** How one kind of registry is sealed. */
export interface Sealing {
  isSealed(root: string): boolean;
  seal(root: string, onProgress?: OnProgress, onWait?: (text: string) => void): Sealed;
  changes(root: string, onProgress?: OnProgress): SealChange[];
  /** Returns whether it was sealed. */
  unseal(root: string, onWait?: (text: string) => void): boolean;
}

/** What a seal would hold now. */
interface Content {
  readonly entries: readonly Entry[];
  readonly apart: readonly string[];
  readonly links: readonly string[];
  readonly access: Access;
  /** Tells the seal that was there from any other. Empty if there was none. */
  readonly predecessor: string;
}

export function isSealed(root: string): boolean {
  return fs.existsSync(join(root, SEAL_NAME));
}

/** Whoever writes to a folder of definitions, or to its seal, holds this. */
export function lockIn(folder: string): string {
  return join(fs.realpathSync.native(folder), `${SEAL_NAME}.lock`);
}

/** On NFS, only opening a file is sure to ask the server. */
function freshStats(file: string): fs.Stats {
  const descriptor = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  try {
    return fs.fstatSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function isUnder(paths: ReadonlySet<string>, path: string): boolean {
  return paths.size > 0 && ancestors(path).some((above) => paths.has(above));
}

function currentSeal(root: string): { old: fs.Stats | undefined; predecessor: string } {
  const file = join(root, SEAL_NAME);
  const old = orNothing(() => freshStats(file)) ?? orNothing(() => fs.statSync(file));
  return { old, predecessor: old ? `${old.ino} ${old.ctimeMs}` : "" };
}

/** Leaves out the files that pass the test `asSealed`. */
function readContent(
  root: string,
  onProgress?: OnProgress,
  earlier?: Content,
  asSealed?: (file: FoundFile) => boolean,
): Content {
  const { old, predecessor } = currentSeal(root);
  const scan = scanRegistry(root, undefined, new Inputs());
  const closed = scan.problems.find(({ path }) => path === "");
  if (closed) {
    const hint = "Check the path and its permissions.";
    throw new WizError(`cannot index ${root}: ${closed.reason}`, { code: "unreadable-file", hint });
  }
  const access = sealAccess(root, old, scan);
  const apart = new Set([...scan.unseen, ...privatePaths(root, scan, access)]);
  // If another host has written since, the stamps that this one sees may be out of date.
  const known = new Map(earlier?.predecessor === predecessor ? earlier.entries.map((e) => [e.path, e]) : []);
  const entries = scan.files.flatMap((found, done) => {
    onProgress?.(done, scan.files.length);
    if (isUnder(apart, found.path) || asSealed?.(found)) return [];
    const kept = known.get(found.path);
    const entry = found.stamp !== "" && kept?.stamp === found.stamp ? kept : readEntry(root, found);
    if (!("unreadable" in entry)) return entry;
    apart.add(found.path);
    return [];
  });
  const problems = scan.problems.filter(({ path }) => !isUnder(apart, path));
  return {
    entries: [...entries, ...problems.map((problem) => ({ path: problem.path, stamp: "", problem }))],
    // Not even a name from inside a private folder is shown.
    apart: [...apart].filter((path) => !isUnder(apart, join(path, ".."))).sort(byCodePoint),
    links: scan.links.filter((path) => !isUnder(apart, path)).sort(byCodePoint),
    access,
    predecessor,
  };
}

/**
 * Does the long reading, which needs no lock and may be interrupted. Returns the step that catches up with any change
 * and writes the seal, to be taken under the registry's lock.
 */
export function prepareSeal(root: string, onProgress?: OnProgress, changesFiles = true): () => Sealed {
  const file = join(root, SEAL_NAME);
  refuseReadOnly(file, true);
  const [folder, old] = [fs.statSync(root), orNothing(() => fs.statSync(file))];
  if (old && folder.mode & STICKY && ![0, folder.uid, old.uid].includes(process.getuid!())) {
    const hint = `Nothing was changed. The folder's owner can run: chmod -t ${root}`;
    throw unwritable(file, "in a folder with the sticky bit, only its owner may replace it", hint);
  }
  const earlier = readContent(root, onProgress);
  return () => {
    // Any other writer would have replaced the seal.
    const isCurrent = !changesFiles && earlier.predecessor && earlier.predecessor === currentSeal(root).predecessor;
    const { entries, access, apart, links } = isCurrent ? earlier : readContent(root, onProgress, earlier);
    // Stamps mean nothing on another mount, and without them the same files give the same bytes.
    const unstamped = entries.map((entry) => ({ ...entry, stamp: "" }));
    const bytes = writeIndex(unstamped, "", { apart, links });
    writeAtomically(file, bytes, { access });
    return new IndexReader(root, bytes).header;
  };
}

/** Writes the index into a registry. Readers then trust it without visiting the files. */
export function sealRegistry(root: string, onProgress?: OnProgress, onWait?: OnWait): Sealed {
  return withLock(lockIn(root), prepareSeal(root, onProgress, false), onWait);
}

/** Marks of files that agree with their seal. Each stands for one state of a file, and its sealed text. */
export interface Agreement {
  /** These files are not read again. */
  readonly before: ReadonlySet<string>;
  readonly now: string[];
}

/** How the files of a sealed registry differ from its index. Only content counts, not times or layout. */
export function sealChanges(root: string, onProgress?: OnProgress, agreement?: Agreement): SealChange[] {
  try {
    const file = join(root, SEAL_NAME);
    return changesFrom(root, new IndexReader(file, IndexReader.open(file).bytes()), onProgress, agreement);
  } catch (error) {
    if (!(error instanceof DamagedIndex)) throw error;
    return [{ path: SEAL_NAME, change: "damaged" }];
  }
}

function changesFrom(root: string, index: IndexReader, onProgress?: OnProgress, agreement?: Agreement): SealChange[] {
  const content = (entry: Entry): string => JSON.stringify("data" in entry ? entry.data : entry.problem);
  const sealed = new Map(fileRecords(index).map((record) => [record[0], record]));
  const markOf = ({ path, stamp }: FoundFile): string | undefined => {
    const body = agreement && stamp !== "" && sealed.get(path)?.[2];
    return body ? shortDigest(`${root} ${stamp} ${index.text(...body)}`) : undefined;
  };
  const agrees = (file: FoundFile, mark = markOf(file)): boolean => {
    if (mark) agreement!.now.push(mark);
    return sealed.delete(file.path);
  };
  const { entries, apart } = readContent(root, onProgress, undefined, (file) => {
    const mark = markOf(file);
    return mark !== undefined && agreement!.before.has(mark) && agrees(file, mark);
  });
  const readAnyway = new Set(index.header.apart);
  const changes: SealChange[] = [];
  for (const entry of [...entries, ...apart]) {
    const path = typeof entry === "string" ? entry : entry.path;
    const old = sealed.get(path);
    if (isUnder(readAnyway, path)) continue;
    if (old && typeof entry !== "string" && content(storedEntry(index, old)) === content(entry)) agrees(entry);
    else changes.push({ path, change: sealed.delete(path) ? "changed" : "added" });
  }
  for (const path of sealed.keys()) changes.push({ path, change: "removed" });
  return changes;
}

/** Returns whether it was sealed. */
export function unsealRegistry(root: string, onWait?: OnWait): boolean {
  if (!isSealed(root)) return false;
  refuseReadOnly(join(root, SEAL_NAME), true);
  withLock(lockIn(root), () => fs.rmSync(join(root, SEAL_NAME), { force: true }), onWait);
  return true;
}
