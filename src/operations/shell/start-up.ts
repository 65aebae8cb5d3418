// The code that a shell runs as it starts.
import { PROJECT_FILES } from "../../sources/settings/project.ts";
import { installedPath } from "../../support/installation.ts";
import type { Shell } from "./dialects/shell.ts";
import { shellFile } from "./dialects/shells.ts";

export interface SetUp {
  readonly commands: readonly string[];
  readonly hook: boolean;
  readonly prompt: boolean;
}

export function setUpStatements(shell: Shell, { commands, hook, prompt }: SetUp): string[] {
  const files = ["init", "completion", ...(hook ? ["hook"] : []), ...(prompt ? ["mark"] : []), "resume"];
  const again = [
    "/usr/bin/env wiz init",
    shell.name,
    ...(hook ? [] : ["--no-hook"]),
    ...(prompt ? [] : ["--no-prompt"]),
  ];
  return [
    shell.assign("_wiz_code", installedPath("shell")),
    shell.assign("_wiz_program", installedPath("bin", "wiz")),
    // For when an upgrade has taken those two away.
    shell.assign("_wiz_renew", shell.evaluating(again.join(" "))),
    shell.assign("_wiz_commands", [...commands, "help"]),
    ...(hook ? [shell.assign("_wiz_project_files", PROJECT_FILES)] : []),
    ...(prompt ? [] : [shell.assign("WIZ_NO_PROMPT", "1")]),
    shell.source(files.map((file) => shellFile(shell, file))),
  ];
}
