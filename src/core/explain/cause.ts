import { lowest, members, type Bits } from "../model/bits.ts";
import type { Candidates } from "../model/shelf.ts";
import { allowedBy } from "../resolve/clause.ts";
import { demands, indexBy, isDeadEnd, ownerOf, targetOf, type Reason } from "./reason.ts";
import { refute, type Budget } from "./refute.ts";

/** For each pass over a cause. Past it the cause stays correct, and may be longer than it need be. */
const STEPS = 30_000;

/** Up to this many lines that differ only in versions are left as they are, unless there are many reasons in all. */
const FEW_ALIKE = 3;
const MANY_REASONS = 12;

function union(sets: readonly Candidates[]): Candidates {
  return { shelf: sets[0]!.shelf, candidates: sets.reduce((all, { candidates }) => all | candidates, 0n) };
}

function ownedBy(reason: Reason, candidates: Bits): Reason {
  return "owner" in reason ? { ...reason, owner: { ...reason.owner, candidates } } : reason;
}

/** Drops each reason that the others can do without: requests first, then the lines that the fewest candidates share. */
function minimise(reasons: readonly Reason[]): Reason[] {
  const budget = { steps: STEPS };
  const reach = new Map(reasons.map((reason) => [reason, members(ownerOf(reason)?.candidates ?? 0n).length]));
  let kept = reasons.toSorted((a, b) => reach.get(a)! - reach.get(b)!);
  for (let i = 0; i < kept.length && kept.length <= budget.steps;) {
    const needed = refute(kept.toSpliced(i, 1), budget);
    if (needed) kept = kept.filter((reason) => needed.has(reason));
    else i++;
  }
  return kept;
}

/** Leaves out of each owner the candidates that the other reasons never lead to. */
function trim(reasons: readonly Reason[]): Reason[] {
  const budget = { steps: STEPS };
  const pointing = indexBy(reasons, (reason) => targetOf(reason)?.shelf);
  const others = (reason: Reason): Reason[] => pointing.get(ownerOf(reason)!.shelf) ?? [];
  const kept = reasons.flatMap((reason) => {
    const owner = ownerOf(reason);
    if (!owner) return [reason];
    const demanded = others(reason).reduce(
      (all, other) => all | (demands(other) ? targetOf(other)!.candidates : 0n),
      0n,
    );
    return (owner.candidates & demanded) === 0n ? [] : [ownedBy(reason, owner.candidates & demanded)];
  });
  for (let i = 0; i < kept.length; i++) {
    for (const other of ownerOf(kept[i]!) ? others(kept[i]!) : []) {
      const { candidates } = ownerOf(kept[i]!)!;
      const fewer = candidates & allowedBy(other.kind, targetOf(other)!);
      const narrower = ownedBy(kept[i]!, fewer);
      if (fewer !== 0n && fewer !== candidates && refute(kept.with(i, narrower), budget)) kept[i] = narrower;
    }
  }
  return kept;
}

/** Equal for the lines that versions of one name have about one other name. */
function likeness(reason: Reason): string | undefined {
  if (!("owner" in reason)) return undefined;
  const about =
    reason.kind === "conditions"
      ? reason.met.map(({ shelf, request }) => `${shelf.name} ${request.text}`)
      : [targetOf(reason)?.shelf.name ?? reason.request.identifier, isDeadEnd(reason)];
  return JSON.stringify([reason.owner.shelf.name, reason.kind, about]);
}

/** One reason that follows from several that are alike. */
function joined(parts: readonly Reason[]): Reason {
  const first = parts[0]!;
  const merged = ownedBy(first, union(parts.map((part) => ownerOf(part)!)).candidates);
  if (merged.kind === "conditions") return merged;
  if (!targetOf(first)) return { ...merged, parts };
  const targets = parts.map((part) => targetOf(part)!);
  const common = targets.reduce((all, { candidates }) => all & candidates, -1n);
  const target = merged.kind === "conflict" ? { ...targets[0]!, candidates: common } : union(targets);
  return { ...merged, parts, target };
}

/** Merges reasons that are alike, as far as the clash remains. */
function merge(reasons: readonly Reason[], few: number): Reason[] {
  const budget: Budget = { steps: STEPS };
  let kept = [...reasons];
  const attempt = (group: readonly Reason[]): void => {
    const exact = group[0]!.kind === "conditions";
    if (group.length <= (exact ? 1 : few)) return;
    const replaced = new Set(group);
    const shorter = [...kept.filter((reason) => !replaced.has(reason)), joined(group)];
    if (exact || refute(shorter, budget)) kept = shorter;
    else for (const half of [group.slice(0, group.length >> 1), group.slice(group.length >> 1)]) attempt(half);
  };
  const newest = (reason: Reason): number => lowest(ownerOf(reason)!.candidates);
  for (const group of [...indexBy(reasons, likeness).values()].sort((a, b) => b.length - a.length)) {
    attempt(group.sort((a, b) => newest(a) - newest(b)));
  }
  return kept;
}

/** Cuts the facts behind a refutation down to a few reasons that still cannot all hold. `whole` merges no lines. */
export function causeOf(facts: readonly Reason[], whole: boolean): Reason[] {
  const reasons = trim(minimise(facts));
  const merged = merge(reasons, whole ? Infinity : reasons.length > MANY_REASONS ? 1 : FEW_ALIKE);
  return merged.length < reasons.length ? minimise(merged) : merged;
}
