import { readdirSync } from "node:fs";
import { statOrNothing } from "../../../support/files/inputs.ts";
import { installedPath } from "../../../support/installation.ts";
import type { Shell } from "./shell.ts";

/** A newline is read from this variable, so that the code survives the backquotes of an `eval`. */
const NEWLINE = "${_wiz_newline:q}";

/** Escapes stand outside the quotes, where they mean the same with and without `backslash_quote`. */
export function tcshQuote(text: string): string {
  return `'${text.replace(/['\\!\n]/g, (special) => `'${special === "\n" ? NEWLINE : `\\${special}`}'`)}'`;
}

function source(file: string): string {
  return `source ${tcshQuote(file)}`;
}

function sourceOwn(name: string): string {
  return source(installedPath("shell", "tcsh", name));
}

function pathsFrom(typed: string, foldersOnly: boolean): string[] {
  const folder = typed.slice(0, typed.lastIndexOf("/") + 1);
  const names = statOrNothing(folder || ".")?.isDirectory() ? readdirSync(folder || ".") : [];
  const paths = names
    .map((name) => folder + name)
    .filter((path) => path.startsWith(typed) && (typed !== folder || !path.startsWith(`${folder}.`)))
    .map((path) => (statOrNothing(path)?.isDirectory() ? `${path}/` : path))
    .filter((path) => !foldersOnly || path.endsWith("/"));
  // A second candidate keeps tcsh from ending the word after a folder.
  return paths.length === 1 && paths[0]!.endsWith("/") ? [paths[0]!, `${paths[0]}.`] : paths;
}

/** tcsh takes only a list of words, which it splits at blanks. */
const reply: Shell["reply"] = ({ also, candidates }, { current }) => {
  const paths = also === "files" || also === "folders" ? pathsFrom(current, also === "folders") : [];
  return [...candidates.map(({ text }) => text), ...paths].filter((text) => !/\s/.test(text));
};

export const tcsh: Shell = {
  name: "tcsh",
  reply,
  rcFile: "~/.tcshrc",
  clock: "seconds",
  ownVariables: new Set(),
  source: (files) => files.map(source).join(";\n"),
  export: (name, text) => (text === null ? `unsetenv ${name}` : `setenv ${name} ${tcshQuote(text)}`),
  assign: (name, value) =>
    `set ${name} = ${typeof value === "string" ? tcshQuote(value) : `(${value.map(tcshQuote).join(" ")})`}`,
  // A variable is substituted before the "if" of its command is tested.
  copy: (name, to) => `setenv ${to} ''; if ($?${name}) eval 'setenv ${to} "=$${name}:q"'`,
  unalias: sourceOwn("unalias.tcsh"),
  define: sourceOwn("alias.tcsh"),
  aliasWords: (words) => tcshQuote(words.map(tcshQuote).join(" ")),
  // Written straight between the backquotes, the words would be read as code.
  run: (words) =>
    `set _wiz_words = (${words.map(tcshQuote).join(" ")}) _wiz_call = '$_wiz_words:q'; eval "\`$_wiz_call\`"`,
  newlines: sourceOwn("newline.tcsh"),
  script(statements) {
    const start = statements.some((statement) => statement.includes(NEWLINE)) ? [sourceOwn("newline.tcsh")] : [];
    return [...start, ...statements].map((statement) => `${statement};\n`).join("");
  },
  evaluating: (command) => `eval "\`${command}\`"`,
  start({ program, variable }) {
    const own = variable("HOME");
    // tcsh has no option that names an rc file.
    const variables = { HOME: installedPath("shell", "tcsh", "start"), _WIZ_PATH: variable("PATH") ?? "" };
    return { words: [program], variables: { ...variables, ...(own && { _WIZ_HOME: own }) } };
  },
};
