import { lowest, type Bits } from "../../core/model/bits.ts";
import type { Catalog } from "../../core/model/catalog.ts";
import { aliasesOf, type Definition } from "../../core/model/definition.ts";
import { groupBy } from "../../core/model/layer.ts";
import type { Shelf } from "../../core/model/shelf.ts";
import { describeWantedSystem } from "../../core/model/system.ts";

/** What a listing covers. A catalog without a system holds the definitions of every system. */
export interface Scope {
  readonly catalog: Catalog;
  readonly allVersions: boolean;
}

/** An alias, with one definition that has it. */
export interface AliasEntry {
  readonly alias: string;
  /** What `wiz run` takes to reach this package. Undefined if a later package of its namespace has the alias too. */
  readonly request: string | undefined;
  readonly definition: Definition;
}

/** The positions of the definitions behind some candidates, in the order in which a request tries them. */
export function* preferredPositions(shelf: Shelf, candidates: Bits = shelf.all): Generator<number> {
  for (let left of [candidates & ~shelf.prereleases, candidates & shelf.prereleases]) {
    while (left !== 0n) {
      const position = shelf.positionOf(lowest(left));
      yield position;
      left &= ~shelf.candidatesAt(position);
    }
  }
}

export function firstPosition(shelf: Shelf, wanted: (position: number) => boolean): number | undefined {
  for (const position of preferredPositions(shelf)) if (wanted(position)) return position;
  return undefined;
}

/** The wanted definitions of one name, newest first: all of them, or the preferred one for each system. */
export function pick({ catalog, allVersions }: Scope, shelf: Shelf, wanted: (at: number) => boolean): Definition[] {
  if (allVersions) return [...shelf.versions.keys()].filter(wanted).map(shelf.definition);
  if (catalog.system) {
    const position = firstPosition(shelf, wanted);
    return position === undefined ? [] : [shelf.definition(position)];
  }
  const definitions = [...preferredPositions(shelf)].filter(wanted).map(shelf.definition);
  return Array.from(groupBy(definitions, ({ system }) => describeWantedSystem(system)).values(), (group) => group[0]!);
}

export function listPackages(scope: Scope, names = scope.catalog.names()): Definition[] {
  const shelves = names.flatMap((name) => scope.catalog.shelf(name) ?? []);
  return shelves.flatMap((shelf) => pick(scope, shelf, () => true));
}

/** The names that define an alias, last discovered first. */
function definingNames(catalog: Catalog, alias: string): string[] {
  const written = new Set(catalog.layers.flatMap((layer) => layer.aliases().get(alias) ?? []));
  // Only rivals need their every version decoded.
  if (written.size < 2) return [...written];
  const definers = catalog.definersOf(alias).reverse();
  return [...new Set(definers.map(({ name }) => name))];
}

/** The package that `wiz run ALIAS` takes comes first. */
export function listAlias(scope: Scope, alias: string): AliasEntry[] {
  const taken = new Set<string>();
  return definingNames(scope.catalog, alias).flatMap((name) => {
    const shelf = scope.catalog.shelf(name);
    const definitions = shelf ? pick(scope, shelf, (at) => aliasesOf(shelf.definition(at)).includes(alias)) : [];
    if (definitions.length === 0) return [];
    const { namespace } = definitions[0]!;
    const request = taken.size === 0 ? alias : taken.has(namespace) ? undefined : `${namespace}::${alias}`;
    taken.add(namespace);
    return definitions.map((definition) => ({ alias, request, definition }));
  });
}

export function listAliases(scope: Scope): AliasEntry[] {
  return scope.catalog.aliasNames().flatMap((alias) => listAlias(scope, alias));
}
