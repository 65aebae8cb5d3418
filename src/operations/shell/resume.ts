// What a new shell inside an environment runs, so that the packages win over its start-up files.
import { valueIn, type Change } from "../../core/environ/difference.ts";
import { withEntriesFirst } from "../../core/environ/path-list.ts";
import type { Environment } from "../../support/files/inputs.ts";
import { installedPath } from "../../support/installation.ts";
import { posixQuote } from "../../support/text/quote.ts";
import type { Shell } from "./dialects/shell.ts";
import { shellFile } from "./dialects/shells.ts";
import { revealed } from "./hidden.ts";
import { put, type Answer } from "./kept-code.ts";
import { aliasStatements, hasAliases } from "./loaded.ts";
import { LOADED_VARIABLE, SUBSHELL_VARIABLE, loadsIn, type Load } from "./state.ts";

/** Set until the shell that `wiz use` started, or one that took its place, has applied the packages. */
export const ROOT_VARIABLE = "_WIZ_ROOT";

/**
 * A shell with a `prompt` runs it just before the first. A `script` runs it at the line that sets wiz up, and sets no
 * value again, since that would undo `NAME=VALUE script`.
 */
export type Reader = "prompt" | "script";

function wanted({ after, first }: Change, current: string | null, reader: Reader): string | null {
  if (first === undefined) return reader === "script" ? current : after;
  return current ? withEntriesFirst(first, current) : after;
}

function variableStatements(shell: Shell, environment: Environment, loads: readonly Load[], reader: Reader): string[] {
  // A command that "wiz use --inherit" ran has other packages in front, and those stay there.
  const context = loads.at(-1)?.difference.find(({ name }) => name === "WIZ_CONTEXT")?.after;
  if (environment.WIZ_CONTEXT && environment.WIZ_CONTEXT !== context && !environment[ROOT_VARIABLE]) return [];

  const changed = new Map<string, string | null>();
  const now = (name: string): string | null => (changed.has(name) ? changed.get(name)! : valueIn(environment, name));
  const statements: string[] = [];
  const set = (name: string, text: string | null): void => {
    if (text !== now(name)) statements.push(shell.export(name, text));
    changed.set(name, text);
  };
  for (const change of loads.flatMap(({ difference }) => difference)) {
    set(change.name, wanted(change, now(change.name), reader));
  }
  const [path, own] = [now("PATH"), installedPath("bin")];
  if (environment[SUBSHELL_VARIABLE] && !path?.split(":").includes(own)) set("PATH", path ? `${path}:${own}` : own);
  return statements;
}

/** What the start-up files of a subshell have loaded is now part of it, and cannot be unloaded from under its packages. */
function subshellStart(shell: Shell): { before: string[]; after: string[] } {
  return {
    before: [shell.export(ROOT_VARIABLE, null), shell.export(LOADED_VARIABLE, null), shell.assign("_wiz_undo", "")],
    after: [shell.assign("_wiz_code", installedPath("shell")), shell.source([shellFile(shell, "mark")])],
  };
}

export function resume(shell: Shell, given: Environment, reader: Reader): Answer {
  const environment = revealed(given);
  const starts = Boolean(environment[ROOT_VARIABLE]);
  const loads = [...loadsIn(environment, SUBSHELL_VARIABLE), ...(starts ? [] : loadsIn(environment))];
  const { before, after } = subshellStart(shell);
  const last = [shell.assign("_wiz_due", "")];
  return {
    statements: [
      ...(starts ? before : []),
      ...variableStatements(shell, environment, loads, reader),
      ...(hasAliases(loads) ? aliasStatements(shell, loads) : []),
      ...(starts ? after : []),
      ...last,
    ],
    steps: [
      `[ -z "\${${ROOT_VARIABLE}-}" ] || { _wiz_request='' _wiz_project=''; ${put(before)}; }`,
      `_wiz_resume_all ${reader} ${posixQuote(installedPath("bin"))}`,
      `[ -z "\${${ROOT_VARIABLE}-}" ] || { ${put(after)}; }`,
      put(last),
    ],
  };
}
