import type { Problem } from "../explain/conflict.ts";
import { pinsFor } from "../lock/pins.ts";
import { readLock } from "../lock/read.ts";
import type { Call } from "./call.ts";
import { findProjectLock } from "./selection.ts";
import { asksExplicitly, wanted } from "./wanted.ts";

/** What `wiz use` would be asked. A project keeps the versions of its lock, as it does at a launch. */
export async function askedProblem(call: Call, words: readonly string[]): Promise<Problem> {
  const { catalog, requests } = await wanted(call, words);
  const lock = asksExplicitly(call, words) ? undefined : findProjectLock(call);
  const prefer = lock === undefined ? undefined : pinsFor(readLock(lock, call.inputs).packages, catalog);
  const { ignoreImplicit, explain } = call.session.options;
  return { catalog, requests, options: { ignoreImplicit, explain, prefer } };
}
