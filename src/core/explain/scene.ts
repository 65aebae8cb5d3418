import type { ContextRecord } from "../environ/context-variable.ts";
import type { Catalog } from "../model/catalog.ts";
import { packagesOf, type Package } from "../model/package.ts";
import { admitsVersion, type Request } from "../model/request.ts";
import type { Edge, Solution } from "../resolve/solution.ts";
import type { Problem } from "./conflict.ts";
import { indexBy } from "./reason.ts";

/** An environment to ask questions about: one that was just solved, or one that WIZ_CONTEXT records. */
export interface Scene {
  readonly catalog: Catalog;
  /** In the order in which they are applied. */
  readonly packages: readonly Package[];
  /** Required, and dropped because their conditions are not met. */
  readonly dormant: readonly Package[];
  readonly edges: readonly Edge[];
  /** The last edge of the shortest path to each package, where that is known. */
  readonly via: ReadonlyMap<Package, Edge>;
  /** Undefined for a record, which does not hold the requests. */
  readonly problem: Problem | undefined;
  /** The recorded ids that the registries no longer define. */
  readonly lost: readonly string[];
}

/** Whether a request names a package. A bare name does so in any namespace. */
export function names({ namespace, identifier }: Request, { definition }: Package): boolean {
  return identifier === definition.identifier && (namespace ?? definition.namespace) === definition.namespace;
}

export function admits(request: Request, { definition, variant }: Package): boolean {
  return admitsVersion(request, definition.version) && (request.variant ?? variant?.identifier) === variant?.identifier;
}

export function nameOfId(id: string): string {
  return id.split(/\[|==/)[0]!;
}

export function solvedScene(problem: Problem, solution: Solution): Scene {
  const choices = [...solution.choices.values()];
  return {
    catalog: problem.catalog,
    packages: solution.packages,
    dormant: choices.filter(({ active }) => !active).map((choice) => choice.package),
    edges: solution.edges(),
    via: new Map(choices.map((choice) => [choice.package, choice.via])),
    problem,
    lost: [],
  };
}

/** Finds the recorded packages in the registries as they are now, and the requirements between them. */
export function recordedScene(catalog: Catalog, record: ContextRecord): Scene {
  const found = record.packages.map((id) => {
    const shelf = catalog.shelf(nameOfId(id));
    const definitions =
      shelf?.versions.flatMap((version, i) => (id.endsWith(version) ? shelf.definition(i) : [])) ?? [];
    return definitions.flatMap(packagesOf).find((candidate) => candidate.id === id);
  });
  const packages = found.filter((candidate) => candidate !== undefined);
  const byIdentifier = indexBy(packages, ({ definition }) => definition.identifier);
  const edges: Edge[] = [];
  const via = new Map<Package, Edge>();
  const earlier = new Set<Package>();
  for (const from of packages) {
    for (const request of from.requirements) {
      const to = byIdentifier.get(request.identifier)?.find((to) => names(request, to) && admits(request, to));
      if (!to) continue;
      edges.push({ kind: "requirement", from, request, to });
      // The later a package is applied, the nearer it is to the requests.
      if (earlier.has(to)) via.set(to, edges.at(-1)!);
    }
    earlier.add(from);
  }
  const lost = record.packages.filter((_, i) => !found[i]);
  return { catalog, packages, dormant: [], edges, via, problem: undefined, lost };
}

/** The edges that lead to a package, from the request down. */
export function pathTo({ via }: Scene, end: Package): Edge[] {
  const path: Edge[] = [];
  for (let edge = via.get(end); edge; edge = edge.from && via.get(edge.from)) path.push(edge);
  return path.reverse();
}
