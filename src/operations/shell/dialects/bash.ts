import { installedPath } from "../../../support/installation.ts";
import { BASH_VARIABLES, bourne } from "./sh.ts";
import type { Shell } from "./shell.ts";

/** bash replaces only the piece after the last `:` or `=`, and inserts a reply as it is. */
const reply: Shell["reply"] = ({ also, candidates }, { current, isQuoted }, piece) => {
  const escape = (text: string): string =>
    isQuoted ? text.replace(/[$`"'\\!].*/, "") : text.replace(/[^\p{L}\p{N}_.,:=+@%/[\]-]/gu, "\\$&");
  return [also, ...candidates.map(({ text }) => piece + escape(text.slice(current.length)))];
};

export const bash: Shell = {
  ...bourne("bash"),
  reply,
  rcFile: "~/.bashrc",
  ownVariables: new Set(BASH_VARIABLES),
  start: ({ program }) => ({
    words: [program, "--rcfile", installedPath("shell", "bash", "subshell.bash"), "-i"],
    variables: {},
  }),
};
