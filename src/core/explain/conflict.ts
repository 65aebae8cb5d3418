import type { Catalog } from "../model/catalog.ts";
import type { Request } from "../model/request.ts";
import { factsBehind, type Clause } from "../resolve/clause.ts";
import type { SolveOptions } from "../resolve/solver.ts";
import { causeOf } from "./cause.ts";
import { chainOf, type Step } from "./chain.ts";
import { clashesIn, type Clash } from "./clashes.ts";

/** What was asked of the solver. */
export interface Problem {
  readonly catalog: Catalog;
  readonly requests: readonly Request[];
  readonly options: SolveOptions;
}

/** Why a problem has no solution, before it is put into words or drawn. */
export interface Conflict extends Problem {
  readonly chain: readonly Step[];
  readonly clashes: readonly Clash[];
}

export function conflictOf(problem: Problem, refutation: Clause): Conflict {
  const reasons = causeOf(factsBehind(refutation), problem.options.explain ?? false);
  const chain = chainOf(reasons, problem.requests);
  return { ...problem, chain, clashes: clashesIn(chain) };
}
