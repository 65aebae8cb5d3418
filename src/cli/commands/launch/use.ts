import type { Command } from "../command.ts";
import { LAUNCHING, launch } from "../launching.ts";
import { STDOUT, isTerminal } from "../output.ts";
import { SELECTION_OPTIONS, select, selectsAnything } from "../selection.ts";

const STDIN = 0;

export const command: Command = {
  ...LAUNCHING,
  words: "[REQUEST...]",
  tail: "COMMAND [ARG...]",
  summary: "Run a command, or your shell, with the requested packages",
  details:
    'A request is "[namespace::]name[[variant]] [specifiers]". With none, the project\'s "use" list is taken. ' +
    "With no such list either, a terminal gets the picker.",
  examples: [
    ["wiz use maya::xmlf -- app", "Run a command"],
    ['wiz use "maya==2024.*" xmlf', "Open a shell"],
    ["wiz use --view maya::xmlf", "See what the request resolves to"],
  ],
  options: { ...SELECTION_OPTIONS, ...LAUNCHING.options },
  async run(call) {
    const picks = !selectsAnything(call) && !call.flag("view") && isTerminal(STDIN) && isTerminal(STDOUT);
    return picks ? (await import("../picking.ts")).openPicker(call, {}) : launch(call, await select(call));
  },
};
