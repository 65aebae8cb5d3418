// What bin/wiz starts. It runs the launch bundle, and loads another if that asks for it.
import { closeSync, readFileSync } from "node:fs";
import { Cache } from "../support/cache/folder.ts";
import { COMMAND_NAMES } from "./commands/table.ts";
import { Bundles } from "./compiled-code.ts";

// scripts/command-line-bundles.mjs makes these two. Each takes a module's path from the root of the checkout.
interface LaunchBundle {
  main(argv: readonly string[], importModule: (url: string) => Promise<unknown>): Promise<number>;
  shared(file: string): object | undefined;
  /** Each with the folder whose modules it takes. The first that fits counts. */
  readonly lateBundles: Readonly<Record<string, string>>;
}

interface LateBundle {
  readonly modules: Readonly<Record<string, () => Promise<unknown>>>;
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
const bundles = new Bundles(__dirname, cache instanceof Cache ? cache : undefined, command);

const loaded: Record<string, LateBundle> = {};
const modules = new Map<string, unknown>();

/** Each file of a bundle asks anew, and Node's own require takes its time even for a built-in module. */
function requireShared(name: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  if (!modules.has(name)) modules.set(name, name.startsWith("src/") ? launch.shared(name) : require(name));
  return modules.get(name);
}

async function importLate(file: string): Promise<unknown> {
  const [name] = Object.entries(launch.lateBundles).find(([, folder]) => file.startsWith(folder))!;
  return (
    launch.shared(file) ?? (await (loaded[name] ??= bundles.load<LateBundle>(name, requireShared)).modules[file]!())
  );
}

const launch = bundles.load<LaunchBundle>("wiz", requireShared, importLate);

void launch
  .main(argv, (url) => import(url))
  .then((status) => {
    if (status === 0) bundles.keep();
    // All output is written by now, and an orderly end would only free the heap.
    process.exit(status);
  });
