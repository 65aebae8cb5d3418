import { readFileSync } from "node:fs";
import { join } from "node:path";
import { orNothing } from "../../../support/errors.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { installedPath } from "../../../support/installation.ts";
import { ZSH_VARIABLES, bourne } from "./sh.ts";
import type { Shell, ShellStart } from "./shell.ts";

const reply: Shell["reply"] = ({ also, candidates }) => [
  also,
  ...candidates.map(({ text, description }) => text.replace(/[:\\]/g, "\\$&") + (description ? `:${description}` : "")),
];

/** The folder with the system's zshenv, if there is one. zsh has no way to say where it was built to look. */
function systemFiles(program: string, inputs: Inputs): string | undefined {
  const own = join(program, "../../etc");
  const folders = ["/etc/zsh", "/etc", own, join(own, "zsh")];
  return folders.find((folder) => inputs.file(join(folder, "zshenv")));
}

/** By itself, or through another file that it reads. */
function maySetFolder(file: string): boolean {
  const code = orNothing(() => readFileSync(file, "latin1"))?.replace(/^\s*#.*/gm, "");
  return /ZDOTDIR|(^|[\s;&])(source|\.)\s/.test(code ?? "");
}

export const zsh: Shell = {
  ...bourne("zsh"),
  reply,
  rcFile: "~/.zshrc",
  ownVariables: new Set(ZSH_VARIABLES),
  start({ program, variable, inputs }): ShellStart {
    const start = installedPath("shell", "zsh", "start");
    const own = variable("ZDOTDIR");
    const system = systemFiles(program, inputs);
    if (system && maySetFolder(join(system, "zshenv"))) {
      return { words: ["/bin/sh", join(start, "by-input.sh"), program], variables: { _WIZ_ZSH_FILES: system } };
    }
    return { words: [program], variables: { ZDOTDIR: start, ...(own && { _WIZ_ZDOTDIR: own }) } };
  },
};
