import { lowest } from "../model/bits.ts";
import type { Catalog } from "../model/catalog.ts";
import { groupBy } from "../model/layer.ts";
import type { Package } from "../model/package.ts";
import { factsBehind, type Candidates, type Clause, type Fact } from "../resolve/clause.ts";
import { whyUnmet } from "../resolve/unmet.ts";
import { listed } from "../text/near.ts";

type Demand = Exclude<Fact, { kind: "conditions" }>;

const MAX_NAMED = 3;
const VERBS = { requirement: "requires", constraint: "allows only", conflict: "conflicts with" };

function isUnmet({ kind, target }: Demand): boolean {
  return !("shelf" in target) || (target.candidates === 0n && kind !== "constraint" && kind !== "conflict");
}

function ownerOf({ shelf, candidates }: Candidates, subject: Package): string {
  if (shelf.name === subject.name) return "it";
  return (candidates & (candidates - 1n)) === 0n ? shelf.package(lowest(candidates)).id : shelf.name;
}

function describe(demand: Demand, subject: Package): string {
  if ("owner" in demand) return `${ownerOf(demand.owner, subject)} ${VERBS[demand.kind]} "${demand.request.text}"`;
  return `${demand.request.text} is ${demand.kind === "auto-use" ? "added by auto-use" : "requested"}`;
}

/** One line on why a package has no solution. A whole explanation, with its fixes, costs many more solves. */
export function briefCause(catalog: Catalog, subject: Package, refutation: Clause): string {
  const demands = factsBehind(refutation)
    .filter((fact) => fact.kind !== "conditions")
    .reverse();
  const unmet = demands.filter(isUnmet);
  const aimed = demands.filter((demand) => !isUnmet(demand));
  const byTarget = groupBy(aimed, ({ target }) => (target as Candidates).shelf.name);
  // Versions of one package often ask different things of a name. It takes two packages to disagree.
  const askers = (group: Demand[]): number => new Set(group.map((d) => ("owner" in d ? d.owner.shelf : d))).size;
  const disputed = [...byTarget].filter(([, group]) => askers(group) > 1);

  if (unmet.length > 0) {
    const [first] = unmet as [Demand];
    const { reason } = whyUnmet(catalog, first.request, first.target);
    const alone = unmet.length === 1 && disputed.length === 0;
    return `${alone ? "" : "among other causes, "}${describe(first, subject)}, but ${reason}`;
  }
  const clash = disputed.length === 0 ? demands : disputed.length === 1 ? disputed[0]![1] : undefined;
  if (clash && clash.length <= MAX_NAMED) return listed(clash.map((demand) => describe(demand, subject)));
  const names = disputed.length > 0 ? disputed.map(([name]) => name) : [...byTarget.keys()];
  const others = names.length > MAX_NAMED ? [`${names.length - MAX_NAMED} more`] : [];
  return `the packages that it needs disagree about ${listed([...names.slice(0, MAX_NAMED), ...others])}`;
}
