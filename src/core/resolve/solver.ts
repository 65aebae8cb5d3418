import { bit, lowest, type Bits } from "../model/bits.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Precedence } from "../model/convention.ts";
import type { Definition } from "../model/definition.ts";
import { packageId } from "../model/package.ts";
import type { Request } from "../model/request.ts";
import type { Candidates, Shelf } from "../model/shelf.ts";
import type { Clause } from "./clause.ts";
import { Frontier, type Place } from "./frontier.ts";
import { Namespaces } from "./namespaces.ts";
import { Rules, type Obligations } from "./rules.ts";
import { toSolution, type Solution } from "./solution.ts";
import { Trail } from "./trail.ts";

export type SolverStep =
  | { readonly kind: "decide"; readonly shelf: Shelf; readonly candidate: number; readonly distance: number }
  | { readonly kind: "learn"; readonly clause: Clause; readonly level: number };

export interface SolveOptions {
  /** A failure gives its whole explanation, however long. */
  readonly explain?: boolean | undefined;
  /** Adds no request for auto-use definitions. */
  readonly ignoreImplicit?: boolean | undefined;
  /** For some names, what to try before the newest: the packages of a lock, say. */
  readonly prefer?: ReadonlyMap<string, Request> | undefined;
  /** Further requests, which give no hints and so leave the meaning of every bare name as it is. */
  readonly also?: readonly Request[] | undefined;
  /** Sees each step. It can end the search by throwing. */
  readonly onStep?: ((step: SolverStep) => void) | undefined;
}

/** The solution, or a clause without terms whose causes prove that there is none. */
export type Outcome = { readonly solution: Solution } | { readonly refutation: Clause };

function implicitRequest(definition: Definition): Request {
  const { namespace, identifier, version } = definition;
  return {
    text: packageId(definition),
    namespace,
    identifier,
    variant: undefined,
    specifiers: [],
    prerelease: true,
    accepts: (other) => other === version,
  };
}

/** Conflict-driven clause learning, deciding in the order of the preference rule. See docs/resolution.md. */
class Search {
  private readonly trail = new Trail();
  private readonly rules: Rules;
  private readonly root: Obligations;
  private readonly frontier: Frontier;

  constructor(
    catalog: Catalog,
    requests: readonly Request[],
    private readonly options: SolveOptions,
    private readonly precedence: Precedence | undefined,
  ) {
    const implicit = options.ignoreImplicit ? [] : catalog.autoUse().map(implicitRequest);
    this.rules = new Rules(new Namespaces(catalog, requests, implicit), this.trail);
    this.root = this.rules.ofRoot(implicit, [...requests, ...(options.also ?? [])], precedence?.implicit ?? []);
    this.frontier = new Frontier(this.root.requirements);
  }

  run(): Outcome {
    const guide = this.precedence?.guide;
    let conflict = this.trail.enforce(this.root.clauses);
    for (;;) {
      while (conflict) {
        const clause = this.trail.learn(conflict);
        this.options.onStep?.({ kind: "learn", clause, level: this.trail.level });
        if (clause.terms.length === 0) return { refutation: clause };
        this.frontier.backtrack(this.trail.level);
        guide?.backtrack(this.trail.level);
        conflict = this.trail.enforce([clause]);
      }
      const advice = guide?.next(this.trail.level, this.possible);
      if (advice) {
        conflict = this.follow(advice);
        continue;
      }
      const place = this.frontier.next();
      if (!place) return { solution: toSolution(this.root.requirements, this.frontier.places(), this.precedence) };
      conflict = this.decide(place);
    }
  }

  private readonly possible = (shelf: Shelf): Bits => this.rules.variable(shelf).domain;

  /** Only narrows a name. The frontier comes to it when the guide has finished, and finds no choice left. */
  private follow({ shelf, candidates }: Candidates): Clause | undefined {
    const variable = this.rules.variable(shelf);
    const candidate = lowest(candidates);
    const isChoice = candidates === bit(candidate);
    if (isChoice) this.options.onStep?.({ kind: "decide", shelf, candidate, distance: this.trail.level + 1 });
    this.trail.decide(variable, candidates);
    this.frontier.skip();
    return this.trail.enforce(isChoice ? this.rules.ofCandidate(variable, candidate).clauses : []);
  }

  private firstCandidate({ variable, via }: Place): number {
    const { shelf } = variable;
    const possible = variable.candidates(variable.domain);
    const preference = this.options.prefer?.get(shelf.name);
    const preferred = preference ? possible & shelf.matching(preference) : 0n;
    const finals = via.request.prerelease ? possible : possible & ~shelf.prereleases;
    return lowest(preferred || finals || possible);
  }

  private decide(place: Place): Clause | undefined {
    const { variable, distance } = place;
    const { shelf } = variable;
    const candidate = this.firstCandidate(place);
    const chosen = bit(candidate);
    this.options.onStep?.({ kind: "decide", shelf, candidate, distance });
    this.trail.decide(variable, variable.chosen(chosen));
    const hasConditions = (shelf.conditional & chosen) !== 0n;
    this.frontier.decide(place, candidate, hasConditions);
    const conflict = hasConditions ? this.trail.enforce([]) : this.activate(place, candidate);
    return conflict ?? this.awaken();
  }

  private activate({ variable }: Place, candidate: number): Clause | undefined {
    const { clauses, requirements } = this.rules.ofCandidate(variable, candidate);
    const conflict = this.trail.enforce(clauses);
    if (!conflict) this.frontier.activate(variable, requirements);
    return conflict;
  }

  /** Activates each chosen package whose conditions are met by those already active: the least fixed point. */
  private awaken(): Clause | undefined {
    for (let woke = true; woke;) {
      woke = false;
      for (const place of this.frontier.waiting()) {
        const clause = this.rules.awakening(place.variable.shelf, place.choice!, this.activeIn);
        if (!clause) continue;
        const conflict = this.trail.enforce([clause]) ?? this.activate(place, place.choice!);
        if (conflict) return conflict;
        woke = true;
      }
    }
    return undefined;
  }

  private readonly activeIn = (shelf: Shelf): Bits => {
    const { place } = this.rules.variable(shelf);
    return place?.edges ? bit(place.choice!) : 0n;
  };
}

export function solve(catalog: Catalog, requests: readonly Request[], options: SolveOptions = {}): Outcome {
  for (;;) {
    const precedence = catalog.convention?.begin(catalog, requests, options);
    catalog.refresh();
    const outcome = new Search(catalog, requests, options, precedence).run();
    // A search can bring candidates to light that it did not have.
    if (!catalog.refresh()) return outcome;
  }
}
