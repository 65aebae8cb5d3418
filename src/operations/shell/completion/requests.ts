import type { Catalog } from "../../../core/model/catalog.ts";
import { qualify, splitName } from "../../../core/model/request.ts";
import type { Shelf } from "../../../core/model/shelf.ts";

function shelvesFor(catalog: Catalog, name: string): Shelf[] {
  const { namespace, identifier } = splitName(name);
  const namespaces = name.includes("::") ? [namespace] : catalog.namespacesOf(identifier);
  return namespaces.flatMap((each) => catalog.shelf(qualify(each, identifier)) ?? []);
}

/** What may follow a name: a variant after `[`, or a version after an operator. Undefined while the name goes on. */
function completeRest(typed: string, shelvesOf: (name: string) => Shelf[]): string[] | undefined {
  const name = /^[^\s[(<>=!~]*/.exec(typed)![0];
  if (name === typed) return undefined;
  const shelves = shelvesOf(name);
  if (/\[[^\]]*$/.test(typed)) return shelves.flatMap(({ variantNames }) => variantNames.map((v) => `${name}[${v}]`));
  const start = /^.*(?:[=!~<>]=|[<>])\s*/.exec(typed)?.[0] ?? typed.replace(/=?$/, "==");
  return shelves.flatMap(({ versions }) => versions.filter(Boolean).map((version) => start + version));
}

/** Names come from the registries' lists alone, so no definition is decoded for them. */
export function completeRequest(catalog: Catalog, typed: string): string[] {
  const rest = completeRest(typed, (name) => shelvesFor(catalog, name));
  if (rest) return rest;
  const names = catalog.names();
  if (typed.startsWith(":")) return names.filter((name) => !name.includes("::")).map((name) => `::${name}`);
  return typed === "" ? names : [...names, ...names.map((name) => splitName(name).identifier)];
}

export function completeAlias(catalog: Catalog, typed: string): string[] {
  const owners = (text: string): string[] => {
    const { namespace, identifier } = splitName(text);
    const all = catalog.layers.flatMap((layer) => layer.aliases().get(identifier) ?? []);
    return [...new Set(all)].filter((name) => !text.includes("::") || splitName(name).namespace === namespace);
  };
  const rest = completeRest(typed, (alias) => owners(alias).flatMap((name) => catalog.shelf(name) ?? []));
  if (rest) return rest;
  const aliases = catalog.aliasNames();
  if (!typed.includes("::")) return aliases;
  return aliases.map((alias) => `${splitName(typed).namespace}::${alias}`).filter((text) => owners(text).length > 0);
}
