// Loads a bundle with V8's compiled code, from the cache or from the build.
import { readFileSync, statSync } from "node:fs";
import { Script } from "node:vm";
import type { Cache } from "../support/cache/folder.ts";

declare const WIZ_BUILD: string;

const DISK_BLOCK_BYTES = 4096;
const BUILD = `${WIZ_BUILD}-${process.version}-${process.arch}`;

/** A power cut can leave blocks of zeros in a file. V8 checks only the length, and would abort at every start. */
function readCode(file: string): Buffer | undefined {
  try {
    const code = readFileSync(file);
    for (let at = 0; at + DISK_BLOCK_BYTES <= code.length; at += DISK_BLOCK_BYTES) {
      let zeros = 0;
      while (zeros < DISK_BLOCK_BYTES && code[at + zeros] === 0) zeros++;
      if (zeros === DISK_BLOCK_BYTES) return undefined;
    }
    return code;
  } catch {
    return undefined;
  }
}

export class Bundles {
  private readonly compiled = new Map<string, Script>();

  constructor(
    private readonly folder: string,
    private readonly cache: Cache | undefined,
    /** Only the functions that have run are cached, so each command has its own files. */
    private readonly command: string | undefined,
  ) {}

  /** Returns its exports. */
  load<T>(bundle: string, require: (name: string) => unknown, importLate?: (file: string) => Promise<unknown>): T {
    // V8 takes code only under the flags that it was compiled with.
    const name = `${BUILD}-${process.execArgv.length}-${bundle}-${this.command ?? ""}`;
    const kept = this.cache && readCode(this.cache.file("code", name));
    const filename = `${this.folder}/${bundle}.cjs`;
    const cachedData = kept ?? readCode(`${this.folder}/${BUILD}-${bundle}.code`);
    const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
    if (!kept || script.cachedDataRejected) this.compiled.set(name, script);
    const module = { exports: {} as T };
    (script.runInThisContext() as (...given: unknown[]) => void)(module, require, filename, importLate);
    return module.exports;
  }

  /** Call after a command has succeeded. */
  keep(): void {
    // With a new record, the next run may get other flags, and could not use this code.
    if (!this.cache || (process.execArgv.length === 0 && recordNode(this.cache))) return;
    for (const [name, script] of this.compiled) this.cache.store("code", name, script.createCachedData());
  }
}

/** Saves shell/node.sh from asking Node for its version, until the program gets a later time. Returns whether it is new. */
function recordNode(cache: Cache): boolean {
  const time = Math.ceil(statSync(process.execPath).mtimeMs) + 1;
  const text = `${process.version} ${time} ${process.execPath}\n`;
  const file = cache.file("code", "node");
  const holds = readCode(file)?.toString() === text && statSync(file).mtimeMs > time - 1;
  return !holds && cache.store("code", "node", text, time) && !process.env._WIZ_NODE;
}
