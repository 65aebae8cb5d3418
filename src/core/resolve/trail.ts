import type { Bits } from "../model/bits.ts";
import { resolveClauses, type Clause, type Step, type Term, type Variable } from "./clause.ts";

/** The earliest step after which a term holds. */
function satisfier({ variable, values }: Term): Step {
  let step = variable.step!;
  while (step.previous && (step.previous.domain & values) === step.previous.domain) step = step.previous;
  return step;
}

/** The decisions so far and all that follows from them: propagation, and learning from a conflict. */
export class Trail {
  /** The number of decisions in force. */
  level = 0;
  private readonly steps: Step[] = [];
  private propagated = 0;

  /** Has propagation visit the clause from now on. */
  watch(clause: Clause): Clause {
    for (let i = 0; i < clause.terms.length; i++) clause.terms[i]!.variable.clauses.push(clause);
    return clause;
  }

  decide(variable: Variable, values: Bits): void {
    this.level++;
    const domain = variable.domain & values;
    if (domain !== variable.domain) this.narrow(variable, domain, undefined);
  }

  /** Applies some clauses and whatever follows. Returns a clause that is violated, if one is. */
  enforce(clauses: readonly Clause[]): Clause | undefined {
    let violated = this.applyAll(clauses);
    while (!violated && this.propagated < this.steps.length) {
      const step = this.steps[this.propagated++]!;
      if (step.variable.step === step) violated = this.applyAll(step.variable.clauses);
    }
    return violated;
  }

  /**
   * Derives from a violated clause one that rules out an earlier choice, and takes back the decisions from that one on.
   * The result has no terms if no decision is to blame.
   */
  learn(conflict: Clause): Clause {
    let clause = conflict;
    while (clause.terms.length > 0) {
      const steps = clause.terms.map(satisfier);
      const latest = steps.reduce((a, b) => (b.position > a.position ? b : a));
      if (latest.level > 0 && steps.every((step) => step === latest || step.level < latest.level)) {
        // Jumping further back is allowed, but the same decisions would only be made again.
        this.backtrack(latest.level - 1);
        return clause === conflict ? clause : this.watch(clause);
      }
      clause = resolveClauses(clause, latest.reason!, latest.variable);
    }
    return clause;
  }

  // The inner loops use indexes, because a launch ends before V8 has optimised iterators away.
  private applyAll(clauses: readonly Clause[]): Clause | undefined {
    for (let i = 0; i < clauses.length; i++) {
      const clause = clauses[i]!;
      if (!clause.settledBy?.stands && !this.apply(clause)) return clause;
    }
    return undefined;
  }

  /** If all terms but one hold, rules that one out. Returns false if all of them hold. */
  private apply(clause: Clause): boolean {
    let open: Term | undefined;
    for (let i = 0; i < clause.terms.length; i++) {
      const term = clause.terms[i]!;
      const { domain, step } = term.variable;
      const overlap = domain & term.values;
      if (overlap === domain) continue;
      if (overlap === 0n) clause.settledBy = step;
      if (open || overlap === 0n) return true;
      open = term;
    }
    if (!open) return false;
    this.narrow(open.variable, open.variable.domain & ~open.values, clause);
    clause.settledBy = open.variable.step;
    return true;
  }

  private narrow(variable: Variable, domain: Bits, reason: Clause | undefined): void {
    const { level, steps } = this;
    const step = { variable, domain, previous: variable.step, reason, level, position: steps.length, stands: true };
    this.steps.push(step);
    variable.step = step;
    variable.domain = domain;
  }

  private backtrack(level: number): void {
    while (this.steps.length > 0 && this.steps.at(-1)!.level > level) {
      const step = this.steps.pop()!;
      const { variable, previous } = step;
      step.stands = false;
      variable.step = previous;
      variable.domain = previous?.domain ?? -1n;
    }
    this.level = level;
    this.propagated = this.steps.length;
  }
}
