import { usageError } from "../../support/errors.ts";
import { didYouMean, listed, nearest } from "../../support/text/near.ts";
import { valueCount, type Command, type Commands, type Options } from "./command.ts";
import { GLOBAL_OPTIONS } from "./global-options.ts";
import { optionNamed, valuesAfter } from "./short-options.ts";

export interface Parsed {
  /** By long name, each with every word that followed it. */
  readonly options: ReadonlyMap<string, readonly string[]>;
  readonly words: readonly string[];
}

export interface CommandLine extends Parsed {
  readonly command: Command;
  /** The names of the command and its subcommand. */
  readonly path: readonly string[];
  /** All that stands before `--` or the tail, as typed. */
  readonly head: readonly string[];
  readonly tail: readonly string[];
  /** There is a `--`. */
  readonly endsOptions: boolean;
}

export type Intent =
  | { readonly kind: "run"; readonly line: CommandLine }
  | { readonly kind: "version" }
  | { readonly kind: "options" }
  /** `asked` is false if help is shown because the command is missing. */
  | { readonly kind: "help"; readonly path: string[]; readonly command?: Command; readonly asked: boolean };

/** Reads whole options, each followed by plain values. Undefined for any other form, which is left to yargs. */
export function parsePlainForm(args: readonly string[], options: Options): Parsed | undefined {
  const given = new Map<string, string[]>();
  const words: string[] = [];
  for (let i = 0; i < args.length; i++) {
    if (!args[i]!.startsWith("-")) {
      words.push(args[i]!);
      continue;
    }
    const name = optionNamed(args[i]!, options);
    if (name === undefined) return undefined;
    const count = valueCount(options[name]!);
    const values = args.slice(i + 1, i + 1 + count);
    if (values.length < count || values.some((value) => value.startsWith("-"))) return undefined;
    given.set(name, [...(given.get(name) ?? []), ...values]);
    i += count;
  }
  return { options: given, words };
}

/** Where the first word is that passes a test and is no option's value. */
export function firstWord(
  args: readonly string[],
  options: Options,
  test = (word: string): boolean => !word.startsWith("-"),
): number | undefined {
  for (let i = 0; i < args.length; i++) {
    if (test(args[i]!)) return i;
    i += valuesAfter(args[i]!, options);
  }
  return undefined;
}

/**
 * Where the program's words start when no `--` marks them. An option of wiz is spelled whole, and has a value that it can
 * take: `-verbose` and `-v FILE` are a program's.
 */
function looseTailStart(args: readonly string[], options: Options): number {
  let at = (firstWord(args, options) ?? args.length) + 1;
  while (at < args.length) {
    const [word, attached] = args[at]!.split(/=(.*)/s) as [string, string?];
    const option = word === "-h" || word === "--help" ? { describe: "" } : options[optionNamed(word, options) ?? ""];
    const count = option && attached === undefined ? valueCount(option) : 0;
    if (!option || at + count >= args.length || option.choices?.includes(attached ?? args[at + 1]!) === false)
      return at;
    at += count + 1;
  }
  return args.length;
}

function unknownCommand(path: readonly string[], word: string, names: readonly string[]): Error {
  const above = ["wiz", ...path].join(" ");
  const hint = didYouMean(nearest(word, names).map((name) => `${above} ${name}`)) ?? `See "${above} --help".`;
  return usageError(`"${word}" is not a command of ${above}`, hint);
}

/** For a word that wiz cannot place, and that may be meant for the program. */
function tailHint({ tail }: Command): string {
  return tail ? 'What is meant for the program goes after "--".\n' : "";
}

function check({ command, path, words, options }: CommandLine): void {
  const hint = `For example: ${command.examples[0]?.[0]}\nSee "wiz ${path.join(" ")} --help".`;
  const shapes = command.words?.split(" ") ?? [];
  const missing = shapes.filter((shape) => !shape.startsWith("["))[words.length];
  if (missing) throw usageError(`wiz ${path.join(" ")} needs ${missing.replace("...", "")}`, hint);
  if (words.length > shapes.length && !command.words?.includes("...")) {
    throw usageError(`wiz ${path.join(" ")} does not expect "${words[shapes.length]}"`, tailHint(command) + hint);
  }
  for (const group of command.exclusive ?? []) {
    const given = group.filter((name) => options.has(name)).map((name) => `--${name}`);
    if (given.length > 1) throw usageError(`${listed(given)} cannot be combined`, "Give one of them.");
  }
}

export async function parseCommandLine(argv: readonly string[], commands: Commands): Promise<Intent> {
  const end = argv.includes("--") ? argv.indexOf("--") : argv.length;
  const args = argv.slice(0, end);
  const path: string[] = [];
  let command: Command | undefined;
  let options = GLOBAL_OPTIONS;
  let asked = false;
  if (args.slice(0, firstWord(args, options)).includes("--version")) return { kind: "version" };

  for (let at; (!command || command.subcommands) && (at = firstWord(args, options)) !== undefined;) {
    const word = args[at]!;
    const names = command ? Object.keys(command.subcommands!) : commands.names;
    if (!command && word === "help") asked = true;
    else if (!command && (asked || args.includes("--help")) && word === "options") return { kind: "options" };
    else if (names.includes(word)) {
      command = command?.subcommands![word] ?? (await commands.load(word));
      options = { ...GLOBAL_OPTIONS, ...command.options };
      path.push(word);
    } else if (command?.words) break;
    else throw unknownCommand(path, word, names);
    args.splice(at, 1);
  }
  const loose = command?.looseTail ? args.splice(looseTailStart(args, options)).length : 0;
  asked ||= args.includes("--help") || firstWord(args, options, (word) => word === "-h") !== undefined;
  if (asked || !command?.run) return { kind: "help", path, command, asked };

  const plain = command.hot ? parsePlainForm(args, options) : undefined;
  const parsed = plain ?? (await import("./yargs.ts")).parseWithYargs(args, options, path, tailHint(command));
  const head = argv.slice(0, end - loose);
  const after = argv.slice(loose > 0 ? head.length : end + 1);
  const [words, tail] = command.tail ? [parsed.words, after] : [[...parsed.words, ...after], []];
  const line = {
    command,
    path,
    head,
    options: parsed.options,
    words,
    tail,
    endsOptions: loose === 0 && end < argv.length,
  };
  check(line);
  return { kind: "run", line };
}
