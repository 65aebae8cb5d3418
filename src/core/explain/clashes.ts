import type { Bits } from "../model/bits.ts";
import type { Shelf } from "../model/shelf.ts";
import { allowedBy } from "../resolve/clause.ts";
import type { Step } from "./chain.ts";
import { demands, indexBy, isDeadEnd, ownerOf, targetOf } from "./reason.ts";

/** Where reasons meet on one name. */
export interface Clash {
  readonly shelf: Shelf;
  /** All sides hold at once. Each is one reason, or several that have the same effect. */
  readonly sides: readonly (readonly Step[])[];
  /** The candidates that suit all sides. Other reasons rule these out. */
  readonly left: Bits;
  /** With one side: the candidates that lead to it, and do not suit it. */
  readonly circular?: Bits;
}

/** How far up a chain to look for what a reason takes for granted. */
const LOOK_BACK = 64;
/** Beyond this many reasons on one name, only pairs are looked for. */
const CROWD = 12;

interface Claim {
  readonly step: Step;
  readonly allowed: Bits;
  /** The candidates that are chosen wherever the reason counts. */
  readonly given: ReadonlyMap<Shelf, Bits>;
}

function claimOf(step: Step): Claim {
  const given = new Map<Shelf, Bits>();
  let at: Step | undefined = step;
  for (let n = 0; at && n < LOOK_BACK; n++, at = at.onlyWay ? at.parent : undefined) {
    const owner = ownerOf(at.reason);
    if (owner && !given.has(owner.shelf)) given.set(owner.shelf, owner.candidates);
  }
  return { step, allowed: allowedBy(step.reason.kind, targetOf(step.reason)!), given };
}

/** False for lines of two versions of one package, which never count together. */
function canMeet(a: Claim, b: Claim): boolean {
  return [...a.given].every(([shelf, candidates]) => (candidates & (b.given.get(shelf) ?? -1n)) !== 0n);
}

function contradict(a: Claim, b: Claim): boolean {
  // A line that allows nothing clashes with whatever brings the name in, and with nothing else.
  const relevant = demands(a.step.reason) || demands(b.step.reason) || (a.allowed !== 0n && b.allowed !== 0n);
  return a !== b && (a.allowed & b.allowed) === 0n && relevant && canMeet(a, b);
}

function clashesOn(shelf: Shelf, claims: readonly Claim[]): Clash[] {
  const rivals = new Map(claims.map((claim) => [claim, claims.filter((other) => contradict(claim, other))]));
  const isConflict = ({ step }: Claim): boolean => step.reason.kind === "conflict";
  const steps = (some: readonly Claim[]): Step[] => some.map(({ step }) => step);
  const clashes: Clash[] = [];

  const told = new Set<Claim>();
  const sameRivals = (claim: Claim): string =>
    [isConflict(claim), ...rivals.get(claim)!.map((r) => claims.indexOf(r))].join();
  for (const side of indexBy(claims, sameRivals).values()) {
    const untold = rivals.get(side[0]!)!.filter((rival) => !told.has(rival));
    for (const other of indexBy(untold, isConflict).values()) {
      clashes.push({ shelf, sides: [steps(side), steps(other)], left: 0n });
    }
    for (const claim of side) told.add(claim);
  }

  const grouped = new Set<Claim>();
  for (const claim of claims.filter((claim) => rivals.get(claim)!.length === 0)) {
    const own = claim.given.get(shelf);
    if (own !== undefined && (own & claim.allowed) === 0n) {
      clashes.push({ shelf, sides: [[claim.step]], left: 0n, circular: own });
    } else if (claims.length <= CROWD && !grouped.has(claim) && claim.allowed !== shelf.all) {
      const group = [claim];
      let left = claim.allowed;
      for (const other of claims) {
        const joins = (member: Claim): boolean => canMeet(member, other) && !contradict(member, other);
        if ((left & other.allowed) === left || !group.every(joins)) continue;
        group.push(other);
        left &= other.allowed;
      }
      if (group.some(({ allowed }) => allowed === left)) continue;
      for (const member of group) grouped.add(member);
      clashes.push({ shelf, sides: group.map(({ step }) => [step]), left });
    }
  }
  return clashes;
}

/** The names on which the reasons of a chain disagree. */
export function clashesIn(chain: readonly Step[]): Clash[] {
  const pointing = indexBy(chain, ({ reason }) => (isDeadEnd(reason) ? undefined : targetOf(reason)?.shelf));
  return [...pointing]
    .flatMap(([shelf, steps]) => (steps.length > 1 ? clashesOn(shelf, steps.map(claimOf)) : []))
    .sort((a, b) => Number(a.left === 0n) - Number(b.left === 0n));
}
