import { listed } from "../../support/text/near.ts";
import { lowest } from "../model/bits.ts";
import { Catalog } from "../model/catalog.ts";
import type { Definition, Variant } from "../model/definition.ts";
import { memoryLayer } from "../model/layer.ts";
import type { Request } from "../model/request.ts";
import { factsBehind, type Clause } from "../resolve/clause.ts";
import type { Solution } from "../resolve/solution.ts";
import { attempt } from "./attempt.ts";
import type { Conflict, Problem } from "./conflict.ts";
import { isDeadEnd, targetOf, type Link } from "./reason.ts";
import type { Budget } from "./refute.ts";
import { relativeTo } from "./sentences.ts";

const MOST_FIXES = 3;
const MOST_EDITS_TRIED = 6;
const STEPS = 20_000;

/** One thing to change. Without `to`, the request or the line is dropped. */
export type Change =
  | { readonly kind: "request"; readonly from: Request; readonly to?: Request | undefined }
  | { readonly kind: "ignore-implicit" }
  | {
      readonly kind: "edit";
      readonly definition: Definition;
      readonly list: "requirements" | "constraints" | "conflicts";
      readonly from: Request;
      readonly to?: Request | undefined;
    };

/** Changes after which the problem was solved. */
export interface Fix {
  readonly changes: readonly Change[];
  readonly solution: Solution;
}

/** The request without its specifiers or its variant, and then without both. */
function looser(request: Request): Request[] {
  if (request.optional) return [];
  const { namespace, identifier, variant, text } = request;
  const name = namespace === undefined ? identifier : `${namespace}::${identifier}`;
  const bare = { text: name, namespace, identifier, variant: undefined, specifiers: [], prerelease: false };
  const hasVersion = request.specifiers.length > 0 || (request.accepts !== undefined && text !== name);
  if (variant === undefined || !hasVersion) return variant !== undefined || hasVersion ? [bare] : [];
  const anyVariant = { ...request, variant: undefined, text: text.replace(/\s*\[[^\]]*\]/, "") };
  return [anyVariant, { ...bare, variant, text: `${name}[${variant}]` }, bare];
}

function changed(problem: Problem, change: Change): Problem {
  if (change.kind === "ignore-implicit") return { ...problem, options: { ...problem.options, ignoreImplicit: true } };
  const replace = (list: readonly Request[]): Request[] =>
    list.flatMap((request) => (request.text === change.from.text ? (change.to ?? []) : request));
  if (change.kind === "request") return { ...problem, requests: replace(problem.requests) };
  const edit = <T extends Variant>(part: T): T => ({ ...part, [change.list]: replace(part[change.list]) });
  const edited = { ...edit(change.definition), variants: change.definition.variants.map(edit) };
  const { layers, system } = problem.catalog;
  return { ...problem, catalog: new Catalog([...layers, memoryLayer(edited.source.registry, [edited])], system) };
}

function editsOf(link: Link): Change[] {
  if (!("owner" in link) || !targetOf(link)) return [];
  const { definition } = link.owner.shelf.package(lowest(link.owner.candidates));
  const edit = { kind: "edit", definition, list: `${link.kind}s`, from: link.request } as const;
  return link.kind === "requirement" ? looser(link.request).map((to) => ({ ...edit, to })) : [edit];
}

/** For requests with several separate conflicts: loosens or drops the last one involved, until none is left. */
function peel(problem: Problem, budget: Budget): Fix | undefined {
  const changes = new Map<Request, Extract<Change, { kind: "request" }>>();
  const now = (request: Request): Request[] =>
    [changes.has(request) ? (changes.get(request)!.to ?? []) : request].flat();
  const involved = (refutation: Clause): Request[] => {
    const texts = factsBehind(refutation).flatMap((fact) => (fact.kind === "request" ? fact.request.text : []));
    return problem.requests.filter((request) => now(request).some(({ text }) => texts.includes(text)));
  };
  for (let round = 0; round <= 2 * MOST_FIXES; round++) {
    const requests = problem.requests.flatMap(now);
    const outcome = requests.length > 0 ? attempt({ ...problem, requests }, budget) : undefined;
    if (!outcome) return undefined;
    if ("solution" in outcome) return { changes: [...changes.values()], solution: outcome.solution };
    const culprits = involved(outcome.refutation);
    const tight = culprits.findLast((request) => !changes.has(request) && looser(request).length > 0);
    const from = tight ?? culprits.at(-1);
    if (!from) return undefined;
    changes.set(from, { kind: "request", from, to: tight && looser(tight).at(-1) });
  }
  return undefined;
}

/** Up to three ways out, the least drastic first. Each has been solved. */
export function fixesFor(conflict: Conflict): Fix[] {
  const budget = { steps: STEPS };
  const links = conflict.chain.flatMap(({ reason }) => (reason.kind === "conditions" ? [] : reason));
  const asked = links.flatMap(({ kind, request }) => (kind === "request" ? request : [])).reverse();
  const fixes: Fix[] = [];
  /** Keeps the first of these that works. */
  const offer = (...choices: Change[]): boolean =>
    choices.some((change) => {
      const problem = changed(conflict, change);
      const asksAnything = problem.requests.length > 0 || conflict.requests.length === 0;
      const outcome = fixes.length < MOST_FIXES && asksAnything ? attempt(problem, budget) : undefined;
      return outcome && "solution" in outcome && fixes.push({ changes: [change], solution: outcome.solution });
    });

  const rigid = asked.filter((from) => !offer(...looser(from).map((to): Change => ({ kind: "request", from, to }))));
  if (links.some(({ kind }) => kind === "auto-use")) offer({ kind: "ignore-implicit" });
  for (const from of rigid) offer({ kind: "request", from });
  const several = fixes.length === 0 && conflict.requests.length > 1 ? peel(conflict, budget) : undefined;
  if (several) fixes.push(several);

  // Definitions are shared, so a change to one comes last, and only where the user has no other way.
  if (fixes.length === 0) {
    const clashing = new Set(conflict.clashes.flatMap(({ sides }) => sides.flat().map(({ reason }) => reason)));
    const nearest = (link: Link): number => Number(!clashing.has(link) && !isDeadEnd(link));
    const edits = links.sort((a, b) => nearest(a) - nearest(b)).map(editsOf);
    for (const choices of edits.filter(({ length }) => length > 0).slice(0, MOST_EDITS_TRIED)) offer(...choices);
  }
  return fixes;
}

export function describeFix({ changes, solution }: Fix, folder: string): string {
  const action = (change: Change): string => {
    if (change.kind === "ignore-implicit") return "add --ignore-implicit, which omits every auto-use package";
    const { from, to } = change;
    if (change.kind === "request")
      return to ? `request "${to.text}" in place of "${from.text}"` : `drop "${from.text}"`;
    const place = relativeTo(folder, change.definition.source.file);
    return to
      ? `in ${place}, loosen "${from.text}" to "${to.text}"`
      : `in ${place}, remove "${from.text}" from "${change.list}"`;
  };
  const loosened = changes.flatMap((change) => (change.kind !== "ignore-implicit" && change.to) || []);
  const given = solution
    .edges()
    .filter(({ request, to }) => loosened.includes(request) && solution.packages.includes(to));
  const ids = [...new Set(given.map(({ to }) => to.id))];
  return listed(changes.map(action)) + (ids.length > 0 ? `, which gives ${listed(ids)}` : "");
}
