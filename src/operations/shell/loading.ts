// What the commands that change a running shell have in common.
import type { Context } from "../../environ/compose.ts";
import { differenceFrom } from "../../environ/difference.ts";
import { literal, type Value } from "../../environ/value.ts";
import { WizError } from "../../errors.ts";
import { Inputs } from "../../files/inputs.ts";
import { nodeVariables } from "../../launch/front.ts";
import { checkKernelLimits } from "../../launch/limits.ts";
import { askedVariables } from "../../shell/asked.ts";
import { exportsOf, type Exports } from "../../shell/exports.ts";
import { Transition, type Load } from "../../shell/loaded.ts";
import type { Dialect } from "../../shell/shell.ts";
import { askedIn } from "../asking.ts";
import { Call } from "../call.ts";
import type { CommandLine } from "../parse.ts";
import { contextOf, select } from "../selection.ts";

/** A request replaces all that is loaded. */
export function replacingAll(call: Call): Transition {
  return new Transition(call.inputs.environment, () => false);
}

/** A folder's environment replaces only that of another folder. */
export function replacingFolder(call: Call): Transition {
  return new Transition(call.inputs.environment, ({ folder }) => folder === undefined);
}

export function unloadingLast(call: Call): Transition {
  return new Transition(call.inputs.environment, (_, position, all) => position < all.length - 1);
}

/** The call as it would be without the loads that go, whose packages may have set HOME or WIZ_REGISTRY_PATH. */
export function callBeneath(
  call: Call,
  { base }: Transition,
  line: Partial<CommandLine> = {},
  folder = call.inputs.folder,
): Call {
  return new Call({ ...call.line, ...line }, new Inputs(base, folder), call.importBundle);
}

export interface Prepared extends Exports {
  readonly context: Context;
  /** For a shell's own use. */
  readonly marks: Readonly<Record<string, string>>;
}

/** Resolves what a call asks for on top of its environment. Throws at a name that is not plain. */
export async function prepare(call: Call, dialect?: Dialect, extendedLock?: string): Promise<Prepared> {
  try {
    const selection = await (extendedLock
      ? (await import("../locked.ts")).extendLock(call, extendedLock)
      : select(call));
    const context = contextOf(call, selection, "inherit");
    const { variables, aliases } = exportsOf(context, dialect, {
      warn: (message) => call.reporter.warn(message),
      refuse(error) {
        throw error;
      },
    });
    const marks = askedVariables(askedIn(call, selection));
    return { context, variables: { ...variables, ...nodeVariables() }, aliases, marks };
  } finally {
    call.reporter.endProgress();
  }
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
