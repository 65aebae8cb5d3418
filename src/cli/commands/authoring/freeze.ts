import type { Command } from "../../parse/command.ts";
import { SELECTION_OPTIONS } from "../../parse/selection-options.ts";
import { OVERWRITE_OPTION } from "./options.ts";

export const command: Command = {
  words: "[REQUEST...]",
  summary: "Write an environment out as one flat definition, or as a script that needs no wiz",
  details:
    "It asks for what the options leave open, unless --identifier is given. " +
    "A script passes its arguments to its command. Without a command it runs them, and can be sourced.",
  examples: [
    ["wiz freeze maya::xmlf --identifier shot-010 -o frozen", "Write frozen/shot-010-0.1.0.json"],
    ["wiz freeze maya::xmlf -F bash --identifier start-app --command app -o bin", "Write the script bin/start-app"],
  ],
  options: {
    ...SELECTION_OPTIONS,
    output: { short: "o", value: "DIR", describe: "The folder to write to. The default is the working folder" },
    format: { short: "F", value: "FORMAT", choices: ["wiz", "bash", "tcsh"], describe: "What to write" },
    identifier: { value: "NAME", describe: "The name of the definition or the script" },
    version: { value: "VERSION", describe: "The definition's version. The default is 0.1.0" },
    description: { value: "TEXT", describe: "The definition's description" },
    command: { value: "LINE", describe: "What the script runs: an alias or a program, with any arguments" },
    ...OVERWRITE_OPTION,
  },
  async run(call) {
    await (await import("../../../operations/authoring/freeze.ts")).freeze(call);
    return 0;
  },
};
