import fs from "node:fs";
import { hostname } from "node:os";
import { WizError, orNothing, reasonOf, systemErrorCode } from "../errors.ts";

const PATIENCE_MS = 120_000;

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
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

/**
 * Takes a lock if it is free, and returns what releases it; otherwise returns the holder, as `pid@host`.
 * The lock is a symbolic link, which is made in one step with its content, on NFS too.
 */
export function tryLock(path: string): (() => void) | string {
  try {
    fs.symlinkSync(`${process.pid}@${hostname()}`, path);
    return () => fs.rmSync(path, { force: true });
  } catch (error) {
    if (systemErrorCode(error) !== "EEXIST") {
      const hint = "Check that its folder exists and is writable.";
      throw new WizError(`cannot write ${path}: ${reasonOf(error)}`, { code: "unwritable-file", hint });
    }
  }
  const holder = orNothing(() => fs.readlinkSync(path));
  if (holder === undefined || !hasDied(holder)) return holder ?? "unknown";
  // A lock of its own keeps two waiters from both removing the dead one, the second after a third has taken it.
  const release = tryLock(`${path}~`);
  if (typeof release === "string") return holder;
  if (orNothing(() => fs.readlinkSync(path)) === holder) fs.rmSync(path, { force: true });
  release();
  return tryLock(path);
}

/** Runs an action while no other process runs one under the same lock. */
export function withLock<T>(path: string, action: () => T): T {
  const deadline = Date.now() + PATIENCE_MS;
  let release: ReturnType<typeof tryLock>;
  while (typeof (release = tryLock(path)) === "string") {
    if (Date.now() > deadline) {
      const hint = `If that process has ended, remove ${path}.`;
      throw new WizError(`process ${release} still holds the lock ${path}`, { code: "locked", hint });
    }
    sleep(50);
  }
  try {
    return action();
  } finally {
    release();
  }
}
