// Writes docs/commands.md from the commands' own help. With --check, exits 1 if the page is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import { COMMANDS } from "../src/cli/commands/load.ts";
import { visibleCommands, type Command, type Options } from "../src/cli/parse/command.ts";
import { GLOBAL_OPTIONS } from "../src/cli/parse/global-options.ts";
import { usageLine } from "../src/cli/parse/help.ts";
import { installedPath } from "../src/support/installation.ts";
import { listed } from "../src/support/text/near.ts";

const PAGE = installedPath("docs", "commands.md");

function prose(text: string): string {
  return text.replace(/[\\`*_<[~$]/g, "\\$&");
}

function table(titles: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string => `| ${cells.map((c) => c.replaceAll("|", "\\|")).join(" | ")} |`;
  return rows.length === 0 ? "" : [titles, titles.map(() => "---"), ...rows].map(line).join("\n");
}

function optionTable(options: Options = {}): string {
  const shown = Object.entries(options).filter(([, { hidden }]) => !hidden);
  const rows = shown.map(([name, { short, value, describe, choices }]) => [
    `\`${short ? `-${short}, ` : ""}--${name}${value ? ` ${value}` : ""}\``,
    prose(describe + (choices ? `: ${listed(choices, "or")}` : "")),
  ]);
  return table(["Option", "Meaning"], rows);
}

function section(path: readonly string[], command: Command): string[] {
  const { summary, details, options, examples, subcommands = {} } = command;
  const lines = examples.map(([line, what]) => `# ${what}\n${line}`);
  return [
    `${"#".repeat(path.length + 2)} wiz ${path.join(" ")}`,
    command.run ? `    ${usageLine(path, command)}` : "",
    prose(`${summary}.${details ? ` ${details}` : ""}`),
    optionTable(options),
    command.run ? ["```sh", ...lines, "```"].join("\n") : "",
    ...Object.entries(subcommands).flatMap(([name, below]) => (below.hidden ? [] : section([...path, name], below))),
  ];
}

const commands = await visibleCommands(COMMANDS);
const groups = COMMANDS.groups.map(({ title, names }) => ({ title, names: names.filter((name) => name in commands) }));
const overview = groups.map(({ title, names }) => [title, names.map((name) => `[${name}](#wiz-${name})`).join(", ")]);
const blocks = [
  "# Commands",
  "<!-- Written by `npm run docs` from src/cli/commands. Edit those. -->",
  table(["Purpose", "Commands"], overview),
  "Results go to standard output, and all else to standard error. The exit status is 0 for success, 1 for a failure and\n" +
    "2 for wrong usage. A launched command exits with its own.",
  "## Options of every command",
  "These may stand before or after the command's name. The [settings](settings.md) can give any option a default.\n" +
    "`wiz --version` prints the version, and `wiz COMMAND --help` a section of this page.",
  optionTable(GLOBAL_OPTIONS),
  ...groups.flatMap(({ title, names }) => [
    `## ${title}`,
    ...names.flatMap((name) => section([name], commands[name]!)),
  ]),
];
const page = `${blocks.filter(Boolean).join("\n\n")}\n`;

if (!process.argv.includes("--check")) writeFileSync(PAGE, page);
else if (readFileSync(PAGE, "utf8") !== page) {
  console.error("docs/commands.md is out of date. Run: npm run docs");
  process.exitCode = 1;
}
