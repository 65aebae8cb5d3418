// What the commands that change a running shell have in common.
import type { Context } from "../../core/environ/compose.ts";
import { differenceFrom } from "../../core/environ/difference.ts";
import { literal, type Value } from "../../core/environ/value.ts";
import { contextOf } from "../../session/resolution.ts";
import type { Session } from "../../session/session.ts";
import { WizError } from "../../support/errors.ts";
import type { Environment } from "../../support/files/inputs.ts";
import { nodeVariables } from "../launch/front.ts";
import { checkKernelLimits } from "../launch/limits.ts";
import { select } from "../launch/select.ts";
import type { Dialect } from "./dialects/shell.ts";
import { exportsOf, type Exports } from "./exports.ts";
import { selectionVariables, type SelectionLine } from "./loaded-selection.ts";
import { Transition, type Load } from "./loaded.ts";

/** A request replaces all that is loaded. */
export function replacingAll(environment: Environment): Transition {
  return new Transition(environment, () => false);
}

/** A folder's environment replaces only that of another folder. */
export function replacingFolder(environment: Environment): Transition {
  return new Transition(environment, ({ folder }) => folder === undefined);
}

export function unloadingLast(environment: Environment): Transition {
  return new Transition(environment, (_, position, all) => position < all.length - 1);
}

export interface Prepared extends Exports {
  readonly context: Context;
  /** For a shell's own use. */
  readonly marks: Readonly<Record<string, string>>;
}

/** Resolves a selection on top of the session's environment. Throws at a name that is not plain. */
export async function prepare(
  session: Session,
  line: SelectionLine,
  dialect?: Dialect,
  extendedLock?: string,
): Promise<Prepared> {
  const resolution = await (extendedLock
    ? (await import("../../session/from-lock.ts")).extendLock(session, line.selection, extendedLock)
    : select(session, line.selection));
  const context = contextOf(session, resolution, "inherit");
  const { variables, aliases } = exportsOf(context, dialect, {
    warn: (message) => session.reporter.warn(message),
    refuse(error) {
      throw error;
    },
  });
  const marks = selectionVariables(session, line, resolution);
  return { context, variables: { ...variables, ...nodeVariables() }, aliases, marks };
}

/** Throws if the shell could not start a program afterwards, or could not get its old values back. */
export function toLoad(
  { context, variables, aliases, marks }: Prepared,
  transition: Transition,
  folder?: string,
): Load {
  const difference = differenceFrom(transition.base, { ...variables, ...marks }, context.pathLists);
  const undecodable = difference.find(({ before }) => before?.includes("\ufffd"));
  if (undecodable) {
    throw new WizError(`cannot change ${undecodable.name}: its value is not UTF-8, so it could not be restored`, {
      code: "invalid-variable",
      hint: 'Correct or unset it, or open a subshell with "wiz use".',
    });
  }
  const load = { difference, aliases, folder };
  const whole = new Map<string, Value>();
  for (const [name, text] of Object.entries(transition.target(load))) {
    if (text !== undefined) whole.set(name, context.variables.own.get(name) ?? literal(text, "this shell"));
  }
  checkKernelLimits(whole);
  return load;
}
