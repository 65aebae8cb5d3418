import type { Command } from "../command.ts";
import { LAUNCHING, launch } from "../launching.ts";
import { SELECTION_OPTIONS, select } from "../selection.ts";

export const command: Command = {
  ...LAUNCHING,
  words: "[REQUEST...]",
  tail: "COMMAND [ARG...]",
  summary: "Run a command, or your shell, with the requested packages",
  details: 'A request is "[namespace::]name[[variant]] [specifiers]". With none, the project\'s "use" list is taken.',
  examples: [
    ["wiz use maya::xmlf -- app", "Run a command"],
    ['wiz use "maya==2024.*" xmlf', "Open a shell"],
    ["wiz use --view maya::xmlf", "See what the request resolves to"],
  ],
  options: { ...SELECTION_OPTIONS, ...LAUNCHING.options },
  run: async (call) => launch(call, await select(call)),
};
