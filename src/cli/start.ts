// What bin/wiz starts. It runs the main bundle, with V8's compiled code from the cache where there is some.
import { closeSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { Cache } from "../support/cache/folder.ts";
import { COMMAND_NAMES } from "./commands/table.ts";

declare const WIZ_BUILD: string;

interface Bundle {
  main(argv: readonly string[], importModule: (url: string) => Promise<unknown>): Promise<number>;
}

const DISK_BLOCK_BYTES = 4096;

/** A power cut can leave blocks of zeros in a file. V8 checks only the length, and would abort at every start. */
function readCode(file: string): Buffer | undefined {
  try {
    const code = readFileSync(file);
    const lost = Buffer.alloc(DISK_BLOCK_BYTES);
    for (let at = 0; at < code.length; at += DISK_BLOCK_BYTES) {
      if (code[at] === 0 && lost.equals(code.subarray(at, at + DISK_BLOCK_BYTES))) return undefined;
    }
    return code;
  } catch {
    return undefined;
  }
}

/** shell/node.sh joins the words twice, by spaces and by commas. Long ones come on a descriptor, each with a newline. */
function wordsFromFront(given: string): string[] {
  let [spaced, marked] = [process.argv[2]!, given];
  if (!given.startsWith("wiz")) {
    const both = readFileSync(Number(given), "utf8");
    closeSync(Number(given));
    [spaced, marked] = [both.slice(0, both.length / 2 - 1), both.slice(both.length / 2, -1)];
  }
  const words: string[] = [];
  let start = 0;
  for (let at = spaced.indexOf(" "); at >= 0; at = spaced.indexOf(" ", at + 1)) {
    if (marked[at] === " ") continue;
    words.push(spaced.slice(start, at));
    start = at + 1;
  }
  return [...words, spaced.slice(start)].slice(1);
}

const argv = process.env._WIZ_WORDS ? wordsFromFront(process.env._WIZ_WORDS) : process.argv.slice(2);
delete process.env._WIZ_WORDS;
process.argv = process.argv.slice(0, 2).concat(argv);
const command = argv.find((word) => COMMAND_NAMES.includes(word));
// The doctor changes nothing.
const cache = argv.includes("--no-cache") || command === "doctor" ? undefined : Cache.open(process.env);
const build = `${WIZ_BUILD}-${process.version}-${process.arch}`;
// Only the functions that have run are cached, so each command has its own file.
const name = [build, command].join("-");
const kept = cache instanceof Cache ? readCode(cache.file("code", name)) : undefined;

const filename = join(__dirname, "wiz.cjs");
const cachedData = kept ?? readCode(join(__dirname, `${build}.code`));
const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
const bundle = { exports: {} as Bundle };
(script.runInThisContext() as (...given: unknown[]) => void)(bundle, require, filename);

void bundle.exports
  .main(argv, (url) => import(url))
  .then((status) => {
    const compiled = !kept || script.cachedDataRejected;
    if (cache instanceof Cache && compiled && status === 0) {
      cache.store("code", name, script.createCachedData());
      // This saves shell/node.sh from asking Node for its version.
      cache.store("code", "node", `${process.execPath}\n`);
    }
    // All output is written by now, and an orderly end would only free the heap.
    process.exit(status);
  });
