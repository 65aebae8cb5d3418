import { bit, members } from "../model/bits.ts";
import type { Package } from "../model/package.ts";
import type { Request } from "../model/request.ts";
import { Shelf, type Candidates } from "../model/shelf.ts";
import type { Fact } from "./clause.ts";
import type { Namespaces, Unusable } from "./namespaces.ts";

export type Link = Extract<Fact, { target: unknown }>;

/** What one candidate says of other names. */
export interface Statement {
  /** Its requirements, and then its constraints and conflicts. */
  readonly links: readonly Link[];
  readonly requirements: number;
}

export function matchesIn(target: Shelf | Unusable, request: Request): Candidates | Unusable {
  return target instanceof Shelf ? { shelf: target, candidates: target.matching(request) } : target;
}

/**
 * The statements of one name's candidates, with one link for all candidates that share a line. Whatever does not depend
 * on the user's requests is kept for later searches in the same catalog.
 */
export class Statements {
  private static readonly known = new WeakMap<Shelf, Statements>();
  private readonly byCandidate = new Map<number, Statement>();
  private readonly requirement = new Map<Request, Link>();
  private constraint: Map<Request, Link[]> | undefined;
  private conflict: Map<Request, Link[]> | undefined;

  private constructor(private readonly shelf: Shelf) {}

  static of(shelf: Shelf): Statements {
    let found = Statements.known.get(shelf);
    if (!found) Statements.known.set(shelf, (found = new Statements(shelf)));
    return found;
  }

  ofCandidate(candidate: number, namespaces: Namespaces): Statement {
    const kept = this.byCandidate.get(candidate);
    if (kept) return kept;
    const asker = this.shelf.package(candidate);
    let lasting = true;
    const links = asker.requirements.map((request) => {
      const shared = this.requirement.get(request);
      if (shared) return shared;
      const personal = namespaces.dependsOnAsker(request);
      const link = this.requirementLink(request, asker, namespaces, personal);
      if (personal) lasting = false;
      else this.requirement.set(request, link);
      return link;
    });
    for (const request of asker.constraints) links.push(...this.exclusionLinks("constraint", request, namespaces));
    for (const request of asker.conflicts) links.push(...this.exclusionLinks("conflict", request, namespaces));
    const statement = { links, requirements: asker.requirements.length };
    if (lasting) this.byCandidate.set(candidate, statement);
    return statement;
  }

  private requirementLink(request: Request, asker: Package, namespaces: Namespaces, personal: boolean): Link {
    const { shelf } = this;
    const named = namespaces.target(request, asker);
    let candidates = shelf.sharing("requirement", request);
    if (personal) {
      const meansTheSame = (candidate: number): boolean => {
        const other = namespaces.target(request, shelf.package(candidate));
        return named instanceof Shelf ? other === named : !(other instanceof Shelf);
      };
      candidates = members(candidates).reduce((set, c) => (meansTheSame(c) ? set | bit(c) : set), 0n);
    }
    return { kind: "requirement", request, owner: { shelf, candidates }, target: matchesIn(named, request) };
  }

  private exclusionLinks(kind: "constraint" | "conflict", request: Request, namespaces: Namespaces): Link[] {
    const known = (this[kind] ??= new Map<Request, Link[]>());
    let links = known.get(request);
    if (!links) {
      const owner = { shelf: this.shelf, candidates: this.shelf.sharing(kind, request) };
      links = namespaces
        .everyTarget(request)
        .map((shelf) => ({ kind, request, owner, target: matchesIn(shelf, request) }));
      known.set(request, links);
    }
    return links;
  }
}
