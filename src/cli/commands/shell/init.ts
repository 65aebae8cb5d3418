import { installedPath } from "../../installation.ts";
import { PROJECT_FILES } from "../../settings/project.ts";
import { loadsIn, mergedAliases } from "../../shell/loaded.ts";
import { SHELL_NAMES, shellFile, shellNamed } from "../../shell/shells.ts";
import { lookAfresh } from "../../shell/watch.ts";
import { COMMAND_NAMES, type Command } from "../command.ts";
import { STDOUT, isTerminal, write } from "../output.ts";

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
    const source = (file: string): string => shell.source(shellFile(shell, file));
    const statements = [
      shell.assign("_wiz_code", installedPath("shell")),
      shell.assign("_wiz_program", installedPath("bin", "wiz")),
      shell.assign("_wiz_commands", [...COMMAND_NAMES, "help"]),
      source("init"),
      source("completion"),
      ...(call.given("no-hook") ? [] : [shell.assign("_wiz_project_files", PROJECT_FILES), source("hook")]),
      call.given("no-prompt") ? shell.assign("WIZ_NO_PROMPT", "1") : source("mark"),
    ];
    try {
      // A child of a shell with something loaded inherits its variables, but not its aliases.
      const loads = loadsIn(call.inputs.environment);
      if (loads.length > 0) statements.push(...shell.aliases(mergedAliases(loads)), ...lookAfresh(shell));
    } catch (error) {
      call.reporter.fail(error);
    }
    write(STDOUT, shell.script(statements));
    if (isTerminal(STDOUT)) {
      call.reporter.note(`\nThis is for your shell to run. Put this line in ${shell.rcFile}:`);
      call.reporter.note(`  ${shell.evaluating(["wiz", ...call.line.head].join(" "))}`);
    }
    return 0;
  },
};
