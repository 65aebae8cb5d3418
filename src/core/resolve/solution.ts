import { byCodePoint } from "../../support/text/order.ts";
import { bit } from "../model/bits.ts";
import type { Precedence } from "../model/convention.ts";
import type { Package } from "../model/package.ts";
import type { Request } from "../model/request.ts";
import type { Variable } from "./clause.ts";
import type { Place } from "./frontier.ts";
import type { Requirement } from "./rules.ts";

/** A request or a requirement, with the package that meets it. */
export interface Edge {
  readonly kind: "request" | "auto-use" | "requirement";
  /** Undefined for the root. */
  readonly from: Package | undefined;
  readonly request: Request;
  readonly to: Package;
}

export interface Choice {
  readonly package: Package;
  /** False if its conditions are not met, so that it was dropped. */
  readonly active: boolean;
  readonly distance: number;
  /** The last edge of its shortest path. */
  readonly via: Edge;
}

export interface Solution {
  /** The active packages, in the order in which they are applied. */
  readonly packages: readonly Package[];
  /** For each required name. */
  readonly choices: ReadonlyMap<string, Choice>;
  readonly warnings: readonly string[];
  /** Every edge from the root and from active packages. */
  edges(): Edge[];
}

export function toSolution(
  requests: readonly Requirement[],
  places: readonly Place[],
  precedence?: Precedence,
): Solution {
  const packageOf = (variable: Variable): Package => variable.shelf.package(variable.place!.choice!);
  const toEdge = (from: Variable | undefined, { request, target, clause }: Requirement): Edge => ({
    kind: clause.cause.kind as Edge["kind"],
    from: from && packageOf(from),
    request,
    to: packageOf(target!),
  });
  const edges = (): Edge[] => [
    ...requests.map((requirement) => toEdge(undefined, requirement)),
    ...places.flatMap((place) => place.edges?.map((edge) => toEdge(place.variable, edge)) ?? []),
  ];

  const choices = new Map<string, Choice>();
  const warnings: string[] = [];
  for (const { variable, distance, via, parent, choice, edges: own } of places) {
    const chosen = packageOf(variable);
    choices.set(chosen.name, { package: chosen, active: own !== undefined, distance, via: toEdge(parent, via) });
    const prerelease = own && (variable.shelf.prereleases & bit(choice!)) !== 0n;
    if (prerelease && !edges().some(({ to, request }) => to === chosen && request.prerelease)) {
      warnings.push(`${chosen.id} is a pre-release, chosen because no final version fits`);
    }
  }
  const packages = [...choices.values()]
    .filter(({ active }) => active)
    .sort((a, b) => b.distance - a.distance || byCodePoint(b.package.id, a.package.id))
    .map((choice) => choice.package);
  return { packages: precedence?.arrange(packages) ?? packages, choices, warnings, edges };
}
