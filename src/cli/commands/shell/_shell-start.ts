import { shellNamed } from "../../../operations/shell/dialects/shells.ts";
import { resume } from "../../../operations/shell/resume.ts";
import type { Command } from "../../parse/command.ts";
import { reply } from "./reply.ts";

export const command: Command = {
  hidden: true,
  hot: true,
  words: "SHELL [script]",
  summary: "Print the code that has the packages win over a new shell's start-up files",
  examples: [["wiz _shell-start bash", "As shell/bash/subshell.bash does"]],
  run(call) {
    const shell = shellNamed(call.words[0]!);
    reply(call, shell, resume(shell, call.inputs.environment, call.words[1] === "script" ? "script" : "prompt"));
  },
};
