import fs from "node:fs";
import { hostname } from "node:os";
import { WizError, orNothing, reasonOf, systemErrorCode } from "../errors.ts";
import { allowInterrupts, uninterrupted } from "../signals.ts";
import { unwritable } from "./atomic.ts";
import { account } from "./folders.ts";

const PATIENCE_MS = 120_000;
/** A shorter wait is not mentioned. */
const QUIET_MS = 1000;
const POLL_MS = 25;

export type OnWait = (message: string) => void;

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** `pid@host@user`. An earlier release names no user. */
function holderOf(path: string): string | undefined {
  return orNothing(() => fs.readlinkSync(path)) ?? orNothing(() => fs.readFileSync(path, "utf8"));
}

function described(holder: string | undefined): string {
  return holder?.replace(/^([^@]*@[^@]*)@(.*)/, "$1 (user $2)") || "unknown";
}

function hasDied(holder: string): boolean {
  const [pid, host] = holder.split("@");
  if (host !== hostname()) return false;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return systemErrorCode(error) === "ESRCH";
  }
}

const owned = new Set<string>();

function releaseLock(path: string): void {
  if (owned.delete(path)) fs.rmSync(path, { force: true });
}

/** For an exit in the middle of things, as when a pipe is closed. */
function releaseAll(): void {
  for (const path of owned) orNothing(() => releaseLock(path));
}

/** A symbolic link is made in one step with its content, on NFS too. A Windows share has only files. */
function create(path: string): void {
  const holder = `${process.pid}@${hostname()}@${account()?.username ?? process.getuid!()}`;
  try {
    fs.symlinkSync(holder, path);
  } catch (error) {
    if (!["EPERM", "ENOTSUP", "ENOSYS"].includes(systemErrorCode(error) ?? "")) throw error;
    fs.writeFileSync(path, holder, { flag: "wx" });
  }
}

/** Takes a lock if it is free, and returns what releases it; otherwise returns the holder, as `pid@host (user NAME)`. */
export function tryLock(path: string): (() => void) | string {
  try {
    create(path);
    if (!process.listeners("exit").includes(releaseAll)) process.on("exit", releaseAll);
    owned.add(path);
    return () => releaseLock(path);
  } catch (error) {
    if (systemErrorCode(error) !== "EEXIST") {
      throw unwritable(path, reasonOf(error), "Check that its folder exists and is writable.");
    }
  }
  const holder = holderOf(path);
  if (holder === undefined || !hasDied(holder)) return described(holder);
  // A lock of its own keeps two waiters from both removing the dead one, the second after a third has taken it.
  const release = tryLock(`${path}~`);
  if (typeof release === "string") return described(holder);
  try {
    if (holderOf(path) === holder) fs.rmSync(path, { force: true });
  } finally {
    release();
  }
  return tryLock(path);
}

function isHeld(path: string): boolean {
  const holder = holderOf(path);
  return holder !== undefined && !hasDied(holder);
}

/** With all of the locks or none, so that nobody waits while holding one. */
function attempt<T>(paths: readonly string[], action: () => T): { value: T } | { busy: string } {
  const releases: (() => void)[] = [];
  try {
    for (const path of paths) {
      const release = tryLock(path);
      if (typeof release === "string") return { busy: path };
      releases.push(release);
    }
    return { value: action() };
  } finally {
    for (const release of releases) release();
  }
}

/** Runs an action while no other process runs one under the same locks. An interrupt waits until they are released. */
export function withLock<T>(locks: string | readonly string[], action: () => T, onWait?: OnWait): T {
  const paths = [...new Set([locks].flat())].sort();
  const start = Date.now();
  let told = false;
  for (;;) {
    const held = paths.find(isHeld);
    const outcome = held === undefined ? uninterrupted(() => attempt(paths, action)) : { busy: held };
    if ("value" in outcome) return outcome.value;
    const [path, waited] = [outcome.busy, Date.now() - start];
    const holder = described(holderOf(path));
    const hint = `If that process has ended, remove ${path}.`;
    if (waited > PATIENCE_MS)
      throw new WizError(`process ${holder} still holds the lock ${path}`, { code: "locked", hint });
    if (waited > QUIET_MS && !told && (told = holder !== "unknown"))
      onWait?.(`Waiting for process ${holder}, which holds a lock. ${hint}`);
    allowInterrupts();
    sleep(POLL_MS);
  }
}
