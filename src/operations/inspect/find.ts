import type { Catalog } from "../../core/model/catalog.ts";
import { aliasesOf, type Definition } from "../../core/model/definition.ts";
import { packageId } from "../../core/model/package.ts";
import type { Request } from "../../core/model/request.ts";
import { Shelf } from "../../core/model/shelf.ts";
import { requestForAlias } from "../../core/resolve/alias.ts";
import { Namespaces } from "../../core/resolve/namespaces.ts";
import { whyUnmet } from "../../core/resolve/unmet.ts";
import { WizError } from "../../support/errors.ts";
import type { Reporter } from "../../support/reporter.ts";
import { preferredPositions } from "./listing.ts";

/** The matches of a request, in the order in which it tries them. Throws if there are none. */
function* matches(catalog: Catalog, request: Request): Generator<Definition> {
  const target = new Namespaces(catalog, [request], []).target(request);
  const candidates = target instanceof Shelf ? target.matching(request) : 0n;
  if (!(target instanceof Shelf) || candidates === 0n) {
    const unmet = whyUnmet(catalog, request, target instanceof Shelf ? { shelf: target, candidates } : target);
    throw new WizError(unmet.reason, unmet);
  }
  const positions = [...preferredPositions(target, candidates)];
  if (request.prerelease) positions.sort((a, b) => a - b);
  for (const position of positions) yield target.definition(position);
}

/** The definition that a request tries first. Its requirements are not looked at. */
export function findDefinition(catalog: Catalog, request: Request): Definition {
  const [first] = matches(catalog, request);
  return first!;
}

/** Takes `[namespace::]ALIAS[variant] specifiers`. */
export function findAliasDefinition(catalog: Catalog, alias: Request): Definition {
  const request = requestForAlias(catalog, alias);
  for (const definition of matches(catalog, request)) {
    if (aliasesOf(definition).includes(alias.identifier)) return definition;
  }
  throw new WizError(`no match of "${request.text}" defines the alias "${alias.identifier}"`, {
    code: "unknown-alias",
    hint: `"wiz search --all --type command ${alias.identifier}" shows the versions that do.`,
  });
}

/** A package comes before an alias of the same name. */
export function findPackageOrAlias(catalog: Catalog, request: Request, reporter: Reporter): Definition {
  const { identifier, namespace } = request;
  const isPackage = catalog.namespacesOf(identifier).some((other) => (namespace ?? other) === other);
  if (isPackage || !catalog.aliasNames().includes(identifier)) return findDefinition(catalog, request);
  const definition = findAliasDefinition(catalog, request);
  reporter.note?.(`"${identifier}" is an alias of ${packageId(definition)}.`);
  return definition;
}
