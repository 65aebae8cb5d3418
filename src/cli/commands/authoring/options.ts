import type { Options } from "../../parse/command.ts";

export const OVERWRITE_OPTION: Options = {
  overwrite: { short: "f", describe: "Replace what is there without asking" },
};

/** For a command that writes into a registry. */
export const REGISTRY_OPTIONS: Options = {
  output: { short: "o", value: "REGISTRY", describe: "The registry to write to. The default is ~/.wiz/registry" },
  ...OVERWRITE_OPTION,
};
