import { WizError } from "../../support/errors.ts";
import { didYouMean, nearest } from "../../support/text/near.ts";
import type { Catalog } from "../model/catalog.ts";
import { aliasesOf } from "../model/definition.ts";
import { packageId } from "../model/package.ts";
import { qualify, type Request } from "../model/request.ts";
import { describeWantedSystem } from "../model/system.ts";
import { withVersionSplitOff } from "./spelling.ts";

function unknownAlias(catalog: Catalog, request: Request): WizError {
  const { namespace, identifier: alias } = request;
  const fail = (message: string, hint: string): WizError => new WizError(message, { code: "unknown-alias", hint });
  const elsewhere = catalog.definersOf(alias).map((definition) => `${definition.namespace}::${alias}`);
  if (elsewhere.length > 0) {
    return fail(`no package in that namespace defines "${namespace}::${alias}"`, didYouMean([...new Set(elsewhere)])!);
  }
  const hidden = catalog.layers
    .flatMap((layer) => (layer.aliases().get(alias) ?? []).flatMap((name) => layer.stack(name)!.definitions()))
    .findLast((definition) => aliasesOf(definition).includes(alias));
  if (hidden) {
    const other = hidden.system ? `for ${describeWantedSystem(hidden.system)}` : "replaced by a higher layer";
    const message = `"${alias}" is an alias of ${packageId(hidden)}, which is ${hidden.disabled ? "disabled" : other}`;
    return fail(message, `See ${hidden.source.file}.`);
  }
  const respelt = withVersionSplitOff(
    (_, name) => catalog.definersOf(name).flatMap((definition) => catalog.shelf(definition.name) ?? []),
    request,
  );
  const near = respelt ? [respelt.text] : nearest(alias, catalog.aliasNames());
  const hint =
    catalog.namespacesOf(alias).length > 0
      ? `It is a package: try "wiz use ${qualify(namespace, alias)} -- COMMAND".`
      : (didYouMean(near) ?? '"wiz list command" shows the aliases.');
  return fail(`no package defines the alias "${alias}"`, hint);
}

/** Turns `[namespace::]ALIAS[variant] specifiers` into a request for the package that last defined the alias. */
export function requestForAlias(catalog: Catalog, alias: Request): Request {
  const definers = catalog.definersOf(alias.identifier);
  const definition = definers.findLast(({ namespace }) => (alias.namespace ?? namespace) === namespace);
  if (!definition) throw unknownAlias(catalog, alias);
  const { name, namespace, identifier } = definition;
  const start = alias.namespace === undefined ? 0 : alias.namespace.length + 2;
  return { ...alias, namespace, identifier, text: name + alias.text.slice(start + alias.identifier.length) };
}
