import fs from "node:fs";
import { join } from "node:path";
import { WizError, orNothing } from "../../../support/errors.ts";
import { GitFailure } from "../../../support/programs/git.ts";
import type { Reporter } from "../../../support/reporter.ts";
import { folderOf, snapshotPath, snapshotStore, type Added, type GitSource } from "../added.ts";
import { SEAL_NAME } from "../index-format.ts";
import { describeProblem } from "../open.ts";
import { sealRegistry } from "../seal.ts";
import { checkOut, findTarget } from "./fetch.ts";
import { shareFiles } from "./share.ts";
import { describeSource } from "./source.ts";

// Whoever calls these holds the lock of the list. A snapshot gets its name only when it is whole, and never changes.

const SCRATCH = ".scratch-";
/** Beside a snapshot that is no longer in use. Its time says since when. */
const RETIRED = ".retired";
const DAY_MS = 24 * 60 * 60 * 1000;

/** It has a commit if there is a snapshot of it already. */
type Fetched = GitSource & { readonly commit?: string };

function scratchFolder(home: string): string {
  const path = join(snapshotStore(home), `${SCRATCH}${process.pid}-${Math.random().toString(36).slice(2)}`);
  fs.mkdirSync(path, { recursive: true });
  return path;
}

/** The git of a killed sync may still be writing there. The next sync tries again. */
function discard(path: string): void {
  orNothing(() => fs.rmSync(path, { recursive: true, force: true }));
}

async function makeSnapshot(home: string, source: Fetched, scratch: string, reporter: Reporter): Promise<string> {
  const { name, url, format } = source;
  const run = { cwd: scratch, remote: url };
  const target = await findTarget(source.ref ?? "HEAD", run);
  if (target.commit.length >= 40 && fs.existsSync(snapshotPath(home, name, target.commit))) return target.commit;

  const progress = (verb: string) => (done: number, total: number) =>
    reporter.progress?.(`${verb} ${name}`, done, total);
  const commit = await checkOut(target, { ...run, onTransfer: progress("Fetching") });
  const path = snapshotPath(home, name, commit);
  if (fs.existsSync(path)) return commit;
  // An index that was committed may be stale, or a link to a file elsewhere.
  for (const entry of fs.readdirSync(scratch)) if (entry.startsWith(SEAL_NAME)) discard(join(scratch, entry));
  if (source.commit) shareFiles(scratch, snapshotPath(home, name, source.commit), progress("Comparing"));
  if (format === undefined) {
    const sealed = sealRegistry(scratch, progress("Sealing"));
    for (const problem of sealed.problems) reporter.warn(`skipped ${describeProblem(path, problem)}`);
    if (sealed.definitions === 0) reporter.warn(`${describeSource(source)} has no definitions`);
  }
  fs.mkdirSync(join(snapshotStore(home), name), { recursive: true });
  fs.renameSync(scratch, path);
  return commit;
}

/** Makes sure of a snapshot of what the source's ref stands for now, and returns its commit. */
export async function snapshotOf(home: string, source: Fetched, reporter: Reporter): Promise<string> {
  const scratch = scratchFolder(home);
  try {
    const commit = await makeSnapshot(home, source, scratch, reporter);
    fs.rmSync(snapshotPath(home, source.name, commit) + RETIRED, { force: true });
    return commit;
  } catch (error) {
    if (!(error instanceof GitFailure)) throw error;
    const hint = error.advice ?? "Check the URL and your access to it. Nothing was changed.";
    throw new WizError(`cannot fetch ${describeSource(source)}: ${error.message}`, { code: "fetch-failed", hint });
  } finally {
    discard(scratch);
  }
}

function retire(home: string, snapshot: string, keepDays: number): void {
  const marker = snapshot + RETIRED;
  if (!fs.existsSync(marker)) fs.writeFileSync(marker, "");
  if (keepDays > 0 && Date.now() - fs.statSync(marker).mtimeMs < keepDays * DAY_MS) return;
  // It loses its name first, so that an interrupted removal cannot leave part of it to be taken for the whole.
  const scratch = scratchFolder(home);
  fs.renameSync(snapshot, join(scratch, "old"));
  fs.rmSync(marker);
  discard(scratch);
}

/**
 * Removes what killed syncs left, and snapshots that have been out of use for long enough: jobs may run from the others.
 * With no names it visits all, including those of registries that were removed.
 */
export function tidySnapshots(
  home: string,
  registries: readonly Added[],
  keepDays: number,
  names: readonly string[],
): void {
  const store = snapshotStore(home);
  const inUse = new Set(registries.map((added) => folderOf(home, added)));
  for (const entry of fs.existsSync(store) ? fs.readdirSync(store, { withFileTypes: true }) : []) {
    const folder = join(store, entry.name);
    if (entry.name.startsWith(SCRATCH)) discard(folder);
    else if (entry.isDirectory() && (names.length === 0 || names.includes(entry.name))) {
      const snapshots = fs.readdirSync(folder).filter((name) => /^[0-9a-f]{16}$/.test(name));
      for (const name of snapshots) if (!inUse.has(join(folder, name))) retire(home, join(folder, name), keepDays);
      if (fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
    }
  }
}
