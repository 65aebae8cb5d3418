import { installedPath } from "../installation.ts";
import type { Shell } from "./shell.ts";

/** A newline is read from this variable, so that the code survives the backquotes of an `eval`. */
const NEWLINE = "${_wiz_newline:q}";

/** Escapes stand outside the quotes, where they mean the same with and without `backslash_quote`. */
export function tcshQuote(text: string): string {
  const escaped = (piece: string): string =>
    piece === "\n" ? NEWLINE : /^['\\!]$/.test(piece) ? `\\${piece}` : `'${piece}'`;
  return (
    text
      .match(/['\\!\n]|[^'\\!\n]+/g)
      ?.map(escaped)
      .join("") ?? "''"
  );
}

function source(file: string): string {
  return `source ${tcshQuote(file)}`;
}

function sourceOwn(name: string): string {
  return source(installedPath("shell", "tcsh", name));
}

export const tcsh: Shell = {
  name: "tcsh",
  rcFile: "~/.tcshrc",
  clock: "seconds",
  ownVariables: new Set(),
  source,
  export: (name, text) => (text === null ? `unsetenv ${name}` : `setenv ${name} ${tcshQuote(text)}`),
  assign: (name, value) =>
    `set ${name} = ${typeof value === "string" ? tcshQuote(value) : `(${value.map(tcshQuote).join(" ")})`}`,
  aliases: (aliases) => [
    sourceOwn("unalias.tcsh"),
    ...Object.entries(aliases).map(
      ([name, words]) => `${sourceOwn("alias.tcsh")} ${name} ${tcshQuote(words.map(tcshQuote).join(" "))}`,
    ),
  ],
  script(statements) {
    const start = statements.some((statement) => statement.includes(NEWLINE)) ? [sourceOwn("newline.tcsh")] : [];
    return [...start, ...statements].map((statement) => `${statement};\n`).join("");
  },
  evaluating: (command) => `eval "\`${command}\`"`,
  start(variable) {
    const own = variable("HOME");
    return {
      args: [],
      // tcsh has no option that names an rc file.
      variables: { HOME: installedPath("shell", "tcsh", "start"), ...(own !== undefined && { _WIZ_HOME: own }) },
    };
  },
};
