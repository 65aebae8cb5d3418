import { realpathSync } from "node:fs";
import { basename } from "node:path";
import { usageError } from "../../../support/errors.ts";
import { statOrNothing } from "../../../support/files/inputs.ts";
import { installedPath } from "../../../support/installation.ts";
import { listed } from "../../../support/text/near.ts";
import { bash } from "./bash.ts";
import { fish } from "./fish.ts";
import type { Shell } from "./shell.ts";
import { tcsh } from "./tcsh.ts";
import { zsh } from "./zsh.ts";

const SHELLS = [bash, zsh, fish, tcsh];

export const SHELL_NAMES: readonly string[] = SHELLS.map(({ name }) => name);

/** One of a shell's files in shell/, without its extension. */
export function shellFile({ name }: Shell, file: string): string {
  return installedPath("shell", name, `${file}.${name}`);
}

export function shellNamed(name: string): Shell {
  const shell = SHELLS.find((known) => known.name === name);
  if (!shell) throw usageError(`wiz does not know the shell "${name}"`, `Name ${listed(SHELL_NAMES, "or")}.`);
  return shell;
}

/** Which shell a program is, by a name such as `zsh-5.9`. `csh` is often a link to tcsh. */
export function shellAt(program: string): Shell | undefined {
  const file = basename(program) === "csh" && statOrNothing(program) ? realpathSync(program) : program;
  return SHELLS.find(({ name }) => name === basename(file).replace(/-?[\d.]+$/, ""));
}
