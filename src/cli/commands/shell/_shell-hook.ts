import { shellNamed } from "../../shell/shells.ts";
import type { Command } from "../command.ts";
import { STDOUT, write } from "../output.ts";

export const command: Command = {
  hidden: true,
  hot: true,
  words: "SHELL [SEEN]",
  summary: "Print the code that brings a shell in line with its working folder",
  examples: [["wiz _shell-hook bash", "As shell/posix/hook.sh does"]],
  async run(call) {
    const shell = shellNamed(call.words[0]!);
    const { hookStatements } = await import("../shell/hook.ts");
    write(STDOUT, shell.script(await hookStatements(call, shell, call.words[1] ?? "")));
    return 0;
  },
};
