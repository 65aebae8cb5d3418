import fs from "node:fs";
import { dirname, join } from "node:path";
import { WizError, reasonOf } from "../errors.ts";

export interface WriteOptions {
  /** For a new file. One that exists keeps its own. */
  readonly mode?: number;
  /** Skips the wait for the disk, for data that can be made again. */
  readonly disposable?: boolean;
  /** The modification time, in milliseconds. */
  readonly time?: number | undefined;
}

/** Readers see the old file or the new one, whole. A symbolic link is written through. Missing folders are made. */
export function writeAtomically(path: string, data: string | Uint8Array, options: WriteOptions = {}): void {
  let temporary: string | undefined;
  try {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    const target = old ? fs.realpathSync(path) : path;
    fs.mkdirSync(dirname(target), { recursive: true });
    const name = join(dirname(target), `.wiz-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    const descriptor = fs.openSync(name, "wx", options.mode ?? 0o666);
    temporary = name;
    try {
      fs.writeFileSync(descriptor, data);
      if (old && !options.disposable) fs.fchmodSync(descriptor, old.mode & 0o7777);
      if (options.time !== undefined) fs.futimesSync(descriptor, options.time / 1000, options.time / 1000);
      if (!options.disposable) fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, target);
  } catch (error) {
    if (temporary) fs.rmSync(temporary, { force: true });
    const hint = "Check that its folder is writable and has room. Nothing was changed.";
    throw new WizError(`cannot write ${path}: ${reasonOf(error)}`, { code: "unwritable-file", hint });
  }
}
