import { join } from "node:path";
import { posixQuote } from "../src/support/text/quote.ts";
import type { Job } from "./timing.ts";
import { WIZ, type Workspace } from "./workspace.ts";

/** The unit of every time. */
export const NODE: Job = { command: () => [process.execPath, "-e", "0"] };

/** A wiz command with a cache of its own, from which `forget` is removed before each round. */
export function wizJob(space: Workspace, name: string, args: (round: number) => string[], forget?: string): Job {
  const cache = join(space.root, `cache-${name}`);
  const removal = forget === undefined ? "" : `; rm -rf ${posixQuote(join(cache, "wiz", forget))}`;
  return { command: (round) => [WIZ, ...args(round)], prepare: `export XDG_CACHE_HOME=${posixQuote(cache)}${removal}` };
}

export const PLANS = "plans-1";
export const EVERYTHING = "";
