import { shellFile, shellNamed } from "../../../operations/shell/dialects/shells.ts";
import type { Command } from "../../parse/command.ts";
import { projectSession } from "./integration.ts";
import { reply } from "./reply.ts";

export const command: Command = {
  hidden: true,
  hot: true,
  words: "SHELL [SEEN]",
  tail: "[SEEN]",
  summary: "Print the code that brings a shell in line with its working folder",
  examples: [["wiz _shell-hook bash", "As shell/posix/hook.sh does"]],
  async run(call) {
    const shell = shellNamed(call.words[0]!);
    const { hookAnswer } = await import("../../../operations/shell/hook.ts");
    const { inputs, reporter, words, tail } = call;
    const lastSeen = tail[0] ?? words[1] ?? "";
    const answer = await hookAnswer({
      shell,
      environment: inputs.environment,
      lastSeen,
      open: projectSession(call),
      reporter,
    });
    // A shell that an earlier wiz set up gives SEEN as a word. Its hook could not read what is watched now, so it gets today's.
    const renewed = {
      ...answer,
      steps: undefined,
      statements: [shell.source([shellFile(shell, "hook")]), ...answer.statements],
    };
    const asked = { inputs: answer.inputs, words: words.length > 1 ? call.line.head : [...call.line.head, "--", "-"] };
    if (reply(call, shell, words.length > 1 ? renewed : answer, asked) && answer.note) reporter.note(answer.note);
  },
};
