import { select } from "../../../operations/launch/select.ts";
import { selectsAnything } from "../../../session/selection.ts";
import { STDOUT, isTerminal } from "../../output/print.ts";
import type { Command } from "../../parse/command.ts";
import { SELECTION_OPTIONS, selectionOf } from "../../parse/selection-options.ts";
import { LAUNCHING, launch } from "./launching.ts";

const STDIN = 0;

export const command: Command = {
  ...LAUNCHING,
  needs: "picker-unless-asked",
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
    const selection = selectionOf(call);
    const picks =
      !selectsAnything(call.session, selection) && !call.flag("view") && isTerminal(STDIN) && isTerminal(STDOUT);
    if (picks) return (await import("./picking.ts")).openPicker(call, {});
    return launch(call, await select(call.session, selection));
  },
};
