import { WizError, systemErrorCode } from "../../support/errors.ts";

/** `broken` makes a launch fail or go wrong, a `warning` costs comfort or time, and a `note` is only good to know. */
export type Status = "ok" | "note" | "warning" | "broken";

/** One finding of `wiz doctor`. `--json` prints this. */
export interface Diagnosis {
  readonly topic: "node" | "shell" | "settings" | "registry" | "project" | "cache" | "speed";
  readonly status: Status;
  readonly message: string;
  /** Null only if all is well. */
  readonly cure: string | null;
}

export function ok(topic: Diagnosis["topic"], message: string): Diagnosis {
  return { topic, status: "ok", message, cure: null };
}

export function fault(
  topic: Diagnosis["topic"],
  status: Exclude<Status, "ok">,
  message: string,
  cure: string,
): Diagnosis {
  return { topic, status, message, cure };
}

/** What would stop a launch is one more finding here, so that the other checks still run. */
export async function orBroken(
  topic: Diagnosis["topic"],
  check: () => Diagnosis[] | Promise<Diagnosis[]>,
): Promise<Diagnosis[]> {
  try {
    return await check();
  } catch (error) {
    if (!(error instanceof WizError) && !systemErrorCode(error)) throw error;
    const { message, hint } = error as WizError;
    return [fault(topic, "broken", message, hint ?? "Correct it, or check its permissions.")];
  }
}

/** A launch's warning gives its cure as a last sentence, where it has one. */
export function fromWarning(
  topic: Diagnosis["topic"],
  warning: string,
  cure: string,
  status: "warning" | "broken" = "warning",
): Diagnosis {
  const [, message = warning, own = cure] = /^(.*?)\. (\p{Lu}.*)$/su.exec(warning) ?? [];
  return fault(topic, status, message, own);
}
