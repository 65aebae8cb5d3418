import { shellNamed } from "../../../operations/shell/dialects/shells.ts";
import { subshellStatements } from "../../../operations/shell/start-up.ts";
import { STDOUT, write } from "../../output/print.ts";
import type { Command } from "../../parse/command.ts";

export const command: Command = {
  hidden: true,
  hot: true,
  words: "SHELL",
  summary: "Print the code that a subshell runs after the user's start-up files",
  examples: [["wiz _shell-start bash", "As shell/bash/subshell.bash does"]],
  run(call) {
    const shell = shellNamed(call.words[0]!);
    write(STDOUT, shell.script(subshellStatements(shell, call.inputs.environment)));
    return 0;
  },
};
