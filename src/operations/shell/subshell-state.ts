// What the packages of a subshell set again once the user's start-up files have run.
import type { Context } from "../../core/environ/compose.ts";
import { pack, unpack } from "../../core/environ/context-variable.ts";
import { leadingEntries, withEntriesFirst } from "../../core/environ/path-list.ts";
import { WizError } from "../../support/errors.ts";
import type { Environment } from "../../support/files/inputs.ts";
import { installedPath } from "../../support/installation.ts";
import type { AliasWords } from "./dialects/shell.ts";
import type { Exports } from "./exports.ts";

export const SUBSHELL_VARIABLE = "_WIZ_SUBSHELL";

interface SubshellState {
  /** A name and its value. For a path list, also how many of its entries stay first. */
  readonly variables: readonly (readonly [string, string, number?])[];
  readonly aliases: AliasWords;
}

export function encodeSubshell(context: Context, { variables, aliases }: Exports): string {
  const ids = new Set(context.packages.map(({ id }) => id));
  const kept = Object.entries(variables).flatMap(([name, text]): SubshellState["variables"] => {
    if (context.pathLists.has(name)) return [[name, text, leadingEntries(context.variables.get(name)!, ids).length]];
    return context.setBy.has(name) || /^_?WIZ_/.test(name) ? [[name, text]] : [];
  });
  return pack({ variables: kept, aliases } satisfies SubshellState);
}

/** The variables to change, so that the packages win and `wiz` is found; and the aliases. */
export function reassert(environment: Environment): Exports {
  const state = unpack(environment[SUBSHELL_VARIABLE] ?? "") as SubshellState | undefined;
  if (!state) {
    throw new WizError(`the packages cannot be set again: a start-up file has changed ${SUBSHELL_VARIABLE}`, {
      code: "invalid-state",
      hint: "Have your start-up files leave that variable alone.",
    });
  }
  const wanted = new Map<string, string>();
  for (const [name, text, leading] of state.variables) {
    const current = environment[name];
    const edited = leading !== undefined && current !== undefined && current !== text;
    wanted.set(name, edited ? withEntriesFirst(text.split(":").slice(0, leading), current) : text);
  }
  const path = wanted.get("PATH") ?? environment.PATH ?? "";
  if (!path.split(":").includes(installedPath("bin")))
    wanted.set("PATH", `${path && `${path}:`}${installedPath("bin")}`);
  const changed = [...wanted].filter(([name, text]) => environment[name] !== text);
  return { variables: Object.fromEntries(changed), aliases: state.aliases };
}
