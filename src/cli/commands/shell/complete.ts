// What can follow on a command line, worked out from the commands' own specifications.
import type { Catalog } from "../../../core/model/catalog.ts";
import { completeAlias, completeRequest } from "../../../operations/shell/completion/requests.ts";
import type { TypedLine } from "../../../operations/shell/completion/typed-line.ts";
import type { Completion } from "../../../operations/shell/dialects/shell.ts";
import { SHELL_NAMES } from "../../../operations/shell/dialects/shells.ts";
import { userPath } from "../../../support/files/folders.ts";
import type { Call } from "../../parse/call.ts";
import { valueCount, visibleCommands, type Command, type Options } from "../../parse/command.ts";
import { GLOBAL_OPTIONS } from "../../parse/global-options.ts";
import { optionNamed, withoutJoined } from "../../parse/short-options.ts";
import { COMMANDS } from "../load.ts";
import { COMMAND_NAMES } from "../table.ts";

/** Where the cursor stands in a command's syntax. */
interface Place {
  command?: Command;
  options: Options;
  readonly given: Map<string, string[]>;
  wordCount: number;
  /** The option whose value is due, and which of its values that is. */
  due?: { name: string; position: number } | undefined;
  /** How many words of the tail stand before the cursor. */
  tailCount?: number;
}

function awaitsTail({ command, wordCount }: Place): boolean {
  return command?.looseTail === true && wordCount > 0;
}

async function locate(words: readonly string[]): Promise<Place> {
  const place: Place = { options: GLOBAL_OPTIONS, given: new Map(), wordCount: 0 };
  for (const word of withoutJoined(words, GLOBAL_OPTIONS)) {
    const { command, options, given, due } = place;
    if (place.tailCount !== undefined) place.tailCount++;
    else if (due) {
      given.get(due.name)!.push(word);
      if (++due.position === valueCount(options[due.name]!)) place.due = undefined;
    } else if (word === "--" && command?.tail) place.tailCount = 0;
    else if (awaitsTail(place) && !optionNamed(word.replace(/=.*/s, ""), options)) place.tailCount = 1;
    else if (word.startsWith("-")) {
      const [, flag, value] = /^([^=]*)(?:=([^]*))?$/.exec(word)!;
      const name = optionNamed(flag!, options);
      if (name === undefined) continue;
      given.set(name, [...(given.get(name) ?? []), ...(value === undefined ? [] : [value])]);
      if (value === undefined && options[name]!.value) place.due = { name, position: 0 };
    } else {
      const below = command ? command.subcommands?.[word] : COMMAND_NAMES.includes(word) && (await COMMANDS.load(word));
      if (below) Object.assign(place, { command: below, options: { ...GLOBAL_OPTIONS, ...below.options } });
      else if (command) place.wordCount++;
    }
  }
  return place;
}

/** The catalog that the line's own options choose. The shell has not yet expanded a `~` or a variable in them. */
function catalogFor(call: Call, { given }: Place): Promise<Catalog> {
  const { inputs } = call;
  const expand = (text: string): string => {
    const plain = text.replace(/\$\{?(\w+)\}?/g, (whole, name: string) => inputs.environment[name] ?? whole);
    return plain.startsWith("~") ? userPath(plain, "/", inputs.home()) : plain;
  };
  const chosen = [...given].filter(([name]) => name in GLOBAL_OPTIONS);
  const options = new Map(chosen.map(([name, values]) => [name, values.map(expand)])).set("verbosity", ["error"]);
  const { session } = call.with({ options });
  if (session.options.noCache) inputs.unprovable = "no cache is used";
  return session.catalog();
}

function only(texts: readonly string[], also: Completion["also"] = "nothing"): Completion {
  return { also, candidates: [...new Set(texts)].map((text) => ({ text })) };
}

/** Completes a word by its name in the help, such as `REQUEST` or `DIR`. */
async function completeShape(shape: string, typed: string, catalog: () => Promise<Catalog>): Promise<Completion> {
  if (/DIR|REGISTRY/.test(shape)) return only([], "folders");
  if (/FILE|PATH|ARG/.test(shape)) return only([], "files");
  if (/SHELL/.test(shape)) return only(SHELL_NAMES);
  if (/ALIAS/.test(shape)) return only(completeAlias(await catalog(), typed));
  if (/^COMMAND/.test(shape)) return only((await catalog()).aliasNames(), "programs");
  return only(/REQUEST|FILTER/.test(shape) ? completeRequest(await catalog(), typed) : []);
}

function shapeAt(syntax: string | undefined, position: number): string {
  const shapes = syntax?.split(" ") ?? [];
  return shapes[position] ?? (syntax?.includes("...") ? shapes.at(-1)! : "");
}

type OpenCatalog = (place: Place) => Promise<Catalog>;

async function possibilities({ before, current }: TypedLine, open: OpenCatalog): Promise<Completion> {
  const attached = /^(--[\w-]+)=([^]*)$/.exec(current);
  const place = await locate(attached ? [...before, attached[1]!] : before);
  const { command, options, due, tailCount } = place;
  const catalog = (): Promise<Catalog> => open(place);
  if (tailCount !== undefined) return completeShape(shapeAt(command!.tail, tailCount), current, catalog);
  if (due) {
    const { choices, value } = options[due.name]!;
    const typed = attached?.[2] ?? current;
    const found = choices ? only(choices) : await completeShape(shapeAt(value, due.position), typed, catalog);
    return attached
      ? only(
          found.candidates.map(({ text }) => `${attached[1]}=${text}`),
          found.also,
        )
      : found;
  }
  if (current.startsWith("-")) {
    const extra: Options = {
      help: { describe: "Show help" },
      ...(!command && { version: { describe: "Print the version" } }),
    };
    const shown = Object.entries({ ...options, ...extra }).filter(([, { hidden }]) => !hidden);
    return {
      also: "nothing",
      candidates: shown.map(([name, { describe }]) => ({ text: `--${name}`, description: describe })),
    };
  }
  const below = command ? (place.wordCount === 0 ? command.subcommands : undefined) : await visibleCommands(COMMANDS);
  const names = Object.entries(below ?? {}).map(([text, { summary }]) => ({ text, description: summary }));
  const words = await completeShape(
    awaitsTail(place) ? command!.tail! : shapeAt(command?.words, place.wordCount),
    current,
    catalog,
  );
  return { also: words.also, candidates: [...names, ...words.candidates] };
}

async function complete(line: TypedLine, open: OpenCatalog): Promise<Completion> {
  const { also, candidates } = await possibilities(line, open);
  return { also, candidates: candidates.filter(({ text }) => text.startsWith(line.current) && !/\p{Cc}/u.test(text)) };
}

class NotAtHand extends Error {}

export class Completer {
  private catalog: Promise<Catalog> | undefined;

  constructor(private readonly call: Call) {}

  complete(line: TypedLine): Promise<Completion> {
    return complete(line, (place) => (this.catalog = catalogFor(this.call, place)));
  }

  /** For another line with the same global options. Undefined if that needs registries which the first did not. */
  async ifAtHand(line: TypedLine): Promise<Completion | undefined> {
    try {
      return await complete(line, () => this.catalog ?? Promise.reject(new NotAtHand()));
    } catch (error) {
      if (error instanceof NotAtHand) return undefined;
      throw error;
    }
  }
}
