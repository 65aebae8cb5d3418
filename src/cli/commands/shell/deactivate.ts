import { unloadAnswer, unloadingLast } from "../../../operations/shell/loading.ts";
import type { Command } from "../../parse/command.ts";
import { integratedShell } from "./integration.ts";
import { reply } from "./reply.ts";

export const command: Command = {
  hot: true,
  summary: "Take the loaded packages out of the running shell",
  details: "Variables and aliases get their old values back. What you have changed since stays.",
  examples: [["wiz deactivate", "Undo wiz activate"]],
  run(call) {
    const transition = unloadingLast(call.inputs.environment);
    const [dropped] = transition.dropped;
    if (!dropped) {
      const inSubshell = call.inputs.environment.WIZ_PROMPT !== undefined;
      call.reporter.note(
        `wiz: nothing is activated.${inSubshell ? ' To leave the shell of "wiz use", type exit.' : ""}`,
      );
      return;
    }
    const shell = integratedShell(call);
    reply(call, shell, unloadAnswer(shell, transition));
  },
};
