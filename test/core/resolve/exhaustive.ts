// The rules of docs/resolution.md, by trying every combination. It shares no code with src/.
import type { DefinitionData } from "../../../src/core/model/definition.ts";
import { ADMITTED, SYSTEM, VERSIONS, type World } from "./worlds.ts";

interface Ask {
  namespace?: string;
  identifier: string;
  variant?: string;
  versions: (string | undefined)[];
  spellsPrerelease: boolean;
}

interface Candidate {
  id: string;
  name: string;
  namespace: string;
  data: DefinitionData;
  variant?: string;
  requirements: Ask[];
  constraints: Ask[];
  conflicts: Ask[];
  conditions: Ask[];
}

type Picks = Map<string, Candidate>;

const join = (namespace: string | undefined, identifier: string) => (namespace ? `${namespace}::` : "") + identifier;
const nameOf = (data: DefinitionData) => join(data.namespace, data.identifier);
const age = ({ version }: DefinitionData) => (version ? VERSIONS.indexOf(version) : VERSIONS.length);
const ascending = (a: string, b: string) => Number(a > b) - Number(a < b);

function ask(text: string): Ask {
  const [, namespace, identifier, variant, specifier] = /^(?:(\w*)::)?(\w+)(?:\[(\w+)\])? ?(.*)$/.exec(text)!;
  return { namespace, identifier, variant, versions: ADMITTED[specifier]!, spellsPrerelease: specifier.includes("b") };
}

function fits({ versions, variant }: Ask, { data, variant: own }: Candidate) {
  return (data.version === undefined || versions.includes(data.version)) && (!variant || variant === own);
}

function names({ namespace, identifier }: Ask, candidate: Candidate) {
  return identifier === candidate.data.identifier && (namespace ?? candidate.namespace) === candidate.namespace;
}

/** In order of discovery. */
export function usableDefinitions(layers: DefinitionData[][]) {
  const usable = layers.flat().filter((d) => !d.disabled && (!d.system || d.system.platform === SYSTEM.platform));
  return usable.filter((d) => usable.findLast((e) => nameOf(e) === nameOf(d) && e.version === d.version) === d);
}

function candidatesOf(data: DefinitionData): Candidate[] {
  return (data.variants?.length ? data.variants : [undefined]).map((variant) => {
    const list = (key: "requirements" | "constraints" | "conflicts") =>
      [...(data[key] ?? []), ...(variant?.[key] ?? [])].map(ask);
    return {
      id: nameOf(data) + (variant ? `[${variant.identifier}]` : "") + (data.version ? `==${data.version}` : ""),
      name: nameOf(data),
      namespace: data.namespace ?? "",
      data,
      variant: variant?.identifier,
      requirements: list("requirements"),
      constraints: list("constraints"),
      conflicts: list("conflicts"),
      conditions: (data.conditions ?? []).map(ask),
    };
  });
}

function autoUseRequests(definitions: DefinitionData[]): Ask[] {
  const automatic = definitions.filter((data) => data["auto-use"]);
  return [...new Set(automatic.map(nameOf))].reverse().map((name) => {
    const [newest] = automatic.filter((data) => nameOf(data) === name).sort((a, b) => age(a) - age(b));
    const { namespace = "", identifier, version } = newest!;
    return { namespace, identifier, versions: [version], spellsPrerelease: true };
  });
}

/** Returns a function from a request, and the package that makes it, to the name that it means, if it means one. */
function meanings(all: Candidate[], requests: Ask[], automatic: Ask[]) {
  const having = ({ identifier }: Ask) => [
    ...new Set(all.filter(({ data }) => data.identifier === identifier).map(({ namespace }) => namespace)),
  ];
  const byHints = (wanted: Ask, asker?: Candidate) => {
    if (wanted.namespace !== undefined) return [wanted.namespace];
    const hinting = [...requests, ...(asker?.requirements ?? [])];
    const hints = [...hinting.flatMap((other) => other.namespace ?? having(other)), asker?.namespace];
    const count = (namespace: string) => hints.filter((hint) => hint === namespace).length;
    const named = having(wanted).filter(Boolean);
    let left = named.filter((namespace) => named.every((other) => count(namespace) >= count(other)));
    if (left.includes(wanted.identifier)) left = [wanted.identifier];
    return having(wanted).includes("") && !(left.length === 1 && count(left[0]!) >= 2) ? [""] : left;
  };
  const newest = (wanted: Ask, asker?: Candidate) => {
    const [namespace, ...others] = byHints(wanted, asker);
    if (namespace === undefined || others.length > 0) return [];
    return all.filter((c) => c.name === join(namespace, wanted.identifier) && fits(wanted, c)).slice(0, 1);
  };
  const met = new Set([
    ...automatic.flatMap((wanted) => newest(wanted)).filter(({ conditions }) => conditions.length === 0),
    ...requests.flatMap((wanted) => newest(wanted)),
  ]);
  for (const asker of met) for (const c of asker.requirements.flatMap((r) => newest(r, asker))) met.add(c);

  const known = new Map<Ask, string | undefined>();
  return (wanted: Ask, asker?: Candidate) => {
    if (!known.has(wanted)) {
      let left = byHints(wanted, asker);
      if (left.length > 1)
        left = left.filter((n) => [...met].some((c) => [c.namespace, c.data.identifier].includes(n)));
      const name = left.length === 1 ? join(left[0], wanted.identifier) : undefined;
      const kinds = new Set(all.filter((c) => c.name === name).map(({ data }) => data.version === undefined));
      known.set(wanted, kinds.size === 1 ? name : undefined);
    }
    return known.get(wanted);
  };
}

function* combinations([name, ...others]: string[], all: Candidate[], picks: Picks = new Map()): Generator<Picks> {
  if (name === undefined) return yield picks;
  for (const candidate of all) {
    if (candidate.name === name) yield* combinations(others, all, picks.set(name, candidate));
  }
}

/** The ids of the one right solution, in order, or null if there is none. */
export function solveExhaustively(world: World): string[] | null {
  const definitions = usableDefinitions(world.layers);
  const all = definitions.toSorted((a, b) => age(a) - age(b)).flatMap(candidatesOf);
  const automatic = world.ignoreImplicit ? [] : autoUseRequests(definitions);
  const requests = world.requests.map(ask);
  const meaning = meanings(all, requests, automatic);
  const edgesOf = (from?: Candidate) =>
    (from?.requirements ?? [...automatic, ...requests]).map((wanted, i) => {
      return { from, wanted, weight: i + 1, name: meaning(wanted, from) };
    });

  const grow = (picks: Picks) => {
    const active: Candidate[] = [];
    const edges = edgesOf();
    const isMet = (condition: Ask) => active.some((c) => names(condition, c) && fits(condition, c));
    for (;;) {
      const required = edges.map(({ name }) => picks.get(name!));
      const next = required.find((c) => c && !active.includes(c) && c.conditions.every(isMet));
      if (!next) return { active, edges };
      active.push(next);
      edges.push(...edgesOf(next));
    }
  };
  const isSolution = (picks: Picks) => {
    const { active, edges } = grow(picks);
    const tolerates = (a: Candidate, b: Candidate) =>
      a.constraints.every((c) => !names(c, b) || fits(c, b)) && a.conflicts.every((c) => !names(c, b) || !fits(c, b));
    return (
      edges.every(({ name, wanted }) => name !== undefined && fits(wanted, picks.get(name)!)) &&
      active.every((a) => active.every((b) => tolerates(a, b)))
    );
  };

  let solutions: Picks[] = [];
  for (const picks of combinations([...new Set(all.map(({ name }) => name))], all)) {
    if (isSolution(picks)) solutions.push(new Map(picks));
  }
  if (solutions.length === 0) return null;

  for (const decided: Picks = new Map(); ;) {
    const { active, edges } = grow(decided);
    const distances = new Map<string | undefined, number>();
    const distance = (name: string | undefined) => distances.get(name) ?? Infinity;
    const length = ({ from, weight }: (typeof edges)[number]) => (from ? distance(from.name) : 0) + weight;
    for (let round = 0; round <= active.length; round++) {
      for (const edge of edges) distances.set(edge.name, Math.min(distance(edge.name), length(edge)));
    }
    const undecided = edges.map(({ name }) => name!).filter((name) => !decided.has(name));
    const [name] = undecided.sort((a, b) => distance(a) - distance(b) || ascending(a, b));
    if (name === undefined) {
      return active.sort((a, b) => distance(b.name) - distance(a.name) || ascending(b.id, a.id)).map(({ id }) => id);
    }
    const asked = edges.some((e) => e.name === name && length(e) === distance(name) && e.wanted.spellsPrerelease);
    const possible = all.filter((c) => solutions.some((picks) => picks.get(name) === c));
    const choice = possible.find(({ data }) => asked || !data.version?.includes("b")) ?? possible[0]!;
    decided.set(name, choice);
    solutions = solutions.filter((picks) => picks.get(name) === choice);
  }
}
