import type { Shelf } from "../model/shelf.ts";
import { Variable, clauseFor, factsBehind } from "../resolve/clause.ts";
import { Trail } from "../resolve/trail.ts";
import type { Reason } from "./reason.ts";

/** The work that may still be done. It is counted in steps, not in time, so that a result is repeatable. */
export interface Budget {
  steps: number;
}

/**
 * Searches with these reasons alone, and returns those that it needed to show that they cannot all hold.
 * Undefined if they can, or if the budget ran out.
 */
export function refute(reasons: readonly Reason[], budget: Budget): Set<Reason> | undefined {
  if (budget.steps < reasons.length) return undefined;
  budget.steps -= reasons.length;
  const variables = new Map<Shelf, Variable>();
  const variableOf = (shelf: Shelf): Variable =>
    variables.get(shelf) ?? variables.set(shelf, new Variable(shelf)).get(shelf)!;
  const trail = new Trail();
  let conflict = trail.enforce(reasons.map((reason) => trail.watch(clauseFor(reason, variableOf))));
  const all = [...variables.values()];
  while (budget.steps-- > 0) {
    if (conflict) {
      const learned = trail.learn(conflict);
      if (learned.terms.length === 0) return new Set(factsBehind(learned));
      conflict = trail.enforce([learned]);
      continue;
    }
    // A name that nothing requires has a negative domain, and can stay absent.
    const open = all.find(({ domain }) => domain > 0n && (domain & (domain - 1n)) !== 0n);
    if (!open) return undefined;
    trail.decide(open, open.domain & -open.domain);
    conflict = trail.enforce([]);
  }
  return undefined;
}
