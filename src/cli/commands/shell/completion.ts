import { readFileSync } from "node:fs";
import { shellFile, shellNamed } from "../../../operations/shell/dialects/shells.ts";
import { STDOUT, write } from "../../output/print.ts";
import type { Command } from "../../parse/command.ts";

export const command: Command = {
  hot: true,
  words: "SHELL",
  summary: "Print the code for Tab completion alone",
  details: 'SHELL is bash, zsh, fish or tcsh. The set-up from "wiz init" has it already.',
  examples: [
    ['eval "$(wiz completion bash)"', "In ~/.bashrc"],
    ["wiz completion fish > ~/.config/fish/completions/wiz.fish", "Install it for fish"],
  ],
  run: (call) => write(STDOUT, readFileSync(shellFile(shellNamed(call.words[0]!), "completion"), "utf8")),
};
