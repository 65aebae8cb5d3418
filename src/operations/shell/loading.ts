// What the commands that change a running shell have in common.
import type { Context } from "../../core/environ/compose.ts";
import { literal, type Value } from "../../core/environ/value.ts";
import { contextOf } from "../../session/resolution.ts";
import type { Session } from "../../session/session.ts";
import { requireNoWarnings } from "../../session/strict.ts";
import { WizError } from "../../support/errors.ts";
import type { Environment, Inputs } from "../../support/files/inputs.ts";
import { checkKernelLimits } from "../launch/limits.ts";
import { select } from "../launch/select.ts";
import type { Dialect } from "./dialects/shell.ts";
import { callerValue, exportsOf, loadOf, withTexts, type Exports } from "./exports.ts";
import { dropSteps, loadSteps, namesIn, put, spareSteps, type Answer } from "./kept-code.ts";
import { selectionVariables, type SelectionLine } from "./loaded-selection.ts";
import { Transition } from "./loaded.ts";
import type { Load } from "./state.ts";
import { lookAfresh, noteReplaced } from "./watch.ts";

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
  /** Those of the variables that are for a shell's own use. */
  readonly marks: Readonly<Record<string, string>>;
}

/** The library path with which shell/node.sh starts Node, unless an environment beneath has already noted it. */
function nodeLibraries({ variables }: Context): Value | undefined {
  if (callerValue(variables, "WIZ_CONTEXT") && callerValue(variables, "_WIZ_NODE")) return undefined;
  return callerValue(variables, "LD_LIBRARY_PATH");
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
  const context = contextOf(session, resolution, "inherit", true);
  const { variables, aliases } = exportsOf(context, dialect, {
    warn: (message) => session.reporter.warn(message),
    refuse(error) {
      throw error;
    },
  });
  const libraries = nodeLibraries(context);
  const marks = selectionVariables(session, line, resolution);
  const all = withTexts(variables, { _WIZ_NODE: process.execPath, ...marks });
  if (libraries) all.set("_WIZ_NODE_LIBRARIES", { first: libraries });
  requireNoWarnings(session);
  if (!session.cache) session.inputs.unprovable ??= "no cache is used";
  return { context, variables: all, aliases, marks };
}

/** Throws if the shell could not start a program afterwards, or could not get its old values back. */
export function toLoad(prepared: Prepared, transition: Transition, folder?: string): Load {
  const load = { ...loadOf(prepared, transition.base), folder };
  const undecodable = load.difference.find(({ before }) => before?.includes("\ufffd"));
  if (undecodable) {
    throw new WizError(`cannot change ${undecodable.name}: its value is not UTF-8, so it could not be restored`, {
      code: "invalid-variable",
      hint: 'Correct or unset it, or open a subshell with "wiz use".',
    });
  }
  const whole = new Map<string, Value>();
  for (const [name, text] of Object.entries(transition.target(load))) {
    if (text !== undefined) whole.set(name, prepared.context.variables.own.get(name) ?? literal(text, "this shell"));
  }
  checkKernelLimits(whole);
  return load;
}

/** Loads a request in place of all that is loaded. `inputs` are those from which it was prepared. */
export function loadAnswer(dialect: Dialect, transition: Transition, prepared: Prepared, inputs: Inputs): Answer {
  const load = toLoad(prepared, transition);
  const slots = ["project", "request"] as const;
  const more = [noteReplaced(dialect)];
  const steps = loadSteps(slots, prepared, load, more);
  return {
    statements: transition.statements(dialect, load, more),
    steps: steps && [...spareSteps(slots, inputs), ...steps],
    names: namesIn(prepared),
  };
}

/** Undoes what was loaded last. A request may have replaced the folder's environment, so the hook then looks again. */
export function unloadAnswer(dialect: Dialect, transition: Transition): Answer {
  const afterRequest = lookAfresh(dialect);
  const [dropped] = transition.dropped;
  return {
    statements: transition.statements(dialect, undefined, dropped?.folder ? [] : afterRequest),
    steps: [
      'if [ -n "$_wiz_project" ]; then',
      ...[...dropSteps(["project"]), "_wiz_record"],
      'elif [ -n "$_wiz_request" ]; then',
      ...[...dropSteps(["request"]), put(afterRequest), "_wiz_record"],
      "else exit 1; fi",
    ],
  };
}
