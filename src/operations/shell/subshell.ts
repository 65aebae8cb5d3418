import { resolve } from "node:path";
import type { Context } from "../../core/environ/compose.ts";
import { leadingEntries } from "../../core/environ/path-list.ts";
import { SYSTEM_PATH } from "../../core/environ/start.ts";
import { literal, textOf } from "../../core/environ/value.ts";
import type { Resolution } from "../../session/resolution.ts";
import type { Session } from "../../session/session.ts";
import { WizError } from "../../support/errors.ts";
import { account } from "../../support/files/folders.ts";
import type { Environment } from "../../support/files/inputs.ts";
import { isProgram } from "../../support/files/listing.ts";
import { installedPath } from "../../support/installation.ts";
import { listed } from "../../support/text/near.ts";
import { nodeVariables } from "../launch/front.ts";
import { launchCode } from "../launch/launch-code.ts";
import { bash } from "./dialects/bash.ts";
import type { Shell } from "./dialects/shell.ts";
import { SHELL_NAMES, shellAt } from "./dialects/shells.ts";
import { exportsOf } from "./exports.ts";
import { selectionVariables, type SelectionLine } from "./loaded-selection.ts";
import { SUBSHELL_VARIABLE, encodeSubshell } from "./subshell-state.ts";

/** What the user's start-up files are found by, and what the user chose for the prompt. */
const FORWARDED = ["ZDOTDIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "WIZ_NO_PROMPT"];

function findProgram(name: string, caller: Environment): string | undefined {
  const folders = name.includes("/") ? ["."] : `${caller.PATH ?? ""}:${SYSTEM_PATH}`.split(":").filter(Boolean);
  return folders.map((folder) => resolve(folder, name)).find(isProgram);
}

function usersShell(caller: Environment, warn: (message: string) => void): { shell: Shell; program: string } {
  const named = caller.SHELL || (account() as { shell?: string } | undefined)?.shell || "bash";
  const program = findProgram(named, caller);
  const shell = program === undefined ? undefined : shellAt(program);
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
function pathWithWiz(context: Context): string {
  const value = context.variables.get("PATH") ?? [];
  const entries = textOf(value).split(":");
  const at = leadingEntries(value, new Set(context.packages.map(({ id }) => id))).length;
  const own = installedPath("bin");
  return (entries.includes(own) ? entries : entries.toSpliced(at, 0, own)).join(":");
}

/** The sh code that replaces bin/wiz with the user's shell. */
export function subshellCode(session: Session, context: Context, line: SelectionLine, resolution: Resolution): string {
  session.inputs.unprovable = "a subshell holds the caller's values";
  const warn = (message: string): void => session.reporter.warn(message);
  const { caller, get } = context.variables;
  const { shell, program } = usersShell(caller, warn);
  const { variables, aliases } = exportsOf(context, shell, { warn, refuse: ({ message }) => warn(message) });
  const own = { ...nodeVariables(), ...selectionVariables(session, line, resolution) };
  const variable = (name: string): string | undefined => {
    const value = get(name);
    return value ? textOf(value) : FORWARDED.includes(name) ? caller[name] : undefined;
  };
  const forwarded = FORWARDED.flatMap((name) =>
    variable(name) === undefined ? [] : [[name, variable(name)!] as const],
  );
  const start = shell.start(variable);
  return launchCode(
    context,
    { program: [program, ...start.args].map((word) => literal(word, "wiz")), args: [] },
    {
      ...Object.fromEntries(forwarded),
      ...own,
      ...start.variables,
      PATH: pathWithWiz(context),
      _WIZ_ROOT: installedPath(),
      [SUBSHELL_VARIABLE]: encodeSubshell(context, { variables: { ...variables, ...own }, aliases }),
    },
  );
}
