import { installedPath } from "../../installation.ts";
import { SUBSHELL_VARIABLE, reassert } from "../../launch/subshell-state.ts";
import { LOADED_VARIABLE } from "../../shell/loaded.ts";
import { shellFile, shellNamed } from "../../shell/shells.ts";
import type { Command } from "../command.ts";
import { STDOUT, write } from "../output.ts";

/** Whatever the start-up files loaded is now part of the subshell, and cannot be unloaded from under its packages. */
const SPENT = [SUBSHELL_VARIABLE, "_WIZ_ROOT", LOADED_VARIABLE];

export const command: Command = {
  hidden: true,
  hot: true,
  words: "SHELL",
  summary: "Print the code that a subshell runs after the user's start-up files",
  examples: [["wiz _shell-start bash", "As shell/bash/subshell.bash does"]],
  run(call) {
    const shell = shellNamed(call.words[0]!);
    const { variables, aliases } = reassert(call.inputs.environment);
    const statements = [
      ...Object.entries(variables).map(([name, text]) => shell.export(name, text)),
      ...SPENT.map((name) => shell.export(name, null)),
      ...shell.aliases(aliases),
      // With nothing to undo, these aliases outlast any that are loaded later.
      shell.assign("_wiz_undo", ""),
      shell.assign("_wiz_subshell", "1"),
      shell.assign("_wiz_code", installedPath("shell")),
      shell.source(shellFile(shell, "mark")),
    ];
    write(STDOUT, shell.script(statements));
    return 0;
  },
};
