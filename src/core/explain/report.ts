import { listed } from "../../support/text/near.ts";
import { whyUnmet } from "../resolve/unmet.ts";
import type { Step } from "./chain.ts";
import type { Conflict } from "./conflict.ts";
import { describeOwner } from "./ranges.ts";
import { isDeadEnd, ownerOf, type Link } from "./reason.ts";
import { clashSentence, commonFolder, fileOf, reasonSentence } from "./sentences.ts";

// With the headline, the notes and the fixes, these keep a summary within 25 lines.
const MOST_CHAIN_LINES = 14;
const MOST_CLASHES = 3;
const MOST_NAMED = 4;

const DEEPEST_INDENT = 10;

export interface Report {
  readonly headline: string;
  /** The chain of reasons, and then the clashes. */
  readonly lines: readonly string[];
  /** What the files in `lines` are relative to. */
  readonly folder: string;
  /** Something was merged or left out. */
  readonly summarised: boolean;
}

export function indented(depth: number, line: string): string {
  return "  ".repeat(Math.min(depth, DEEPEST_INDENT)) + line;
}

function headline({ chain }: Conflict): string {
  const roots = chain.filter(({ parent }) => !parent).map(({ reason }) => reason as Link);
  const names = roots.map(({ kind, request }) =>
    kind === "request" || request.optional ? `"${request.text}"` : `the auto-use package ${request.text}`,
  );
  if (names.length > MOST_NAMED) names.splice(MOST_NAMED - 1, Infinity, `${names.length - MOST_NAMED + 1} more`);
  return `${listed(names)} cannot be ${names.length > 1 ? "used together" : "resolved"}`;
}

/** The steps that matter most: the requests, the ends of the chains, and then what lies nearest to those. */
function essentials({ chain, clashes }: Conflict): Set<Step> {
  if (chain.length <= MOST_CHAIN_LINES) return new Set(chain);
  const ends = [
    ...clashes
      .slice(-MOST_CLASHES)
      .reverse()
      .flatMap(({ sides }) => sides.map((side) => side[0]!)),
    ...chain.filter(({ reason }) => isDeadEnd(reason)).slice(0, 2),
  ];
  const paths = ends.map((end) => {
    const path = [end];
    while (path.at(-1)!.parent) path.push(path.at(-1)!.parent!);
    return path;
  });
  const wanted = chain.filter(({ parent }) => !parent).slice(0, MOST_NAMED);
  for (let n = 0; n < MOST_CHAIN_LINES; n++)
    wanted.push(...paths.flatMap((path) => [path[n] ?? [], path.at(-1 - n) ?? []].flat()));

  const kept = new Set<Step>();
  const gaps = (): number => chain.filter((step, i) => !kept.has(step) && (i === 0 || kept.has(chain[i - 1]!))).length;
  for (const step of new Set([...wanted, ...chain.slice(0, MOST_CHAIN_LINES)])) {
    kept.add(step);
    if (kept.size + gaps() > MOST_CHAIN_LINES) kept.delete(step);
  }
  // A line that counts one missing reason is no shorter than the reason.
  const alone = (i: number): boolean => [chain[i - 1], chain[i + 1]].every((next) => !next || kept.has(next));
  return new Set(chain.filter((step, i) => kept.has(step) || alone(i)));
}

/** Puts a conflict into words. Unless the whole is asked for, a long one is summarised. */
export function reportOn(conflict: Conflict, sharedFolder?: string): Report {
  const { catalog, chain, clashes } = conflict;
  const whole = conflict.options.explain ?? false;
  const shown = whole ? new Set(chain) : essentials(conflict);
  const owners = [...shown].flatMap(({ reason }) => ownerOf(reason) ?? []);
  const folder = sharedFolder ?? commonFolder(catalog, owners.map(fileOf));

  const lines: string[] = [];
  const depths = new Map<Step | undefined, number>();
  let skipped: Step[] = [];
  const say = (step: Step, line: string): number => lines.push(indented(depths.get(step.parent) ?? 0, line));
  for (const [i, step] of chain.entries()) {
    depths.set(step, (depths.get(step.parent) ?? 0) + (shown.has(step) ? 1 : 0));
    if (shown.has(step)) say(step, reasonSentence(catalog, step.reason, folder, whole));
    else skipped.push(step);
    if (skipped.length > 0 && (i + 1 === chain.length || shown.has(chain[i + 1]!))) {
      say(skipped[0]!, `… ${skipped.length} more reasons`);
      skipped = [];
    }
  }

  const conclusions = [...new Set(clashes.map((clash) => clashSentence(clash, whole)))];
  if (!clashes.some(({ left }) => left === 0n) && !chain.some(({ reason }) => isDeadEnd(reason))) {
    conclusions.push("No choice of versions satisfies all of these.");
  }
  const summarised =
    shown.size < chain.length ||
    conclusions.length > MOST_CLASHES ||
    chain.some(({ reason }) => reason.parts) ||
    owners.some((owner) => describeOwner(owner).cut);
  lines.push(...(whole ? conclusions : conclusions.slice(-MOST_CLASHES)));
  return { headline: headline(conflict), lines, folder, summarised: summarised && !whole };
}

/** The next step for the first requirement that nothing matches. */
export function deadEndHint({ catalog, chain }: Conflict): string | undefined {
  const end = chain.map(({ reason }) => reason).find(isDeadEnd);
  return end && whyUnmet(catalog, end.request, end.target).hint;
}
