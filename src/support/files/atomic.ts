import fs from "node:fs";
import { dirname, join } from "node:path";
import { WizError, orNothing, reasonOf } from "../errors.ts";
import { makeFolders } from "./guest.ts";
import { realPathOf } from "./links.ts";

/** Who may do what with a file. */
export interface Access {
  readonly uid: number;
  readonly gid: number;
  readonly mode: number;
}

export interface WriteOptions {
  /** For a new file. One that exists keeps its own. */
  readonly mode?: number;
  /** For a file that is made anew from others by whoever may. Only root can give it the owner. */
  readonly access?: Access;
  /** Skips the wait for the disk and the care for owners, for data that can be made again. */
  readonly disposable?: boolean;
  /** The modification time, in milliseconds. */
  readonly time?: number | undefined;
}

export function unwritable(path: string, reason: string, hint: string): WizError {
  return new WizError(`cannot write ${path}: ${reason}`, { code: "unwritable-file", hint });
}

/** Replacing a file takes only a writable folder, so the file's own mode is heeded here. By root too. */
export function refuseReadOnly(path: string, anyOwner = false): void {
  const stats = orNothing(() => fs.statSync(path));
  if (!stats) return;
  const mayWrite = anyOwner || orNothing(() => fs.accessSync(path, fs.constants.W_OK) ?? true);
  if (mayWrite && stats.mode & 0o222) return;
  const isOwn = [0, stats.uid].includes(process.getuid!());
  if (isOwn && stats.mode & 0o200) throw unwritable(path, "its file system is read-only", "Nothing was changed.");
  const cure = isOwn ? `run: chmod u+w ${path}` : `its owner (uid ${stats.uid}) can run: chmod g+w ${path}`;
  throw unwritable(path, `it is read-only${isOwn ? "" : " to you"}`, `Nothing was changed. To allow it, ${cure}`);
}

/** Gives an open file as much of an access as this user may, and tells what it has then. */
function grant(descriptor: number, { uid, gid, mode }: Access): fs.Stats {
  // Apart, since any member of the group may set that.
  orNothing(() => fs.fchownSync(descriptor, -1, gid));
  orNothing(() => fs.fchownSync(descriptor, uid, -1));
  fs.fchmodSync(descriptor, mode & 0o7777);
  return fs.fstatSync(descriptor);
}

/** The one way to change a colleague's file and leave it theirs. Room is made first, and then one call swaps the text. */
function writeInPlace(file: string, data: string | Uint8Array): void {
  const bytes = Buffer.from(data);
  const descriptor = fs.openSync(file, "r+");
  try {
    const old = fs.readFileSync(descriptor);
    const padded = (content: Buffer): Buffer =>
      Buffer.concat([content, Buffer.alloc(Math.max(old.length, bytes.length) - content.length, "\n")]);
    const put = (content: Buffer, from: number): void => {
      for (let at = from; at < content.length;) at += fs.writeSync(descriptor, content, at, content.length - at, at);
      fs.fsyncSync(descriptor);
    };
    let kept = old;
    try {
      put(padded(old), old.length);
      put(padded(bytes), 0);
      kept = bytes;
    } finally {
      if (kept === old) orNothing(() => put(old, 0));
      fs.ftruncateSync(descriptor, kept.length);
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

/**
 * Readers see the old file or the new one. It keeps its owner, group and mode, and a symbolic link is written through.
 * Missing folders are made.
 */
export function writeAtomically(path: string, data: string | Uint8Array, options: WriteOptions = {}): void {
  const { access, disposable, time } = options;
  if (!disposable) refuseReadOnly(path, access !== undefined);
  let temporary: string | undefined;
  try {
    const old = disposable ? undefined : fs.statSync(path, { throwIfNoEntry: false });
    const target = disposable ? path : old ? fs.realpathSync.native(path) : realPathOf(path);
    const wanted = access ?? old;
    makeFolders(dirname(target));
    const name = join(dirname(target), `.wiz-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    // Private at first, because whoever opens it now could read all that is written to it later.
    const descriptor = fs.openSync(name, "wx", wanted ? 0o600 : (options.mode ?? 0o666));
    temporary = name;
    try {
      if (wanted) {
        const { uid, gid } = grant(descriptor, wanted);
        if (!access && (uid !== wanted.uid || gid !== wanted.gid)) return writeInPlace(target, data);
        const groupMatters = ((wanted.mode >> 3) ^ wanted.mode) & 0o4;
        if (gid !== wanted.gid && groupMatters) {
          throw unwritable(path, `it must keep the group ${wanted.gid}, which you are not in`, "Ask one who is.");
        }
      }
      fs.writeFileSync(descriptor, data);
      if (time !== undefined) fs.futimesSync(descriptor, time / 1000, time / 1000);
      if (!disposable) fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, target);
    temporary = undefined;
  } catch (error) {
    if (error instanceof WizError) throw error;
    throw unwritable(path, reasonOf(error), "Check that its folder is writable and has room. Nothing was changed.");
  } finally {
    if (temporary) fs.rmSync(temporary, { force: true });
  }
}
