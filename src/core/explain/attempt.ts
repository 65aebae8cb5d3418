import { solve, type Outcome } from "../resolve/solver.ts";
import type { Problem } from "./conflict.ts";
import type { Budget } from "./refute.ts";

/** Solves a problem on the side, unseen by whoever watches the main search. Undefined if the budget ran out. */
export function attempt({ catalog, requests, options }: Problem, budget: Budget): Outcome | undefined {
  const spent = new Error("the budget is spent");
  const onStep = (): void => {
    if (--budget.steps < 0) throw spent;
  };
  try {
    return budget.steps > 0 ? solve(catalog, requests, { ...options, onStep }) : undefined;
  } catch (error) {
    if (error === spent) return undefined;
    throw error;
  }
}
