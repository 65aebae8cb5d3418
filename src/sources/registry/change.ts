import fs from "node:fs";
import { dirname, join, relative } from "node:path";
import { WizError, orNothing } from "../../support/errors.ts";
import { ancestors, isInside } from "../../support/files/folders.ts";
import { makeFolders } from "../../support/files/guest.ts";
import { realPathOf, spellingsOf } from "../../support/files/links.ts";
import { withLock } from "../../support/files/lock.ts";
import type { Reporter } from "../../support/reporter.ts";
import { SEAL_NAME } from "./index-format.ts";
import { IndexReader } from "./index-reader.ts";
import { isSealed, lockIn, prepareSeal } from "./seal.ts";

export interface ChangeOptions {
  readonly reporter?: Reporter | undefined;
  /** Those in use. One of them may hold a link to a file, which the file's own path does not tell. */
  readonly registries?: readonly string[] | undefined;
}

/** The real paths of the sealed registries that hold one of these files, through whichever links. */
function sealedHolders(files: readonly string[], others: readonly string[]): string[] {
  const ways = files.flatMap(spellingsOf);
  const candidates = new Set([...new Set(ways.map((way) => dirname(way)))].flatMap(ancestors).concat(others));
  const holds = (root: string): boolean => {
    if (ways.some((way) => isInside(way, root) && !/(^|\/)\.[^/]*\//.test(relative(root, way)))) return true;
    const links = orNothing(() => IndexReader.open(join(root, SEAL_NAME)).header.links) ?? [];
    const targets = new Set(links.map((link) => realPathOf(join(root, link))));
    return ways.some((way) => ancestors(way).some((above) => targets.has(above)));
  };
  return [...new Set([...candidates].filter((root) => isSealed(root) && holds(root)).map(realPathOf))];
}

const isWritable = (folder: string): boolean =>
  orNothing(() => fs.accessSync(folder, fs.constants.W_OK) ?? true) ?? false;

function sealAfterChange(root: string, seal: () => unknown): void {
  try {
    seal();
  } catch (error) {
    if (!(error instanceof WizError)) throw error;
    const hint = `The files are written, but launches go by the old seal until someone runs: wiz index ${root}`;
    throw new WizError(error.message, { code: error.code, hint });
  }
}

/**
 * Runs a change to definition files while nobody else changes their folders, and seals again each sealed registry that
 * holds one. An interrupt comes before the change or after the seals.
 */
export function changeFiles(
  files: readonly string[],
  change: () => void,
  { reporter, registries = [] }: ChangeOptions = {},
): void {
  const onProgress = (done: number, total: number): void => reporter?.progress?.("Updating the seal", done, total);
  const folders = [...new Set(files.map((file) => dirname(realPathOf(file))))];
  // Where a folder cannot be made or written, the change itself gives the error.
  for (const folder of folders) orNothing(() => makeFolders(folder));
  const own = sealedHolders(files, []);
  const closed = own.find((root) => !isWritable(root));
  if (closed) {
    const hint = "Nothing was changed, since nobody would have seen it. Ask someone who may write to that folder.";
    throw new WizError(`cannot seal ${closed} again: it is read-only to you`, { code: "unwritable-file", hint });
  }
  const linking = registries.length > 0 ? sealedHolders(files, registries) : own;
  const roots = linking.filter(isWritable);
  const seals = new Map(roots.map((root) => [root, prepareSeal(root, onProgress)]));
  const changeAndSeal = (): void => {
    try {
      change();
    } finally {
      // One may have been sealed, or unsealed, during the wait.
      for (const root of sealedHolders(files, roots))
        sealAfterChange(root, seals.get(root) ?? prepareSeal(root, onProgress));
    }
  };
  withLock([...folders.filter(isWritable), ...roots].map(lockIn), changeAndSeal, (message) =>
    reporter?.note?.(message),
  );
  for (const root of linking.filter((other) => !roots.includes(other))) {
    reporter?.warn(
      `${root} links to what was changed, and is sealed. Someone who may write to it must run: wiz index ${root}`,
    );
  }
}

/** Call after writing or removing definition files under a lock of your own. */
export function resealAround(files: readonly string[], options?: ChangeOptions): void {
  if (sealedHolders(files, []).length > 0) changeFiles(files, () => {}, options);
}
