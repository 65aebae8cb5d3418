import { shellNamed } from "../../../operations/shell/dialects/shells.ts";
import { STDOUT, write } from "../../output/print.ts";
import type { Command } from "../../parse/command.ts";
import { projectSession } from "./integration.ts";

export const command: Command = {
  hidden: true,
  hot: true,
  words: "SHELL [SEEN]",
  summary: "Print the code that brings a shell in line with its working folder",
  examples: [["wiz _shell-hook bash", "As shell/posix/hook.sh does"]],
  async run(call) {
    const shell = shellNamed(call.words[0]!);
    const { hookStatements } = await import("../../../operations/shell/hook.ts");
    const { inputs, reporter, words } = call;
    const step = {
      shell,
      environment: inputs.environment,
      lastSeen: words[1] ?? "",
      open: projectSession(call),
      reporter,
    };
    write(STDOUT, shell.script(await hookStatements(step)));
    return 0;
  },
};
