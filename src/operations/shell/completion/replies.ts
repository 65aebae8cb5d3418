// Completions in the form that each shell's completion file reads.
import { readdirSync } from "node:fs";
import { statOrNothing } from "../../files/inputs.ts";
import type { TypedLine } from "../../shell/typed-line.ts";
import type { Completion } from "./complete.ts";

type Reply = (completion: Completion, line: TypedLine, piece: string) => string[];

/** bash replaces only the piece after the last `:` or `=`, and inserts a reply as it is. */
const forBash: Reply = ({ also, candidates }, { current, isQuoted }, piece) => {
  const escape = (text: string): string =>
    isQuoted ? text.replace(/[$`"'\\!].*/, "") : text.replace(/[^\p{L}\p{N}_.,:=+@%/[\]-]/gu, "\\$&");
  return [also, ...candidates.map(({ text }) => piece + escape(text.slice(current.length)))];
};

const forZsh: Reply = ({ also, candidates }) => [
  also,
  ...candidates.map(({ text, description }) => text.replace(/[:\\]/g, "\\$&") + (description ? `:${description}` : "")),
];

const forFish: Reply = ({ also, candidates }) => [
  also,
  ...candidates.map(({ text, description }) => (description ? `${text}\t${description}` : text)),
];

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
const forTcsh: Reply = ({ also, candidates }, { current }) => {
  const paths = also === "files" || also === "folders" ? pathsFrom(current, also === "folders") : [];
  return [...candidates.map(({ text }) => text), ...paths].filter((text) => !/\s/.test(text));
};

export const REPLIES: Readonly<Record<string, Reply>> = { bash: forBash, zsh: forZsh, fish: forFish, tcsh: forTcsh };
