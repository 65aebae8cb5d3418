import type { Bits } from "../model/bits.ts";
import type { Request } from "../model/request.ts";
import type { Candidates, Shelf } from "../model/shelf.ts";
import { Variable, clauseFor, type Clause } from "./clause.ts";
import type { Namespaces } from "./namespaces.ts";
import { Statements, matchesIn, type Link } from "./statements.ts";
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

/** Turns requests and packages into clauses when the search reaches them. */
export class Rules {
  private readonly variables = new Map<Shelf, Variable>();
  private readonly firstLinks = new Map<Variable, Requirement[]>();
  private readonly written = new Map<Link, Requirement>();

  constructor(
    private readonly namespaces: Namespaces,
    private readonly trail: Trail,
  ) {}

  readonly variable = (shelf: Shelf): Variable => {
    let found = this.variables.get(shelf);
    if (!found) this.variables.set(shelf, (found = new Variable(shelf)));
    return found;
  };

  /** The user's requests stand between two lists of implicit ones. */
  ofRoot(before: readonly Request[], requests: readonly Request[], after: readonly Request[]): Obligations {
    const written = [before, requests, after].flatMap((list) =>
      list.flatMap((request) => {
        const target = matchesIn(this.namespaces.target(request), request);
        if (request.optional && !("shelf" in target)) return [];
        return this.write({ kind: list === requests ? "request" : "auto-use", request, target });
      }),
    );
    const requirements = written.filter(({ request }) => !request.optional);
    return { requirements, clauses: written.map(({ clause }) => clause) };
  }

  ofCandidate(variable: Variable, candidate: number): Obligations {
    const statement = Statements.of(variable.shelf).ofCandidate(candidate, this.namespaces);
    const { links } = statement;
    // Most names get only one candidate, whose links are all new. Only a second makes it worth looking them up.
    const first = this.firstLinks.get(variable);
    if (first) for (const written of first.splice(0)) this.written.set(written.clause.cause as Link, written);
    const all = new Array<Requirement>(links.length);
    const clauses = new Array<Clause>(links.length);
    for (let i = 0; i < links.length; i++) {
      all[i] = first ? this.writeOnce(links[i]!) : this.write(links[i]!);
      clauses[i] = all[i]!.clause;
    }
    if (!first) this.firstLinks.set(variable, all);
    return { requirements: all.slice(0, statement.requirements), clauses };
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

  private write(link: Link): Requirement {
    const target = "shelf" in link.target ? this.variable(link.target.shelf) : undefined;
    return { request: link.request, target, clause: this.trail.watch(clauseFor(link, this.variable)) };
  }

  private writeOnce(link: Link): Requirement {
    let found = this.written.get(link);
    if (!found) this.written.set(link, (found = this.write(link)));
    return found;
  }
}
