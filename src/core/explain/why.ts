import { WizError } from "../../support/errors.ts";
import { listed } from "../../support/text/near.ts";
import { lowest } from "../model/bits.ts";
import { packagesOf, type Package } from "../model/package.ts";
import { qualify, splitName, type Request } from "../model/request.ts";
import type { Edge } from "../resolve/solution.ts";
import { someOf, whyUnmet } from "../resolve/unmet.ts";
import { describeCandidates } from "./ranges.ts";
import { indented } from "./report.ts";
import { admits, nameOfId, names, pathTo } from "./scene.ts";
import { fileAfter, ruleSentence, skippedSentence, type Section, type Telling } from "./telling.ts";
import { limitsOn, whyNot } from "./why-not.ts";

const MOST_LINES = 8;

/** What there is to say about one name. */
export interface Answer {
  readonly name: string;
  /** The id of its package, if one is present. */
  readonly package: string | undefined;
  /** From a request down to it, as far as that is known. */
  readonly path: readonly Edge[];
  readonly requiredBy: readonly string[];
  readonly sections: readonly Section[];
}

function atMost({ problem }: Telling, lines: readonly string[]): readonly string[] {
  if (problem?.options.explain || lines.length <= MOST_LINES) return lines;
  return [...lines.slice(0, MOST_LINES - 1), `… ${lines.length - MOST_LINES + 1} more`];
}

function pathLines(telling: Telling, end: Package): string[] {
  const path = pathTo(telling, end);
  const lines = path.map(({ kind, from, request }) =>
    kind === "auto-use" ? `${request.text} is auto-use` : ruleSentence(telling, "requirement", from, request),
  );
  if (!telling.problem) {
    const start = path[0]?.from ?? end;
    const perhaps = telling.lost.length > 0 ? ", or required by a package that is no longer defined" : "";
    lines.unshift(start.definition.autoUse ? `${start.id} is auto-use` : `${start.id} was requested${perhaps}`);
  }
  return lines.map((line, depth) => indented(depth, line));
}

function conditionLines({ packages }: Telling, { definition }: Package): string[] {
  return definition.conditions.map((condition) => {
    const named = packages.filter((present) => names(condition, present));
    const witness = named.find((present) => admits(condition, present));
    const instead =
      named.length > 0 ? `the environment has ${listed(named.map(({ id }) => id))}` : "no such package is present";
    return `Its condition "${condition.text}" is ${witness ? `met by ${witness.id}` : `not met: ${instead}`}.`;
  });
}

function aboutChosen(telling: Telling, chosen: Package, query: Request): Answer {
  const { catalog, packages, edges } = telling;
  const { name, id, definition } = chosen;
  const present = packages.includes(chosen);
  const path = pathTo(telling, chosen);
  const requiredBy = [...new Set(edges.flatMap(({ from, to }) => (from && to === chosen ? from.id : [])))].sort();
  const others = requiredBy.filter((other) => other !== path.at(-1)?.from?.id);
  const replaced = catalog
    .skipped(definition.identifier)
    .filter(({ replacedBy }) => replacedBy?.source.file === definition.source.file);
  const lines = [
    ...pathLines(telling, chosen),
    ...conditionLines(telling, chosen),
    ...(others.length > 0
      ? [`It is also required by ${someOf(others, telling.problem?.options.explain ? Infinity : 5)}.`]
      : []),
    ...replaced.map((skipped) => skippedSentence(telling, skipped)),
  ];
  const heading = `${id} is ${present ? "present" : "absent, because a condition is not met"} ${fileAfter(telling, definition)}`;
  const sections = [{ heading, lines }, ...(present ? whyNot(telling, chosen, query) : [])];
  if (present && !admits(query, chosen) && sections.length === 1) {
    const shelf = catalog.shelf(name)!;
    const { reason, hint } = whyUnmet(catalog, query, { shelf, candidates: 0n });
    sections.push({ heading: `Why not ${query.text}?`, lines: [`${reason}. ${hint}`] });
  }
  return { name, package: present ? id : undefined, path, requiredBy, sections };
}

/** The packages that nearly brought a name in: dropped ones, other versions of present ones, and replaced definitions. */
function nearMisses(telling: Telling, absent: Package): string[] {
  const { catalog, packages, dormant } = telling;
  const wants = ({ requirements }: Package): Request | undefined =>
    requirements.find((request) => names(request, absent));
  const lines = dormant
    .filter(wants)
    .map((owner) => `${ruleSentence(telling, "requirement", owner, wants(owner)!)}, but its conditions are not met`);
  for (const present of packages) {
    const shelf = catalog.shelf(present.name)!;
    const others = shelf.definitions().flatMap(packagesOf);
    const candidates = others.reduceRight((set, other) => (set << 1n) | (wants(other) ? 1n : 0n), 0n);
    if (candidates !== 0n && !wants(present)) {
      const note = fileAfter(telling, others[lowest(candidates)]!.definition);
      lines.push(
        `${describeCandidates({ shelf, candidates }).text} ${note} would require it, but ${present.id} is chosen`,
      );
    }
    for (const skipped of catalog.skipped(present.definition.identifier)) {
      const hidden = skipped.replacedBy?.source.file === present.definition.source.file && !wants(present);
      if (hidden && packagesOf(skipped.definition).some(wants)) {
        lines.push(`${skippedSentence(telling, skipped)}, which does not require it`);
      }
    }
  }
  return lines;
}

function aboutAbsent(telling: Telling, name: string): Answer {
  const { catalog, problem } = telling;
  const shelf = catalog.shelf(name);
  const skipped = catalog.skipped(splitName(name).identifier).filter(({ definition }) => definition.name === name);
  const lines: string[] = [];
  if (shelf) {
    const newest = shelf.package(lowest(shelf.autoUse || shelf.all));
    const misses = nearMisses(telling, newest);
    const asker = problem ? undefined : telling.packages.find((p) => p.requirements.some((r) => names(r, newest)));
    if (shelf.autoUse !== 0n && problem?.options.ignoreImplicit)
      lines.push("It is auto-use, and --ignore-implicit omits it.");
    else if (shelf.autoUse !== 0n) lines.push(`${newest.id} is auto-use ${fileAfter(telling, newest.definition)}`);
    else lines.push(asker ? `${asker.id} requires a package of that name now.` : "Nothing requests or requires it.");
    if (shelf.autoUse !== 0n || asker) lines.push(...conditionLines(telling, newest));
    const opposed = limitsOn(telling, newest).filter(({ kind }) => kind === "conflict");
    lines.push(...misses, ...opposed.map(({ kind, owner, request }) => ruleSentence(telling, kind, owner, request)));
  }
  const telltale = skipped.filter(({ definition }) => !shelf || (definition.autoUse && shelf.autoUse === 0n));
  lines.push(
    ...telltale.map((other) => `${skippedSentence(telling, other)}${shelf ? ", and only it is auto-use" : ""}`),
  );
  if (!shelf && skipped[0]) lines.push(...nearMisses(telling, packagesOf(skipped[0].definition)[0]!));
  const sections = [{ heading: `${name} is absent`, lines: atMost(telling, lines) }];
  return { name, package: undefined, path: [], requiredBy: [], sections };
}

function aboutLost(id: string): Answer {
  const lines = ["It is not in the registries now, or it came from a manifest. Give the requests, to see more."];
  return {
    name: nameOfId(id),
    package: id,
    path: [],
    requiredBy: [],
    sections: [{ heading: `${id} is present`, lines }],
  };
}

/** One answer for each name that the query can mean. Names that are in the scene hide those that are not. */
export function why(telling: Telling, query: Request): Answer[] {
  const { catalog } = telling;
  const { identifier, namespace } = query;
  const isMeant = (name: string): boolean => name === qualify(namespace ?? splitName(name).namespace, identifier);
  const chosen = [...telling.packages, ...telling.dormant].filter(({ name }) => isMeant(name));
  const answers = [
    ...chosen.map((one) => aboutChosen(telling, one, query)),
    ...telling.lost.filter((id) => isMeant(nameOfId(id))).map(aboutLost),
  ];
  if (answers.length > 0) return answers;

  const written = catalog.layers.flatMap((layer) => layer.namespacesOf(identifier));
  const absent = [...new Set(written)]
    .sort()
    .map((own) => qualify(own, identifier))
    .filter(isMeant);
  if (absent.length > 0) return absent.map((name) => aboutAbsent(telling, name));
  const { reason, code, hint } = whyUnmet(catalog, query, { kind: "unknown" });
  throw new WizError(reason, { code, hint });
}
