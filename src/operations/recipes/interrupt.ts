import { constants } from "node:os";
import { WizError } from "../../support/errors.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** Turns the signals that would end the process into an abort, so that the action can clean up. */
export async function interruptibly<T>(hint: string, action: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const abort = (name: NodeJS.Signals): void =>
    controller.abort(new WizError("interrupted", { code: "interrupted", hint, status: 128 + constants.signals[name] }));
  for (const name of SIGNALS) process.on(name, abort);
  try {
    return await action(controller.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, abort);
  }
}
