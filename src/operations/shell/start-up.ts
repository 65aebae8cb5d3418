// The code that a shell runs as it starts.
import { PROJECT_FILES } from "../../sources/settings/project.ts";
import type { Environment } from "../../support/files/inputs.ts";
import { installedPath } from "../../support/installation.ts";
import type { Shell } from "./dialects/shell.ts";
import { shellFile } from "./dialects/shells.ts";
import { LOADED_VARIABLE, loadsIn, mergedAliases } from "./loaded.ts";
import { SUBSHELL_VARIABLE, reassert } from "./subshell-state.ts";
import { lookAfresh } from "./watch.ts";

/** Whatever the start-up files loaded is now part of the subshell, and cannot be unloaded from under its packages. */
const SPENT = [SUBSHELL_VARIABLE, "_WIZ_ROOT", LOADED_VARIABLE];

export interface SetUp {
  readonly commands: readonly string[];
  readonly hook: boolean;
  readonly prompt: boolean;
}

export function setUpStatements(shell: Shell, { commands, hook, prompt }: SetUp): string[] {
  const source = (file: string): string => shell.source(shellFile(shell, file));
  return [
    shell.assign("_wiz_code", installedPath("shell")),
    shell.assign("_wiz_program", installedPath("bin", "wiz")),
    shell.assign("_wiz_commands", [...commands, "help"]),
    source("init"),
    source("completion"),
    ...(hook ? [shell.assign("_wiz_project_files", PROJECT_FILES), source("hook")] : []),
    prompt ? source("mark") : shell.assign("WIZ_NO_PROMPT", "1"),
  ];
}

/** A child of a shell with something loaded inherits its variables, but not its aliases. */
export function inheritedStatements(shell: Shell, environment: Environment): string[] {
  const loads = loadsIn(environment);
  return loads.length > 0 ? [...shell.aliases(mergedAliases(loads)), ...lookAfresh(shell)] : [];
}

export function subshellStatements(shell: Shell, environment: Environment): string[] {
  const { variables, aliases } = reassert(environment);
  return [
    ...Object.entries(variables).map(([name, text]) => shell.export(name, text)),
    ...SPENT.map((name) => shell.export(name, null)),
    ...shell.aliases(aliases),
    // With nothing to undo, these aliases outlast any that are loaded later.
    shell.assign("_wiz_undo", ""),
    shell.assign("_wiz_subshell", "1"),
    shell.assign("_wiz_code", installedPath("shell")),
    shell.source(shellFile(shell, "mark")),
  ];
}
