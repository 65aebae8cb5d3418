import { unloadingLast } from "../../../operations/shell/loading.ts";
import { lookAfresh } from "../../../operations/shell/watch.ts";
import { STDOUT, write } from "../../output/print.ts";
import type { Command } from "../../parse/command.ts";
import { integratedShell } from "./integration.ts";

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
      return 0;
    }
    const shell = integratedShell(call);
    // A request may have replaced the folder's environment, so the hook looks again.
    const lookAgain = dropped.folder === undefined ? lookAfresh(shell) : [];
    write(STDOUT, shell.script([...transition.statements(shell), ...lookAgain]));
    return 0;
  },
};
