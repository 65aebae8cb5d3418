import type { Bits } from "../model/bits.ts";
import type { Request } from "../model/request.ts";
import type { Candidates, Shelf } from "../model/shelf.ts";
import type { LinkKind } from "../model/summary.ts";
import type { Place } from "./frontier.ts";
import type { Unusable } from "./namespaces.ts";

/**
 * One name, as the search sees it. Its values are bits: bit `c` is candidate `c`, active; bit `size + c` is the same
 * candidate, chosen but dormant because its conditions are not met; the endless bits above stand for "absent".
 */
export class Variable {
  /** The values that are still possible. */
  domain: Bits = -1n;
  /** The latest step of the trail that narrowed the domain. */
  step: Step | undefined;
  /** Undefined while nothing requires it. */
  place: Place | undefined;
  readonly clauses: Clause[] = [];

  constructor(readonly shelf: Shelf) {}

  dormant(candidates: Bits): Bits {
    return (candidates & this.shelf.conditional) << BigInt(this.shelf.size);
  }

  /** The values in which one of these candidates is chosen, active or not. */
  chosen(candidates: Bits): Bits {
    return this.shelf.conditional === 0n ? candidates : candidates | this.dormant(candidates);
  }

  /** The candidates that these values choose. */
  candidates(values: Bits): Bits {
    const { all, conditional, size } = this.shelf;
    return (conditional === 0n ? values : values | ((values >> BigInt(size)) & conditional)) & all;
  }
}

/** One narrowing of a domain: a decision, or what a clause forced. */
export interface Step {
  readonly variable: Variable;
  readonly domain: Bits;
  readonly previous: Step | undefined;
  readonly reason: Clause | undefined;
  readonly level: number;
  readonly position: number;
  /** False once it has been taken back. */
  stands: boolean;
}

/** "The variable has one of these values". */
export interface Term {
  readonly variable: Variable;
  readonly values: Bits;
}

/** What a request or a definition says. `target` is the candidates that match it. */
export type Fact =
  | { readonly kind: "request" | "auto-use"; readonly request: Request; readonly target: Candidates | Unusable }
  | {
      readonly kind: LinkKind;
      readonly request: Request;
      /** All the candidates that list the request. */
      readonly owner: Candidates;
      readonly target: Candidates | Unusable;
    }
  | {
      /** The owner is active once all of these are. */
      readonly kind: "conditions";
      readonly owner: Candidates;
      readonly met: readonly (Candidates & { readonly request: Request })[];
    };

/** Follows from two other clauses, by resolution on one variable. */
export interface Derived {
  readonly kind: "derived";
  readonly from: readonly [Clause, Clause];
  readonly pivot: Variable;
}

/** Terms that cannot all hold. One without terms proves that no solution exists. */
export interface Clause {
  readonly terms: readonly Term[];
  readonly cause: Fact | Derived;
  /** A step that rules out one of the terms. While it stands, propagation need not look at them. */
  settledBy: Step | undefined;
}

/** Joins the terms on one variable, and drops those that always hold. */
function makeClause(terms: readonly Term[], cause: Clause["cause"]): Clause {
  const joined: Term[] = [];
  for (let i = 0; i < terms.length; i++) {
    const term = terms[i]!;
    if (term.values === -1n) continue;
    let at = 0;
    while (at < joined.length && joined[at]!.variable !== term.variable) at++;
    joined[at] = at === joined.length ? term : { variable: term.variable, values: joined[at]!.values & term.values };
  }
  return { terms: joined, cause, settledBy: undefined };
}

/** The candidates of its target that a fact leaves possible. */
export function allowedBy(kind: Fact["kind"], { shelf, candidates }: Candidates): Bits {
  return kind === "conflict" ? shelf.all ^ candidates : candidates;
}

/** What a fact forbids. */
export function clauseFor(fact: Fact, variableOf: (shelf: Shelf) => Variable): Clause {
  const active = ({ shelf, candidates }: Candidates): Term => ({ variable: variableOf(shelf), values: candidates });
  if (fact.kind === "conditions") {
    const variable = variableOf(fact.owner.shelf);
    return makeClause([...fact.met.map(active), { variable, values: variable.dormant(fact.owner.candidates) }], fact);
  }
  const terms = "owner" in fact ? [active(fact.owner)] : [];
  if ("shelf" in fact.target) {
    const { shelf, candidates } = fact.target;
    const variable = variableOf(shelf);
    const excludes = fact.kind === "constraint" || fact.kind === "conflict" || fact.request.optional;
    const values = excludes ? shelf.all ^ allowedBy(fact.kind, fact.target) : ~variable.chosen(candidates);
    terms.push({ variable, values });
  }
  return makeClause(terms, fact);
}

export function resolveClauses(first: Clause, second: Clause, pivot: Variable): Clause {
  const terms: Term[] = [];
  let values = 0n;
  for (const term of first.terms.concat(second.terms)) {
    if (term.variable === pivot) values |= term.values;
    else terms.push(term);
  }
  terms.push({ variable: pivot, values });
  return makeClause(terms, { kind: "derived", from: [first, second], pivot });
}

/** The facts that a clause rests on, each once. */
export function factsBehind(clause: Clause): Fact[] {
  const reached = new Set([clause]);
  const facts: Fact[] = [];
  for (const { cause } of reached) {
    if (cause.kind === "derived") reached.add(cause.from[0]).add(cause.from[1]);
    else facts.push(cause);
  }
  return facts;
}
