import yargs, { type Argv } from "yargs";
import { usageError } from "../../support/errors.ts";
import { didYouMean, listed, nearest } from "../../support/text/near.ts";
import { valueCount, visibleCommands, type Command, type Commands, type Options } from "./command.ts";
import { GLOBAL_OPTIONS } from "./global-options.ts";
import type { Parsed } from "./parse.ts";

const ROOT: Command = {
  summary: "Run a command or a shell in an environment composed from packages",
  examples: [
    ["wiz use maya::xmlf -- app", "Run app with a package"],
    ["wiz list package", "See what there is"],
    ["wiz use --help", "Read about one command"],
  ],
  options: { ...GLOBAL_OPTIONS, version: { describe: "Print the version" } },
};

function bare(): Argv {
  return yargs([]).scriptName("wiz").locale("en").help(false).version(false).exitProcess(false);
}

export function parseWithYargs(
  args: readonly string[],
  options: Options,
  path: readonly string[],
  strayHint = "",
): Parsed {
  const help = `See "wiz ${path.join(" ")} --help".`;
  const parser = bare()
    .parserConfiguration({
      "boolean-negation": false,
      "camel-case-expansion": false,
      "dot-notation": false,
      "nargs-eats-options": true,
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "short-option-groups": false,
      "strip-aliased": true,
    })
    .fail((message, error) => {
      const name = /following: (.*)/.exec(message ?? error.message)?.[1];
      const value = Object.entries(options).find(([long, { short }]) => name === long || name === short);
      throw usageError(value ? `--${value[0]} needs ${value[1].value}` : (message ?? error.message), help);
    });
  // yargs cannot tell the short -add from the long --add.
  const clashing = Object.entries(options).filter(([, { short }]) => short !== undefined && short in options);
  for (const [name, option] of Object.entries(options)) {
    const alias = clashing.some(([long]) => long === name) ? undefined : option.short;
    parser.option(name, { type: option.value ? "string" : "boolean", nargs: valueCount(option), alias });
  }
  const spelledOut = args.map(
    (arg) => clashing.find(([, { short }]) => arg === `-${short}`)?.[0].replace(/^/, "--") ?? arg,
  );
  const parsed: Record<string, unknown> = parser.parseSync(spelledOut);
  const given = new Map<string, string[]>();
  for (const [name, values] of Object.entries(parsed)) {
    if (name === "_" || name === "$0") continue;
    if (!Object.hasOwn(options, name)) {
      const close = nearest(name, Object.keys(options)).map((other) => `--${other}`);
      const typed = args.includes(`-${name}`) ? `-${name}` : `--${name}`;
      throw usageError(`wiz ${path.join(" ")} has no option ${typed}`, didYouMean(close) ?? strayHint + help);
    }
    given.set(name, options[name]!.value ? [values].flat(2).map(String) : []);
  }
  return { options: given, words: (parsed._ as unknown[]).map(String) };
}

export function usageLine(path: readonly string[], { words, tail, run }: Command): string {
  return ["wiz", ...path, "[OPTION...]", run ? words : "COMMAND", tail && `[-- ${tail}]`].filter(Boolean).join(" ");
}

export async function helpText(path: readonly string[], given: Command | Commands, width: number): Promise<string> {
  const command = "load" in given ? ROOT : given;
  const paragraphs = [`Usage: ${usageLine(path, command)}`, `${command.summary}.`, command.details];
  const help = bare().wrap(width) as Argv & { usageConfiguration(settings: object): void };
  help.usageConfiguration({ "hide-types": true });
  help.scriptName("").usage(paragraphs.filter(Boolean).join("\n\n"));
  const below = "load" in given ? await visibleCommands(given) : (command.subcommands ?? {});
  for (const [name, { summary }] of Object.entries(below)) help.command(name, summary);
  for (const [name, { value, short, describe, choices, hidden }] of Object.entries(command.options ?? {})) {
    // yargs would print a short form of several letters with two dashes.
    const also = short && short.length > 1 ? ` (also -${short})` : "";
    const text = describe + (choices ? `: ${listed(choices, "or")}` : "") + also;
    help.option(value ? `${name} ${value}` : name, { describe: text, alias: also ? undefined : short, hidden });
  }
  const examples = command.examples.map(([line, what]) => `  # ${what}\n  ${line}`).join("\n\n");
  const more = command === ROOT ? "" : `\n"wiz --help" lists the options that every command takes.\n`;
  // The examples stay out of yargs's hands, because a wrapped one could not be pasted.
  return `${(await help.getHelp()).trimEnd()}\n\nExamples:\n${examples}\n${more}`;
}
