import { usageError } from "../errors.ts";
import { planChannel } from "../launch/front.ts";
import type { Call } from "./call.ts";
import { STDOUT, write } from "./output.ts";

/** Gives bin/wiz the sh code to run once Node has ended. It is kept for next time unless `inputs.unprovable` is set. */
export function handOver(call: Call, code: string): number {
  const channel = planChannel();
  if (channel === undefined) throw usageError("only bin/wiz can launch a command", "Run wiz through bin/wiz.");
  call.reporter.endProgress();
  write(channel, code);
  return 0;
}

/** Prints a result, and keeps it for next time. All that it depends on must have been read through `call.inputs`. */
export function printAndKeep(call: Call, text: string): number {
  call.reporter.endProgress();
  write(STDOUT, text);
  return 0;
}
