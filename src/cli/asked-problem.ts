import type { Problem } from "../explain/conflict.ts";
import { pinsFor } from "../lock/pins.ts";
import { readLock } from "../lock/read.ts";
import type { Call } from "./call.ts";
import { findProjectLock } from "./selection.ts";
import { WANTED_OPTIONS, wanted } from "./wanted.ts";

/** Whether the command line itself asks for something. */
export function asksExplicitly(call: Call, words: readonly string[]): boolean {
  return words.length > 0 || Object.keys(WANTED_OPTIONS).some((name) => call.given(name));
}

/** What `wiz use` would be asked. A project keeps the versions of its lock, as it does at a launch. */
export async function askedProblem(call: Call, words: readonly string[]): Promise<Problem> {
  const { catalog, requests } = await wanted(call, words);
  const lock = asksExplicitly(call, words) ? undefined : findProjectLock(call);
  const prefer = lock === undefined ? undefined : pinsFor(readLock(lock, call.inputs).packages, catalog);
  const { ignoreImplicit, explain } = call.session.options;
  return { catalog, requests, options: { ignoreImplicit, explain, prefer } };
}
