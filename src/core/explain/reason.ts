import type { Candidates } from "../model/shelf.ts";
import type { Fact } from "../resolve/clause.ts";

/** A fact that an explanation cites. One with `parts` stands for them all: its owner and its target are their unions. */
export type Reason = Fact & { readonly parts?: readonly Fact[] };

/** A reason that lists a request. */
export type Link = Extract<Reason, { target: unknown }>;

export function ownerOf(reason: Reason): Candidates | undefined {
  return "owner" in reason ? reason.owner : undefined;
}

/** Undefined if it names nothing usable. */
export function targetOf(reason: Reason): Candidates | undefined {
  return "target" in reason && "shelf" in reason.target ? reason.target : undefined;
}

/** Whether it brings its target in, as a constraint or a conflict does not. */
export function demands(reason: Reason): boolean {
  if (reason.kind === "request" || reason.kind === "auto-use") return !reason.request.optional;
  return reason.kind === "requirement";
}

/** Whether it demands what no candidate matches. */
export function isDeadEnd(reason: Reason): reason is Link {
  return demands(reason) && !targetOf(reason)?.candidates;
}

/** Groups items by a key of any type. Those without one are left out. */
export function indexBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K | undefined): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key === undefined) continue;
    if (groups.has(key)) groups.get(key)!.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
