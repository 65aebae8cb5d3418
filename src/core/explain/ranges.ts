import { listed } from "../../support/text/near.ts";
import { members } from "../model/bits.ts";
import type { Candidates, Shelf } from "../model/shelf.ts";
import { indexBy } from "./reason.ts";

const MOST_RANGES = 4;

export interface Phrase {
  readonly text: string;
  readonly plural: boolean;
  /** Some versions are only counted. */
  readonly cut: boolean;
}

interface Range {
  /** The name, with the variants if not all are meant. */
  readonly label: string;
  /** Oldest first. */
  readonly versions: string[];
}

function labelAt(shelf: Shelf, position: number, candidates: readonly number[]): string {
  if (candidates.length === members(shelf.candidatesAt(position)).length) return shelf.name;
  return `${shelf.name}[${candidates.map((candidate) => shelf.package(candidate).variant!.identifier).join("|")}]`;
}

/** Runs of neighbours on the shelf. Versions are never parsed, since each format has an order of its own. */
function rangesOf({ shelf, candidates }: Candidates): Range[] {
  const positions = [...indexBy(members(candidates), (candidate) => shelf.positionOf(candidate))].reverse();
  const runs: Range[] = [];
  positions.forEach(([position, own], i) => {
    const label = labelAt(shelf, position, own);
    if (positions[i - 1]?.[0] !== position + 1 || runs.at(-1)!.label !== label) runs.push({ label, versions: [] });
    runs.at(-1)!.versions.push(shelf.versions[position]!);
  });
  return runs.flatMap((run) =>
    run.versions.length === 2 ? run.versions.map((v) => ({ ...run, versions: [v] })) : run,
  );
}

/** `maya 2022.1 to 2024.2`, `xmlf[2024] 1.0 and 1.2`, and the like. */
export function describeCandidates(set: Candidates, { whole = false, conjunction = "and" } = {}): Phrase {
  const ranges = rangesOf(set);
  const shown = whole || ranges.length <= MOST_RANGES ? ranges : ranges.slice(1 - MOST_RANGES);
  const count = (some: readonly Range[]): number => some.reduce((sum, { versions }) => sum + versions.length, 0);
  const parts = shown.map(({ label, versions }, i) => {
    const span = versions.length > 1 ? `${versions[0]} to ${versions.at(-1)}` : versions[0]!;
    return label === shown[i - 1]?.label ? span : `${label} ${span}`.trimEnd();
  });
  const cut = shown.length < ranges.length;
  if (cut) parts.push(`${count(ranges) - count(shown)} older`);
  return { text: listed(parts, conjunction), plural: count(ranges) > 1, cut };
}

/** The same, as the subject of a sentence. */
export function describeOwner(set: Candidates, whole = false): Phrase {
  const { shelf, candidates } = set;
  return candidates === shelf.all && shelf.versions.length > 1
    ? { text: `every version of ${shelf.name}`, plural: false, cut: false }
    : describeCandidates(set, { whole });
}
