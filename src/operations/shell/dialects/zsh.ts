import { installedPath } from "../../../support/installation.ts";
import { ZSH_VARIABLES, bourne } from "./sh.ts";
import type { Shell } from "./shell.ts";

const reply: Shell["reply"] = ({ also, candidates }) => [
  also,
  ...candidates.map(({ text, description }) => text.replace(/[:\\]/g, "\\$&") + (description ? `:${description}` : "")),
];

export const zsh: Shell = {
  ...bourne,
  name: "zsh",
  reply,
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
