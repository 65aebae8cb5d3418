import { installedPath } from "../installation.ts";
import { BASH_VARIABLES, bourne } from "./sh.ts";
import type { Shell } from "./shell.ts";

export const bash: Shell = {
  ...bourne,
  name: "bash",
  rcFile: "~/.bashrc",
  ownVariables: new Set(BASH_VARIABLES),
  start: () => ({ args: ["--rcfile", installedPath("shell", "bash", "subshell.bash"), "-i"], variables: {} }),
};
