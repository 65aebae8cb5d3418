import { listed } from "../../support/text/near.ts";
import { bit, lowest, members, span, type Bits } from "../model/bits.ts";
import { byVersion } from "../model/layer.ts";
import { packageId, type Package } from "../model/package.ts";
import type { Request } from "../model/request.ts";
import type { Shelf } from "../model/shelf.ts";
import type { LinkKind } from "../model/summary.ts";
import { allowedBy } from "../resolve/clause.ts";
import { someOf } from "../resolve/unmet.ts";
import { attempt } from "./attempt.ts";
import { conflictOf, type Problem } from "./conflict.ts";
import { describeCandidates } from "./ranges.ts";
import { reportOn } from "./report.ts";
import { admits, names } from "./scene.ts";
import { ruleSentence, skippedSentence, type Section, type Telling } from "./telling.ts";

const STEPS = 50_000;

interface Rule {
  readonly kind: LinkKind;
  readonly owner: Package | undefined;
  readonly request: Request;
}

/** The constraints and conflicts that the present packages have about a package. */
export function limitsOn({ packages }: Telling, subject: Package): Rule[] {
  return packages
    .flatMap((owner): Rule[] => [
      ...owner.constraints.map((request) => ({ kind: "constraint" as const, owner, request })),
      ...owner.conflicts.map((request) => ({ kind: "conflict" as const, owner, request })),
    ])
    .filter(({ owner, request }) => owner !== subject && names(request, subject));
}

function question(shelf: Shelf, candidates: Bits, whole = false): string {
  return `Why not ${describeCandidates({ shelf, candidates }, { whole, conjunction: "or" }).text}?`;
}

/** Solves again with a request for the rivals, and tells what comes of it. */
function trial(telling: Telling, problem: Problem, shelf: Shelf, rivals: Bits, variant: string | undefined): string[] {
  const versions = new Set(members(rivals).map((candidate) => shelf.versions[shelf.positionOf(candidate)]));
  const { namespace, identifier } = shelf.definition(0);
  const { text } = describeCandidates({ shelf, candidates: rivals }, { conjunction: "or" });
  const accepts = (version: string): boolean => versions.has(version);
  const also = [{ text, namespace, identifier, variant, specifiers: [], prerelease: false, accepts }];
  const harder = { ...problem, options: { ...problem.options, also } };
  const outcome = attempt(harder, { steps: STEPS });
  if (!outcome) return ["The search for a solution with it was too long to finish here. Request it, to see."];
  if ("refutation" in outcome) {
    const { lines, summarised } = reportOn(conflictOf(harder, outcome.refutation), telling.folder);
    const supposed = lines.map((line) => (line === `"${text}" is requested` ? `Suppose ${text} is chosen` : line));
    return summarised ? [...supposed, "This is a summary: --explain gives the whole."] : supposed;
  }
  const { choices } = outcome.solution;
  const changes = telling.packages.flatMap(({ name, id }) => {
    const other = choices.get(name)?.package.id;
    return name === shelf.name || other === undefined || other === id ? [] : `${other} in place of ${id}`;
  });
  const cost = changes.length > 0 ? `, with ${someOf(changes, 4)}` : "";
  return [`It is possible, and not preferred: requesting ${choices.get(shelf.name)!.package.id} resolves${cost}.`];
}

/** Without the requests nothing can be solved, but a rival's own requirements can be held against what is present. */
function guess(telling: Telling, rival: Package): string[] {
  const clashes = rival.requirements.flatMap((request) => {
    const named = telling.packages.filter((present) => names(request, present));
    if (named.length === 0 || named.some((present) => admits(request, present))) return [];
    return `${ruleSentence(telling, "requirement", rival, request)}, and this environment has ${listed(named.map(({ id }) => id))}`;
  });
  const advice =
    "Nothing here rules it out directly, and it may be newer than this environment. Give the requests, to see.";
  return clashes.length > 0 ? clashes : [advice];
}

/** Why the candidates that are preferred to the chosen one, or those that the query spells, were passed over. */
export function whyNot(telling: Telling, chosen: Package, query: Request): Section[] {
  const shelf = telling.catalog.shelf(chosen.name)!;
  const whole = telling.problem?.options.explain;
  const own = members(shelf.all).find((candidate) => shelf.package(candidate).id === chosen.id)!;
  let rivals = admits(query, chosen) ? span(0, own) : shelf.matching(query);
  const sections: Section[] = [];
  const explain = (some: Bits, lines: () => string[]): void => {
    const settled = rivals & some;
    if (settled !== 0n) sections.push({ heading: question(shelf, settled, whole), lines: lines() });
    rivals ^= settled;
  };
  const excluded = ({ kind, request }: Rule): Bits =>
    rivals & ~allowedBy(kind, { shelf, candidates: shelf.matching(request) });

  const edges = telling.edges.filter(({ to, from }) => to === chosen && from !== chosen);
  for (const { request } of edges.filter(({ kind }) => kind === "auto-use")) {
    explain(~shelf.matching(request), () => [`${request.text} is the newest version that is auto-use`]);
  }
  const rules = [
    ...edges.map(({ from, request }): Rule => ({ kind: "requirement", owner: from, request })),
    ...limitsOn(telling, chosen),
  ];
  for (const rule of rules.sort((a, b) => members(excluded(b)).length - members(excluded(a)).length)) {
    explain(excluded(rule), () => [ruleSentence(telling, rule.kind, rule.owner, rule.request)]);
  }
  if ((shelf.prereleases & bit(own)) === 0n && !telling.via.get(chosen)?.request.prerelease) {
    explain(shelf.prereleases, () => ["A pre-release comes after every final version, unless a request spells one."]);
  }

  const { problem } = telling;
  const pin = problem?.options.prefer?.get(chosen.name);
  if (pin && admits(pin, chosen)) {
    explain(shelf.all, () => [`The project's lock holds ${chosen.id}. "wiz lock --update ${chosen.name}" frees it.`]);
  }
  const solveFor = (some: Bits, variant?: string): void =>
    explain(some, () =>
      problem
        ? trial(telling, problem, shelf, rivals & some, variant)
        : guess(telling, shelf.package(lowest(rivals & some))),
    );
  solveFor(~shelf.candidatesAt(shelf.positionOf(own)), query.variant);
  for (const sibling of members(rivals)) solveFor(bit(sibling), shelf.package(sibling).variant!.identifier);
  return [...sections, ...unavailable(telling, chosen, query)];
}

/** The definitions that would have been preferred, or that the query spells, and are no candidates. */
function unavailable(telling: Telling, chosen: Package, query: Request): Section[] {
  const { catalog } = telling;
  const { definition } = chosen;
  const skipped = catalog.skipped(definition.identifier).filter((other) => other.definition.name === chosen.name);
  const scheme = catalog.layers.find(({ path }) => path === definition.source.registry)?.scheme;
  const groups = byVersion([definition, ...skipped.map((other) => other.definition)], scheme);
  const newer = groups
    .slice(
      0,
      groups.findIndex((group) => group.includes(definition)),
    )
    .flat();
  const usable = catalog.shelf(chosen.name)!.versions;
  const wanted = skipped.filter(({ definition: other, reason }) => {
    const asked = admits(query, chosen) ? newer.includes(other) : admits(query, { ...chosen, definition: other });
    return asked && reason !== "replaced" && !usable.includes(other.version ?? "");
  });
  if (wanted.length === 0) return [];
  const ids = [...new Set(wanted.map((other) => packageId(other.definition)))];
  const heading = `Why not ${ids.length > 3 ? `${ids.length} other versions` : listed(ids, "or")}?`;
  return [{ heading, lines: wanted.map((other) => skippedSentence(telling, other)) }];
}
