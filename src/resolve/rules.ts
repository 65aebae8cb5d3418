import { bit, members, type Bits } from "../model/bits.ts";
import type { Package } from "../model/package.ts";
import type { Request } from "../model/request.ts";
import { Shelf } from "../model/shelf.ts";
import { Variable, clauseFor, type Candidates, type Clause, type Fact } from "./clause.ts";
import type { Namespaces, Unusable } from "./namespaces.ts";
import type { Trail } from "./trail.ts";

export interface Requirement {
  readonly request: Request;
  /** Undefined if the request names nothing usable, in which case its clause forbids the asker. */
  readonly target: Variable | undefined;
  readonly clause: Clause;
}

/** What holds while a package, or the root, is active. */
export interface Obligations {
  readonly requirements: readonly Requirement[];
  readonly clauses: readonly Clause[];
}

/** The clauses of one name that have been written so far. */
interface Written {
  readonly variable: Variable;
  readonly obligations: Map<number, Obligations>;
  readonly requirement: Map<Request, Requirement>;
  readonly constraint: Map<Request, Clause[]>;
  readonly conflict: Map<Request, Clause[]>;
}

function matchesIn(target: Shelf | Unusable, request: Request): Candidates | Unusable {
  return target instanceof Shelf ? { shelf: target, candidates: target.matching(request) } : target;
}

/** Turns requests and packages into clauses when the search reaches them: one for all candidates that share a line. */
export class Rules {
  private readonly written = new Map<Shelf, Written>();

  constructor(
    private readonly namespaces: Namespaces,
    private readonly trail: Trail,
  ) {}

  readonly variable = (shelf: Shelf): Variable => this.writtenFor(shelf).variable;

  ofRoot(implicit: readonly Request[], requests: readonly Request[]): Obligations {
    const requirements = [...implicit, ...requests].map((request, position) => {
      const target = matchesIn(this.namespaces.target(request), request);
      const kind = position < implicit.length ? "auto-use" : "request";
      return this.require({ kind, request, target });
    });
    return { requirements, clauses: requirements.map(({ clause }) => clause) };
  }

  ofCandidate(shelf: Shelf, candidate: number): Obligations {
    const written = this.writtenFor(shelf);
    let obligations = written.obligations.get(candidate);
    if (!obligations) {
      const asker = shelf.package(candidate);
      const requirements = asker.requirements.map((request) => this.requirement(written, request, asker));
      const clauses = requirements.map(({ clause }) => clause);
      for (const request of asker.constraints) clauses.push(...this.exclusions(written, "constraint", request));
      for (const request of asker.conflicts) clauses.push(...this.exclusions(written, "conflict", request));
      written.obligations.set(candidate, (obligations = { requirements, clauses }));
    }
    return obligations;
  }

  /** If active packages meet all of a candidate's conditions, the clause that keeps it from staying dormant. */
  awakening(shelf: Shelf, candidate: number, activeIn: (shelf: Shelf) => Bits): Clause | undefined {
    const met: (Candidates & { request: Request })[] = [];
    for (const request of shelf.package(candidate).definition.conditions) {
      const witness = this.namespaces.everyTarget(request).find((s) => (s.matching(request) & activeIn(s)) !== 0n);
      if (!witness) return undefined;
      met.push({ request, shelf: witness, candidates: witness.matching(request) });
    }
    const candidates = shelf.candidatesAt(shelf.positionOf(candidate));
    return clauseFor({ kind: "conditions", owner: { shelf, candidates }, met }, this.variable);
  }

  private writtenFor(shelf: Shelf): Written {
    let written = this.written.get(shelf);
    if (!written) {
      written = {
        variable: new Variable(shelf),
        obligations: new Map(),
        requirement: new Map(),
        constraint: new Map(),
        conflict: new Map(),
      };
      this.written.set(shelf, written);
    }
    return written;
  }

  private requirement(written: Written, request: Request, asker: Package): Requirement {
    const known = written.requirement.get(request);
    if (known) return known;

    const { shelf } = written.variable;
    const named = this.namespaces.target(request, asker);
    let candidates = shelf.sharing("requirement", request);
    const personal = this.namespaces.dependsOnAsker(request);
    if (personal) {
      const meansTheSame = (candidate: number): boolean => {
        const other = this.namespaces.target(request, shelf.package(candidate));
        return named instanceof Shelf ? other === named : !(other instanceof Shelf);
      };
      candidates = members(candidates).reduce((set, c) => (meansTheSame(c) ? set | bit(c) : set), 0n);
    }
    const target = matchesIn(named, request);
    const owner = { shelf, candidates };
    const made = this.require({ kind: "requirement", request, owner, target });
    if (!personal) written.requirement.set(request, made);
    return made;
  }

  private require(fact: Extract<Fact, { target: unknown }>): Requirement {
    const target = "shelf" in fact.target ? this.variable(fact.target.shelf) : undefined;
    return { request: fact.request, target, clause: this.trail.watch(clauseFor(fact, this.variable)) };
  }

  private exclusions(written: Written, kind: "constraint" | "conflict", request: Request): Clause[] {
    let clauses = written[kind].get(request);
    if (!clauses) {
      const { variable } = written;
      const owner = { shelf: variable.shelf, candidates: variable.shelf.sharing(kind, request) };
      clauses = this.namespaces.everyTarget(request).map((shelf) => {
        const target = { shelf, candidates: shelf.matching(request) };
        return this.trail.watch(clauseFor({ kind, request, owner, target }, this.variable));
      });
      written[kind].set(request, clauses);
    }
    return clauses;
  }
}
