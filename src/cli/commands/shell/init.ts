import { SHELL_NAMES, shellNamed } from "../../../operations/shell/dialects/shells.ts";
import { setUpStatements } from "../../../operations/shell/start-up.ts";
import { posixQuote } from "../../../support/text/quote.ts";
import { STDOUT, isTerminal, write } from "../../output/print.ts";
import type { Command } from "../../parse/command.ts";
import { keep } from "../hand-over.ts";
import { COMMAND_NAMES } from "../table.ts";

export const command: Command = {
  hot: true,
  words: "SHELL",
  summary: "Print the set-up for an rc file: activate, the folder hook, the prompt mark and completion",
  details: "Put the line for your shell at the end of its rc file.",
  examples: SHELL_NAMES.map(shellNamed).map((shell) => [
    shell.evaluating(`wiz init ${shell.name}`),
    `In ${shell.rcFile}`,
  ]),
  options: {
    "no-hook": { describe: "Do not load a project's packages on entering its folder" },
    "no-prompt": { describe: "Do not show what is loaded in the prompt" },
  },
  run(call) {
    // This reads no settings: a broken project file must not spoil a shell that starts beside it.
    const shell = shellNamed(call.words[0]!);
    const statements = setUpStatements(shell, {
      commands: COMMAND_NAMES,
      hook: !call.given("no-hook"),
      prompt: !call.given("no-prompt"),
    });
    const text = shell.script(statements);
    keep(call, `[ ! -t 1 ] || return\nprintf %s ${posixQuote(text)}\nexit`);
    write(STDOUT, text);
    if (isTerminal(STDOUT)) {
      call.reporter.note(`\nThis is for your shell to run. Put this line in ${shell.rcFile}:`);
      call.reporter.note(`  ${shell.evaluating(["wiz", ...call.line.head].join(" "))}`);
    }
  },
};
