import { didYouMean, listed, nearest } from "../../support/text/near.ts";
import type { Catalog } from "../model/catalog.ts";
import { packageId } from "../model/package.ts";
import { admitsVersion, parseRequest, qualify, splitName, type Request } from "../model/request.ts";
import type { Candidates } from "../model/shelf.ts";
import { describeSystem, describeWantedSystem } from "../model/system.ts";
import type { Unusable } from "./namespaces.ts";
import { packagesIn, widened, withVersionSplitOff } from "./spelling.ts";

export interface Unmet {
  readonly code: "unknown-package" | "unavailable" | "ambiguous" | "no-match";
  readonly reason: string;
  readonly hint: string;
}

export function someOf(items: readonly string[], most = 8): string {
  return items.length > most ? `${items.slice(0, most).join(", ")} and ${items.length - most} more` : listed(items);
}

/** The names that a request could be a misspelling of. */
export function nearNames(catalog: Catalog, request: Request): string[] {
  const names = catalog.names();
  const identifiers = nearest(
    request.identifier,
    names.map((name) => splitName(name).identifier),
  );
  const found = identifiers.flatMap((id) => catalog.namespacesOf(id).map((namespace) => qualify(namespace, id)));
  const inNamespace = found.filter((name) => splitName(name).namespace === request.namespace);
  return (inNamespace.length > 0 ? inNamespace : found).slice(0, 4);
}

/** A definition would match, but it is disabled or for another system. */
function unavailable(catalog: Catalog, request: Request, name: string | undefined): Unmet | undefined {
  const skipped = catalog.skipped(request.identifier).filter(({ definition, reason }) => {
    const named = name === undefined || definition.name === name;
    const hasVariant = !request.variant || definition.variants.some((v) => v.identifier === request.variant);
    return reason !== "replaced" && named && hasVariant && admitsVersion(request, definition.version);
  });
  const last = skipped.at(-1);
  if (!last) return undefined;
  const { definition } = last;
  if (last.reason === "disabled") {
    const hint = `To use it, remove "disabled" from ${definition.source.file}.`;
    return { code: "unavailable", reason: `${packageId(definition)} is disabled`, hint };
  }
  const systems = skipped.filter((s) => s.reason === "system").map((s) => describeWantedSystem(s.definition.system));
  const subject = skipped.length === 1 ? packageId(definition) : `"${request.text}"`;
  return {
    code: "unavailable",
    reason: `${subject} exists only for ${someOf([...new Set(systems)])}, and this is ${describeSystem(catalog.system!)}`,
    hint: `See ${definition.source.file}. --platform, --architecture, --os-name and --os-version choose a system.`,
  };
}

function versionHint(catalog: Catalog, request: Request, previous: Request | undefined): string | undefined {
  const found = withVersionSplitOff(packagesIn(catalog), request, previous);
  if (!found) return undefined;
  const { name, versions } = found.shelves[0]!;
  if (found.shelves.some((shelf) => shelf.matching(parseRequest(found.text)))) return didYouMean([found.text]);
  return `A version is written as in "${found.text}", but ${name} has ${someOf(versions)}.`;
}

function unknown(catalog: Catalog, request: Request, name: string, previous: Request | undefined): Unmet {
  const elsewhere = request.namespace === "" && catalog.namespacesOf(request.identifier).length > 0;
  const reason = `no package is called "${name}"${elsewhere ? " without a namespace" : ""}`;
  return {
    code: "unknown-package",
    reason,
    // It takes a look at every name, which those who only want the reason can do without.
    get hint() {
      if (catalog.aliasNames().includes(name)) return `It is an alias: try "wiz run ${name}".`;
      const near = versionHint(catalog, request, previous) ?? didYouMean(nearNames(catalog, request));
      return near ?? `"wiz list package" shows what the registries have.`;
    },
  };
}

/** Why a request matches no candidate. `previous` is the one that the user gave before it. */
export function whyUnmet(catalog: Catalog, request: Request, target: Candidates | Unusable, previous?: Request): Unmet {
  if ("shelf" in target) {
    const { shelf } = target;
    const { variantNames, name } = shelf;
    if (request.variant !== undefined && !variantNames.includes(request.variant)) {
      const hint = variantNames.length > 0 ? `Its variants are ${someOf(variantNames)}.` : "It has no variants.";
      const reason = `${name} has no variant "${request.variant}"`;
      return unavailable(catalog, request, name) ?? { code: "no-match", reason, hint };
    }
    const reason = `no version of ${name} matches "${request.text}"`;
    const wider = widened(request, shelf);
    const hint = `${name} has ${someOf(shelf.versions)}.${wider ? ` ${didYouMean([wider])}` : ""}`;
    return unavailable(catalog, request, name) ?? { code: "no-match", reason, hint };
  }
  switch (target.kind) {
    case "ambiguous":
      return {
        code: "ambiguous",
        reason: `"${request.identifier}" could be ${listed(target.names, "or")}`,
        hint: `Spell the namespace, as in ${target.names[0]}.`,
      };
    case "mixed":
      return {
        code: "ambiguous",
        reason: `${target.name} has both versioned and unversioned definitions`,
        hint: `Add a "version" to ${catalog.shelf(target.name)!.definitions().at(-1)!.source.file}, or remove it.`,
      };
    case "unknown": {
      const name = qualify(request.namespace, request.identifier);
      const spelled = request.namespace === undefined ? undefined : name;
      return unavailable(catalog, request, spelled) ?? unknown(catalog, request, name, previous);
    }
  }
}
