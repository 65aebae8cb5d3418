import { installedPath } from "../../../support/installation.ts";
import { posixQuote } from "../../../support/text/quote.ts";
import type { Dialect, Shell } from "./shell.ts";

export const BASH_VARIABLES = [
  ...["BASHOPTS", "BASHPID", "BASH_VERSINFO", "EUID", "HISTCMD", "OPTIND", "PPID", "RANDOM", "SECONDS", "SHELLOPTS"],
  ...["SRANDOM", "UID", "MAILCHECK"],
];

export const ZSH_VARIABLES = [
  ...["ARGC", "EGID", "EUID", "GID", "HISTCMD", "LINENO", "OPTIND", "PPID", "RANDOM", "SECONDS", "TTYIDLE", "UID"],
  ...["USERNAME", "aliases", "argv", "cdpath", "commands", "fpath", "functions", "history", "manpath", "modules"],
  ...["options", "path", "pipestatus", "status"],
];

function source(file: string): string {
  return `. ${posixQuote(file)}`;
}

/** Code that sh, bash and zsh all accept. */
export const sh: Dialect = {
  name: "sh",
  ownVariables: new Set([...BASH_VARIABLES, ...ZSH_VARIABLES]),
  export: (name, text) => (text === null ? `unset -v ${name}` : `export ${name}=${posixQuote(text)}`),
  aliases: (aliases) => [
    source(installedPath("shell", "posix", "aliases.sh")),
    ...Object.entries(aliases).map(([name, words]) => `_wiz_alias ${name} ${words.map(posixQuote).join(" ")}`),
  ],
  script: (statements) => statements.map((statement) => `${statement}\n`).join(""),
};

/** What bash and zsh have in common. */
export const bourne = {
  ...sh,
  clock: "stamps",
  source,
  evaluating: (command) => `eval "$(${command})"`,
  assign: (name, value) =>
    `${name}=${typeof value === "string" ? posixQuote(value) : `(${value.map(posixQuote).join(" ")})`}`,
} satisfies Partial<Shell>;
