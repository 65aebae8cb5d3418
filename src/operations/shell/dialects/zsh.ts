import { installedPath } from "../installation.ts";
import { ZSH_VARIABLES, bourne } from "./sh.ts";
import type { Shell } from "./shell.ts";

export const zsh: Shell = {
  ...bourne,
  name: "zsh",
  rcFile: "~/.zshrc",
  ownVariables: new Set(ZSH_VARIABLES),
  start(variable) {
    const own = variable("ZDOTDIR");
    return {
      args: [],
      variables: { ZDOTDIR: installedPath("shell", "zsh", "start"), ...(own !== undefined && { _WIZ_ZDOTDIR: own }) },
    };
  },
};
