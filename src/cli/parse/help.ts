// The text of --help, made from the commands' declarations.
import { listed } from "../../support/text/near.ts";
import { visibleCommands, type Command, type Commands, type Options } from "./command.ts";
import { GLOBAL_OPTIONS } from "./global-options.ts";

type Row = readonly [term: string, text: string];

const INDENT = "  ";
/** With less room than this beside the terms, each text goes under its term. */
const MIN_TEXT_WIDTH = 24;

const SUMMARY = "Run a command or a shell in an environment composed from packages.";
const EXAMPLES: Command["examples"] = [
  ["wiz use maya::xmlf -- app", "Run app with a package and all that it requires"],
  ['wiz use "maya==2024.*" xmlf', "Open a shell with two packages"],
  ["wiz new mytool --capture 'source /opt/mytool/setup.sh'", "Make a package of software that you have"],
];
const COMMON_OPTIONS = ["registry", "add-registry", "verbosity"];
const VERSION_OPTION: Options = { version: { describe: "Print the version" } };

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    if (lines.length > 0 && lines.at(-1)!.length + 1 + word.length <= width) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines;
}

function widest(rows: readonly Row[]): number {
  return Math.max(0, ...rows.map(([term]) => term.length));
}

function section(title: string, rows: readonly Row[], width: number, termWidth = widest(rows)): string {
  const beside = width - termWidth - 2 * INDENT.length >= MIN_TEXT_WIDTH;
  const margin = " ".repeat((beside ? termWidth : INDENT.length * 2) + 2 * INDENT.length);
  const lines = rows.map(([term, text]) => {
    const start = beside ? (INDENT + term).padEnd(margin.length) : `${INDENT}${term}\n${margin}`;
    return start + wrap(text, width - margin.length).join(`\n${margin}`);
  });
  return rows.length > 0 ? [`${title}:`, ...lines].join("\n") : "";
}

function optionRows(options: Options): Row[] {
  const shown = Object.entries(options).filter(([, { hidden }]) => !hidden);
  const gap = shown.some(([, { short }]) => short?.length === 1) ? "    " : "";
  return shown.map(([name, { value, short = "", describe, choices }]) => [
    `${short.length === 1 ? `-${short}, ` : gap}--${name}${value ? ` ${value}` : ""}`,
    describe + (choices ? `: ${listed(choices, "or")}` : "") + (short.length > 1 ? ` (also -${short})` : ""),
  ]);
}

function commandRows(commands: readonly (readonly [string, Command])[]): Row[] {
  return commands.filter(([, { hidden }]) => !hidden).map(([name, { summary }]) => [name, summary]);
}

/** The lines are never wrapped, so that they can be pasted. */
function examples(given: Command["examples"]): string {
  return `Examples:\n${given.map(([line, what]) => `${INDENT}# ${what}\n${INDENT}${line}`).join("\n\n")}`;
}

function page(paragraphs: readonly string[], sections: readonly string[], closing: string, width: number): string {
  const wrapped = (text: string): string => wrap(text, width).join("\n");
  return `${[...paragraphs.map(wrapped), ...sections, wrapped(closing)].filter(Boolean).join("\n\n")}\n`;
}

export function usageLine(path: readonly string[], { words, tail, run }: Command): string {
  return ["wiz", ...path, "[OPTION...]", run ? words : "COMMAND", tail && `[-- ${tail}]`].filter(Boolean).join(" ");
}

export function commandHelp(path: readonly string[], command: Command, width: number): string {
  const { summary, details = "", subcommands = {}, options = {} } = command;
  const sections = [
    section("Commands", commandRows(Object.entries(subcommands)), width),
    section("Options", optionRows(options), width),
    examples(command.examples),
  ];
  const closing = '"wiz help options" lists the options that every command takes.';
  return page([`Usage: ${usageLine(path, command)}`, `${summary}.`, details], sections, closing, width);
}

export function optionsHelp(width: number): string {
  const opening = "Every command takes these, before or after its name.";
  const closing = "The settings can give each a default: for --no-cwd, that is command.no_cwd.";
  return page([opening], [section("Options", optionRows(GLOBAL_OPTIONS), width)], closing, width);
}

export async function mainHelp(commands: Commands, width: number): Promise<string> {
  const rows = commandRows(Object.entries(await visibleCommands(commands)));
  const groups = commands.groups.map(({ title, names }) =>
    section(
      title,
      rows.filter(([name]) => names.includes(name)),
      width,
      widest(rows),
    ),
  );
  const common = Object.fromEntries(COMMON_OPTIONS.map((name) => [name, GLOBAL_OPTIONS[name]!]));
  const sections = [
    examples(EXAMPLES),
    ...groups,
    section("Options", optionRows({ ...common, ...VERSION_OPTION }), width),
  ];
  const closing = '"wiz COMMAND --help" explains one command, and "wiz help options" lists the other options.';
  return page(["Usage: wiz [OPTION...] COMMAND", SUMMARY], sections, closing, width);
}
