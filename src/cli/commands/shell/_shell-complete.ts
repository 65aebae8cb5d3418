import { parseTypedLine } from "../../../operations/shell/completion/typed-line.ts";
import { shellNamed } from "../../../operations/shell/dialects/shells.ts";
import { print } from "../../output/print.ts";
import type { Command } from "../../parse/command.ts";
import { keep } from "../hand-over.ts";
import { Completer } from "./complete.ts";
import { keptCompletion } from "./kept-completion.ts";

export const command: Command = {
  hidden: true,
  hot: true,
  words: "SHELL",
  tail: "LINE [PIECE]",
  summary: "Print what can follow on a command line",
  examples: [['wiz _shell-complete fish -- "wiz use maya::xm"', "As shell/fish/completion.fish does"]],
  async run(call) {
    const shell = shellNamed(call.words[0]!);
    const line = parseTypedLine(call.tail[0] ?? call.inputs.environment.COMMAND_LINE ?? "");
    try {
      const completer = new Completer(call);
      const found = await completer.complete(line);
      print(shell.reply(found, line, call.tail[1] ?? line.current).join("\n"));
      const code = await keptCompletion(shell, completer, line, found);
      if (code) keep(call, code);
      return 0;
    } catch {
      // A message would land in the middle of the user's line. Running the command gives it.
      return 1;
    }
  },
};
