import type { Convention } from "./convention.ts";
import { aliasesOf, searchableTexts, type Definition } from "./definition.ts";
import type { Summary, VersionScheme } from "./summary.ts";
import { keyOf } from "./version.ts";

/** One registry's definitions of one name. */
export interface Stack {
  /** In order of discovery, whether or not they can be used. */
  definitions(): readonly Definition[];
  /** Worked out beforehand. Present only if none of the definitions is disabled or replaces another. */
  readonly ranked?: { readonly summary: Summary; readonly definition: (position: number) => Definition };
}

/** What a listing shows of the definition that a request tries first. The file is relative to the registry. */
export type Headline = readonly [
  file: string,
  version: string | null,
  description: string | null,
  variants: readonly string[],
  aliases: readonly string[],
];

/** One registry, wherever its definitions come from. */
export interface Layer {
  readonly path: string;
  readonly scheme?: VersionScheme | undefined;
  readonly convention?: Convention;
  /** The namespaces that have this identifier. Empty text stands for none. */
  namespacesOf(identifier: string): readonly string[];
  stack(name: string): Stack | undefined;
  names(): readonly string[];
  /** The names with a searchable text that holds this lower-case text. */
  namesMentioning(text: string): readonly string[];
  /** The names that have an auto-use definition. */
  autoUseNames(): readonly string[];
  /** For each alias, the names that define it. */
  aliases(): ReadonlyMap<string, readonly string[]>;
  /** Worked out beforehand, for names whose definitions can all be used on every system. */
  headlines?(): ReadonlyMap<string, Headline>;
}

export function groupBy<T>(items: Iterable<T>, key: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(key(item));
    if (group) group.push(item);
    else groups.set(key(item), [item]);
  }
  return groups;
}

/** Groups definitions of equal version, newest first. Each group keeps its order. */
export function byVersion(definitions: readonly Definition[], scheme?: VersionScheme): Definition[][] {
  if (!scheme) {
    const groups = groupBy(definitions, (definition) => keyOf(definition.version));
    return [...groups.keys()].sort((a, b) => (a < b ? 1 : -1)).map((key) => groups.get(key)!);
  }
  const prefer = ({ version: a }: Definition, { version: b }: Definition): number =>
    a === undefined || b === undefined ? Number(a === undefined) - Number(b === undefined) : scheme.prefer(a, b);
  const groups: Definition[][] = [];
  for (const definition of [...definitions].sort(prefer)) {
    const last = groups.at(-1);
    if (last && prefer(last[0]!, definition) === 0) last.push(definition);
    else groups.push([definition]);
  }
  return groups;
}

/** The distinct searchable texts of some definitions, in lower case, one on each line. */
export function haystack(definitions: readonly Definition[]): string {
  return [...new Set(definitions.flatMap(searchableTexts))].join("\n").toLowerCase();
}

/** A layer of definitions that are already in memory, in order of discovery. */
export function memoryLayer(path: string, definitions: readonly Definition[], scheme?: VersionScheme): Layer {
  const byName = groupBy(definitions, (definition) => definition.name);
  const byIdentifier = groupBy(definitions, (definition) => definition.identifier);
  const names = [...byName.keys()];
  return {
    path,
    scheme,
    namespacesOf: (identifier) => [...new Set(byIdentifier.get(identifier)?.map(({ namespace }) => namespace))],
    stack: (name) => (byName.has(name) ? { definitions: () => byName.get(name)! } : undefined),
    names: () => names,
    namesMentioning: (text) => names.filter((name) => haystack(byName.get(name)!).includes(text)),
    autoUseNames: () => names.filter((name) => byName.get(name)!.some(({ autoUse }) => autoUse)),
    aliases() {
      const pairs = definitions.flatMap((d) => aliasesOf(d).map((alias) => ({ alias, name: d.name })));
      const groups = groupBy(pairs, ({ alias }) => alias);
      return new Map(Array.from(groups, ([alias, group]) => [alias, [...new Set(group.map(({ name }) => name))]]));
    },
  };
}
