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

/** The backslash gets past an alias of that name. */
function dot(...words: readonly string[]): string {
  return `\\. ${words.map(posixQuote).join(" ")}`;
}

/** Code that sh, bash and zsh all accept. Only the last two have lists. */
export const sh: Dialect = {
  name: "sh",
  ownVariables: new Set([...BASH_VARIABLES, ...ZSH_VARIABLES]),
  export: (name, text) => (text === null ? `unset -v ${name}` : `export ${name}=${posixQuote(text)}`),
  assign: (name, value) =>
    `${name}=${typeof value === "string" ? posixQuote(value) : `(${value.map(posixQuote).join(" ")})`}`,
  copy: (name, to) => `export ${to}="\${${name}+=$${name}}"`,
  unalias: dot(installedPath("shell", "posix", "aliases.sh")),
  guard: [
    `${dot(installedPath("shell", "posix", "change.sh"))}; if _wiz_begin`,
    "; then",
    "_wiz_finish; else \\false; fi",
  ],
  define: "_wiz_alias",
  aliasWords: (words) => words.map(posixQuote).join(" "),
  run: (words) => `eval "$(${words.map(posixQuote).join(" ")})"`,
  script: (statements) => statements.map((statement) => `${statement}\n`).join(""),
};

/** What bash and zsh have in common. */
export function bourne(name: string): Omit<Shell, "rcFile" | "reply" | "start"> {
  return {
    ...sh,
    name,
    clock: "stamps",
    source: (files) => dot(installedPath("shell", name, `source.${name}`), ...files),
    evaluating: (command) => `eval "$(${command})"`,
  };
}
