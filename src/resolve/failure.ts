import { WizError } from "../errors.ts";
import { members } from "../model/bits.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Request } from "../model/request.ts";
import { factsBehind, type Candidates, type Clause, type Fact } from "./clause.ts";
import type { SolveOptions } from "./solver.ts";
import { whyUnmet } from "./unmet.ts";

/** A request without a solution, and the proof. */
export interface Failure {
  readonly catalog: Catalog;
  readonly requests: readonly Request[];
  readonly options: SolveOptions;
  readonly refutation: Clause;
}

const VERBS = { requirement: "requires", constraint: "allows only", conflict: "conflicts with" };

function describeOwner({ shelf, candidates }: Candidates): string {
  const [first, ...others] = members(candidates);
  return shelf.package(first!).id + (others.length > 0 ? ` (and ${others.length} more)` : "");
}

function describeFact(catalog: Catalog, fact: Fact): string {
  if (fact.kind === "conditions") return `${describeOwner(fact.owner)} has its conditions met`;
  const asker = "owner" in fact ? `${describeOwner(fact.owner)} ${VERBS[fact.kind]}` : `the ${fact.kind} is`;
  const unmet = !("shelf" in fact.target) || (fact.target.candidates === 0n && fact.kind !== "constraint");
  return `${asker} ${fact.request.text}${unmet ? `, but ${whyUnmet(catalog, fact.request, fact.target).reason}` : ""}`;
}

export function failureError({ catalog, refutation }: Failure): WizError {
  const { cause } = refutation;
  if (cause.kind === "request") {
    const { reason, code, hint } = whyUnmet(catalog, cause.request, cause.target);
    return new WizError(reason, { code, hint });
  }
  const lines = factsBehind(refutation).map((fact) => `  ${describeFact(catalog, fact)}`);
  return new WizError(`these cannot all hold:\n${lines.reverse().join("\n")}`, {
    code: "unsolvable",
    hint: "Drop a request, or loosen its version.",
  });
}
