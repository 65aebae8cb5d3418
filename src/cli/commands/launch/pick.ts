import type { Command } from "../../parse/command.ts";
import { LAUNCHING } from "./launching.ts";

const { pure, inherit, expand } = LAUNCHING.options;

export const command: Command = {
  hot: true,
  needs: "picker",
  words: "[REQUEST...]",
  tail: "COMMAND [ARG...]",
  summary: "Choose packages on the screen, see what they resolve to, and launch them",
  details: "Each REQUEST starts out selected. Press ? there for the keys. Cancelling exits with 130.",
  examples: [
    ["wiz pick", "Pick, and then open a shell, run an alias or save"],
    ["wiz pick maya -- app", "Add to a request, and run a command"],
    ["wiz use $(wiz pick --print)", "Hand the requests to another command"],
  ],
  exclusive: LAUNCHING.exclusive,
  options: { print: { describe: "Print the requests, one on each line, and launch nothing" }, pure, inherit, expand },
  async run(call) {
    const { openPicker } = await import("./picking.ts");
    return openPicker(call, { requests: call.words, prints: call.flag("print") });
  },
};
