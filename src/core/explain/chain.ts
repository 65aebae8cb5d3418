import { lowest } from "../model/bits.ts";
import type { Request } from "../model/request.ts";
import { demands, indexBy, ownerOf, targetOf, type Reason } from "./reason.ts";

/** A reason in its place: below the nearest one that leads to its owner. */
export interface Step {
  readonly reason: Reason;
  readonly parent: Step | undefined;
  /** No other reason leads to its owner, so it counts only where its parent does. */
  readonly onlyWay: boolean;
}

/** Conditions first, then newest owner first, then as the definition lists them. */
function rank(reason: Reason): [number, number, number] {
  const { shelf, candidates } = ownerOf(reason)!;
  const candidate = lowest(candidates);
  if (reason.kind === "conditions") return [0, candidate, 0];
  const { requirements, constraints, conflicts } = shelf.package(candidate);
  const lines = [...requirements, ...constraints, ...conflicts];
  return [1, candidate, lines.findIndex(({ text }) => text === reason.request.text)];
}

/** Orders reasons as they are read: from each request down to what it leads to. */
export function chainOf(reasons: readonly Reason[], requests: readonly Request[]): Step[] {
  const owned = indexBy(reasons, (reason) => ownerOf(reason)?.shelf);
  const leading = indexBy(reasons.filter(demands), (reason) => targetOf(reason)?.shelf);
  const leadsTo = (from: Reason, to: Reason): boolean => (targetOf(from)!.candidates & ownerOf(to)!.candidates) !== 0n;
  const position = (root: Reason): number =>
    root.kind === "request" && requests.includes(root.request) ? requests.indexOf(root.request) : requests.length;

  const roots = reasons.filter((reason) => !ownerOf(reason)).sort((a, b) => position(a) - position(b));
  const steps: Step[] = roots.map((reason) => ({ reason, parent: undefined, onlyWay: true }));
  const placed = new Set(roots);
  for (const parent of steps) {
    const shelf = demands(parent.reason) ? targetOf(parent.reason)?.shelf : undefined;
    const children = ((shelf && owned.get(shelf)) ?? [])
      .filter((reason) => !placed.has(reason) && leadsTo(parent.reason, reason))
      .map((reason) => ({ reason, rank: rank(reason) }))
      .sort(({ rank: a }, { rank: b }) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
    for (const { reason } of children) {
      placed.add(reason);
      steps.push({ reason, parent, onlyWay: leading.get(shelf!)!.filter((way) => leadsTo(way, reason)).length === 1 });
    }
  }

  const below = indexBy(steps, ({ parent }) => parent);
  const pending = steps.slice(0, roots.length).reverse();
  const ordered: Step[] = [];
  for (let step = pending.pop(); step; step = pending.pop()) {
    ordered.push(step);
    pending.push(...(below.get(step) ?? []).toReversed());
  }
  return ordered;
}
