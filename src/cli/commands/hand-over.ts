import { planChannel } from "../../operations/launch/front.ts";
import { keepPlan, newPlan } from "../../operations/launch/plan.ts";
import { requireNoWarnings } from "../../session/strict.ts";
import { Cache } from "../../support/cache/folder.ts";
import { usageError } from "../../support/errors.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import { write } from "../output/print.ts";
import type { Call } from "../parse/call.ts";

/** Keeps sh that gives the same result next time. This reads no settings, which a shell must be able to do without. */
export function keep(call: Call, code: string, inputs: Inputs = call.inputs): void {
  const { reporter, tail } = call;
  // A plan repeats warnings only, so it could not say what these levels ask for.
  if (reporter.shows("info")) inputs.unprovable ??= "the verbosity asks for more than warnings";
  if (call.given("no-cache")) inputs.unprovable ??= "no cache is used";
  const cache = inputs.unprovable ?? Cache.open(call.inputs.environment);
  const reason = cache instanceof Cache ? keepPlan(cache, inputs, reporter.warnings, code, tail) : cache;
  if (reason) reporter.debug(`the plan is not kept: ${reason}`);
}

/** Gives bin/wiz the sh code to run once Node has ended. It is kept for next time unless `inputs.unprovable` is set. */
export function handOver(call: Call, code: string): number {
  const channel = planChannel();
  if (channel === undefined) throw usageError("only bin/wiz can launch a command", "Run wiz through bin/wiz.");
  requireNoWarnings(call.session);
  if (!call.session.cache) call.inputs.unprovable ??= "no cache is used";
  keep(call, code);
  write(channel, newPlan(code, call.tail));
  return 0;
}
