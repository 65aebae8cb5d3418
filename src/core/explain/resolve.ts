import type { Catalog } from "../model/catalog.ts";
import type { Request } from "../model/request.ts";
import type { Solution } from "../resolve/solution.ts";
import { solve, type SolveOptions } from "../resolve/solver.ts";
import { conflictOf } from "./conflict.ts";
import { failureError } from "./failure.ts";

/** The one right solution. Throws a `WizError` that says why, if there is none. */
export function resolve(catalog: Catalog, requests: readonly Request[], options: SolveOptions = {}): Solution {
  const outcome = solve(catalog, requests, options);
  if ("solution" in outcome) return outcome.solution;
  throw failureError(conflictOf({ catalog, requests, options }, outcome.refutation));
}
