import { Catalog } from "../../core/model/catalog.ts";
import { searchableTexts, type Definition } from "../../core/model/definition.ts";
import { splitName } from "../../core/model/request.ts";
import { didYouMean, nearest } from "../../support/text/near.ts";
import { listAlias, pick, type AliasEntry, type Scope } from "./listing.ts";
import { aliasRow, packageRow, preparedRows, type AliasRow, type PackageRow } from "./rows.ts";

/** What a match is worth in each place, by how much of the text it covers. */
const WORTH = {
  name: { whole: 100, start: 70, word: 60, part: 40 },
  alias: { whole: 90, start: 50, word: 45, part: 30 },
  namespace: { whole: 55, start: 35, word: 28, part: 25 },
  version: { whole: 24, start: 22, word: 6, part: 5 },
  description: { whole: 20, start: 16, word: 15, part: 10 },
};

/** The filter is in lower case. */
function worth(place: keyof typeof WORTH, text: string | null, filter: string): number {
  const lower = text?.toLowerCase();
  const at = lower?.indexOf(filter) ?? -1;
  if (at < 0) return 0;
  if (at === 0) return WORTH[place][lower === filter ? "whole" : "start"];
  return WORTH[place][/[\s\-_.:(/]/.test(lower![at - 1]!) ? "word" : "part"];
}

function worthOfRow({ name, version, description, aliases }: PackageRow, filter: string): number {
  const { namespace, identifier } = splitName(name);
  return Math.max(
    worth("name", filter.includes(":") ? name : identifier, filter),
    worth("namespace", namespace, filter),
    worth("version", version, filter),
    worth("description", description, filter),
    ...aliases.map((alias) => worth("alias", alias, filter)),
  );
}

/** Each filter that matches at all counts for more than any one place. */
function total(filters: readonly string[], worthOf: (filter: string) => number): number {
  return filters.map(worthOf).reduce((sum, one) => sum + (one > 0 ? one + WORTH.name.whole : 0), 0);
}

/** Highest score first. Equal scores keep their order. */
function ranked<T>(items: readonly T[], score: (item: T) => number): T[] {
  const scored = items.map((item) => ({ item, score: score(item) }));
  return scored.sort((a, b) => b.score - a.score).map(({ item }) => item);
}

function lowered(filters: readonly string[]): string[] {
  return [...new Set(filters.map((filter) => filter.toLowerCase()))];
}

function matchesOn(scope: Scope, name: string, holds: (text: string) => boolean): Definition[] {
  const shelf = scope.catalog.shelf(name);
  if (!shelf) return [];
  if (holds(shelf.name)) return pick(scope, shelf, () => true);
  // Versions are known without decoding a definition, so a name's one row is found among them if it can be.
  const oneRow = !scope.allVersions && scope.catalog.system;
  if (oneRow && shelf.versions.some(holds)) return pick(scope, shelf, (at) => holds(shelf.versions[at]!));
  return pick(scope, shelf, (at) => searchableTexts(shelf.definition(at)).some(holds));
}

/** The definitions in whose name, version, description or aliases any filter occurs, best match first. */
function searchPackages(scope: Scope, texts: readonly string[]): PackageRow[] {
  const filters = lowered(texts);
  const holds = (text: string): boolean => filters.some((filter) => text.toLowerCase().includes(filter));
  const names = [...new Set(filters.flatMap((filter) => scope.catalog.namesMentioning(filter)))];
  const prepared = preparedRows(scope, names.filter(holds));
  const groups = names
    .map((name) => (prepared.has(name) ? [prepared.get(name)!] : matchesOn(scope, name, holds).map(packageRow)))
    .filter((group) => group.length > 0);
  const score = (row: PackageRow): number => total(filters, (filter) => worthOfRow(row, filter));
  return ranked(groups, (group) => group.reduce((best, row) => Math.max(best, score(row)), 0)).flat();
}

/** The aliases in which any filter occurs, best match first. */
export function searchAliases(scope: Scope, texts: readonly string[]): AliasEntry[] {
  const filters = lowered(texts);
  const score = (alias: string): number => total(filters, (filter) => worth("alias", alias, filter));
  const aliases = scope.catalog.aliasNames().filter((alias) => score(alias) > 0);
  return ranked(aliases, score).flatMap((alias) => listAlias(scope, alias));
}

/** The identifiers, namespaces and aliases that the filters could be misspellings of. */
export function nearSpellings(catalog: Catalog, filters: readonly string[]): string[] {
  const parts = catalog.names().map(splitName);
  const words = [...parts.flatMap(({ identifier, namespace }) => [identifier, namespace]), ...catalog.aliasNames()];
  const near = filters.flatMap((filter) => nearest(splitName(filter).identifier, words.filter(Boolean)));
  return [...new Set(near)].filter((word) => !lowered(filters).includes(word.toLowerCase()));
}

/** `--json` prints this, and `recipes`. */
export interface Matches {
  readonly packages: readonly PackageRow[];
  readonly commands: readonly AliasRow[];
}

export function matchesOf(scope: Scope, filters: readonly string[], type: string): Matches {
  return {
    packages: type === "command" ? [] : searchPackages(scope, filters),
    commands: type === "package" ? [] : searchAliases(scope, filters).map(aliasRow),
  };
}

export function isEmpty({ packages, commands }: Matches): boolean {
  return packages.length + commands.length === 0;
}

export function nextStep(scope: Scope, filters: readonly string[], type: string): string {
  if (!isEmpty(matchesOf(scope, filters, "all"))) return 'A package does: add "--type package".';
  const everywhere = { ...scope, catalog: new Catalog(scope.catalog.layers, undefined) };
  if (!isEmpty(matchesOf(everywhere, filters, type))) return "There is a match for another system: add --no-arch.";
  return didYouMean(nearSpellings(scope.catalog, filters)) ?? '"wiz list package" shows what there is.';
}
