import { planChannel } from "../../operations/launch/front.ts";
import { keepPlan, newPlan } from "../../operations/launch/plan.ts";
import { requireNoWarnings } from "../../session/strict.ts";
import { usageError } from "../../support/errors.ts";
import { posixQuote } from "../../support/text/quote.ts";
import { STDOUT, write } from "../output/print.ts";
import type { Call } from "../parse/call.ts";

function keep({ line, session, inputs, reporter }: Call, code: string): void {
  requireNoWarnings(session);
  // A plan repeats warnings only, so it could not say what these levels ask for.
  if (reporter.shows("info")) inputs.unprovable ??= "the verbosity asks for more than warnings";
  const reason = session.cache
    ? keepPlan(session.cache, inputs, reporter.warnings, code, line.tail)
    : "no cache is used";
  if (reason) reporter.debug(`the plan is not kept: ${reason}`);
}

/** Gives bin/wiz the sh code to run once Node has ended. It is kept for next time unless `inputs.unprovable` is set. */
export function handOver(call: Call, code: string): number {
  const channel = planChannel();
  if (channel === undefined) throw usageError("only bin/wiz can launch a command", "Run wiz through bin/wiz.");
  keep(call, code);
  write(channel, newPlan(code, call.tail));
  return 0;
}

/** Prints a result, and keeps it for next time. All that it depends on must have been read through `call.inputs`. */
export function printAndKeep(call: Call, text: string): number {
  keep(call, `_wiz_repeat_warnings\nprintf %s ${posixQuote(text)}\nexit`);
  write(STDOUT, text);
  return 0;
}
