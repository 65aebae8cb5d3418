import { resolve } from "node:path";
import type { Context } from "../../core/environ/compose.ts";
import { cutAfterEntries } from "../../core/environ/path-list.ts";
import { SYSTEM_PATH } from "../../core/environ/start.ts";
import { literal, textOf, type Value } from "../../core/environ/value.ts";
import type { Resolution } from "../../session/resolution.ts";
import type { Session } from "../../session/session.ts";
import { WizError } from "../../support/errors.ts";
import { account } from "../../support/files/folders.ts";
import type { Environment, Inputs } from "../../support/files/inputs.ts";
import { isProgram } from "../../support/files/listing.ts";
import { installedPath } from "../../support/installation.ts";
import { listed } from "../../support/text/near.ts";
import { launchCode } from "../launch/launch-code.ts";
import { bash } from "./dialects/bash.ts";
import type { Shell } from "./dialects/shell.ts";
import { SHELL_NAMES, shellAt } from "./dialects/shells.ts";
import { callerValue, exportsOf, loadOf, withTexts, type Exports } from "./exports.ts";
import { separatorTest } from "./kept-code.ts";
import { selectionVariables, type SelectionLine } from "./loaded-selection.ts";
import { ROOT_VARIABLE } from "./resume.ts";
import { SUBSHELL_VARIABLE, encodeLoads, isPlain, stateTemplate } from "./state.ts";

/** What the user's start-up files are found by, and what the user chose for the prompt. */
const FORWARDED = ["ZDOTDIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "WIZ_NO_PROMPT"];

function findProgram(name: string, caller: Environment): string | undefined {
  const folders = name.includes("/") ? ["."] : `${caller.PATH ?? ""}:${SYSTEM_PATH}`.split(":").filter(Boolean);
  return folders.map((folder) => resolve(folder, name)).find(isProgram);
}

function usersShell(inputs: Inputs, warn: (message: string) => void): { shell: Shell; program: string } {
  const caller = inputs.environment;
  const named = inputs.variable("SHELL") || (account() as { shell?: string } | undefined)?.shell || "bash";
  const program = findProgram(named, caller);
  const shell = program === undefined ? undefined : shellAt(program);
  if (!shell || program !== caller.SHELL || !inputs.owner(program!))
    inputs.unprovable ??= "SHELL is not the path of a shell";
  if (program && shell) return { shell, program };

  const fault = `your shell, ${named}, ${program ? `is not ${listed(SHELL_NAMES, "or")}` : "is missing"}`;
  const fallback = findProgram("bash", caller);
  if (!fallback) {
    const hint = 'Set SHELL to one of those, or put a command after "--".';
    throw new WizError(`${fault}, and there is no bash`, { code: "no-shell", hint, status: 127 });
  }
  warn(`${fault}, so bash is started. Set SHELL to choose.`);
  return { shell: bash, program: fallback };
}

/** wiz's own folder stands behind the packages' entries, and ahead of any older wiz on the system. */
function pathWithWiz({ variables, packages }: Context): Value {
  const { first, rest } = cutAfterEntries(variables.get("PATH") ?? [], new Set(packages.map(({ id }) => id)));
  const own = installedPath("bin");
  return first.concat(literal(first.length > 0 ? `:${own}` : textOf(rest) ? `${own}:` : own, "wiz"), rest);
}

/** What the packages set again once the user's start-up files have run. */
function packagesOwn(context: Context, { variables, aliases }: Exports, marks: Record<string, string>): Exports {
  const kept = [...variables].filter(([name, wanted]) => !wanted || context.setBy.has(name) || /^_?WIZ_/.test(name));
  return { variables: withTexts(new Map(kept), marks), aliases };
}

/** The sh code that replaces bin/wiz with the user's shell. */
export function subshellCode(session: Session, context: Context, line: SelectionLine, resolution: Resolution): string {
  const { inputs } = session;
  const warn = (message: string): void => session.reporter.warn(message);
  const { shell, program } = usersShell(inputs, warn);
  const marks = selectionVariables(session, line, resolution);
  const exports = exportsOf(context, shell, { warn, refuse: ({ message }) => warn(message) });
  const own = packagesOwn(context, exports, { _WIZ_NODE: process.execPath, ...marks });
  const load = loadOf(own, {});
  if (!isPlain([load])) inputs.unprovable ??= "the subshell's state has to be packed";

  const variables: Record<string, Value> = { PATH: pathWithWiz(context) };
  for (const name of FORWARDED.filter((each) => !context.unsetBy.has(each))) {
    const value = context.variables.get(name) ?? callerValue(context.variables, name);
    if (value) variables[name] = value;
  }
  const start = shell.start({ program, inputs, variable: (name) => variables[name] ?? context.variables.get(name) });
  const code = launchCode(
    context,
    { program: start.words.map((word) => literal(word, "wiz")), args: [] },
    {
      ...variables,
      ...marks,
      ...start.variables,
      [ROOT_VARIABLE]: installedPath(),
      [SUBSHELL_VARIABLE]: isPlain([load]) ? stateTemplate(own) : encodeLoads([load])!,
    },
  );
  return `${separatorTest(context.variables)} || _wiz_is_new || return\n${code}`;
}
