// macOS takes every DYLD_* variable away from /bin/sh, so wiz cannot tell one that is not set from one that it lost.
// Where that matters, it answers with code that copies them to other names and asks again.
import type { Environment } from "../../support/files/inputs.ts";
import { installedPath } from "../../support/installation.ts";
import type { Dialect } from "./dialects/shell.ts";
import { LOADED_VARIABLE, SUBSHELL_VARIABLE, loadsIn } from "./state.ts";

/** Before a name, for its copy: "=" and its value, or empty if it is not set. */
const SHOWN = "_WIZ_SHOWN_";

export function mayBeHidden(name: string): boolean {
  return name.startsWith("DYLD_");
}

/** With what the shell has shown. */
export function revealed(environment: Environment): Environment {
  const shown = Object.entries(environment).filter(([name, text]) => name.startsWith(SHOWN) && text);
  if (shown.length === 0) return environment;
  return {
    ...environment,
    ...Object.fromEntries(shown.map(([name, text]) => [name.slice(SHOWN.length), text!.slice(1)])),
  };
}

export function showStatement(dialect: Dialect, name: string): string {
  return dialect.copy(name, SHOWN + name);
}

export function askAgainStatement(dialect: Dialect, words: readonly string[]): string {
  return dialect.run(["/usr/bin/env", `_WIZ_SHELL=${dialect.name}`, installedPath("bin", "wiz"), ...words]);
}

/** The statements that have the shell repeat a command line, if it has yet to show one of these or a loaded variable. */
export function askingAgain(
  dialect: Dialect,
  environment: Environment,
  names: readonly string[],
  words: readonly string[],
): string[] | undefined {
  const loaded = [SUBSHELL_VARIABLE, LOADED_VARIABLE]
    .flatMap((variable) => loadsIn(environment, variable))
    .flatMap(({ difference }) => difference.map(({ name }) => name));
  const hidden = [...new Set([...names, ...loaded])].filter(
    (name) => mayBeHidden(name) && (environment[name] ?? environment[SHOWN + name]) === undefined,
  );
  if (hidden.length === 0) return undefined;
  return [
    ...hidden.map((name) => showStatement(dialect, name)),
    askAgainStatement(dialect, words),
    ...hidden.map((name) => dialect.export(SHOWN + name, null)),
  ];
}
