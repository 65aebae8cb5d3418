import { lowest, type Bits } from "../../core/model/bits.ts";
import type { Catalog } from "../../core/model/catalog.ts";
import { aliasesOf, type Definition, type Variant } from "../../core/model/definition.ts";
import { groupBy } from "../../core/model/layer.ts";
import { packageId } from "../../core/model/package.ts";
import { splitName, type Request } from "../../core/model/request.ts";
import { Shelf } from "../../core/model/shelf.ts";
import { Namespaces } from "../../core/resolve/namespaces.ts";
import { WizError } from "../../support/errors.ts";
import { withChoice, type Choice, type Details, type Entry } from "../state/protocol.ts";

/** Far more than a screen shows. It bounds the work of each keystroke. */
const MAX_DESCRIPTION = 1000;

/** The shortest text that means this name, whatever else is requested, and that no command takes for an option. */
function spell(catalog: Catalog, name: string): string {
  const { namespace, identifier } = splitName(name);
  const unsafe = catalog.namespacesOf(identifier).length > 1 || name.startsWith("-");
  return namespace === "" && unsafe ? `::${name}` : name;
}

export function describe(shelf: Shelf, definition: Definition, variant?: Variant): Details {
  const parts = variant ? [definition, variant] : [definition];
  const texts = (requests: readonly Request[]): string[] => requests.map(({ text }) => text);
  const aliases = variant ? [...new Set(parts.flatMap(({ command }) => Object.keys(command)))] : aliasesOf(definition);
  const variants = definition.variants.map(({ identifier, requirements }) =>
    variant || requirements.length === 0 ? identifier : `${identifier} (${texts(requirements).join(", ")})`,
  );
  const fields: Details["fields"] = [
    ["versions", shelf.versions[0] === "" ? [] : shelf.versions],
    ["variants", variants],
    ["requires", parts.flatMap(({ requirements }) => texts(requirements))],
    ["aliases", aliases],
    ["registry", [definition.source.registry]],
    ["only with", texts(definition.conditions)],
    ["allows", parts.flatMap(({ constraints }) => texts(constraints))],
    ["conflicts", parts.flatMap(({ conflicts }) => texts(conflicts))],
  ];
  return {
    title: packageId(definition, variant),
    description: (definition.description ?? "").slice(0, MAX_DESCRIPTION).replace(/\s+/g, " "),
    fields: fields.filter(([, values]) => values.length > 0),
  };
}

/** The position of the definition that a request without a version tries first. */
function preferred(shelf: Shelf, among: Bits = shelf.all): number {
  return shelf.positionOf(lowest(among & ~shelf.prereleases || among));
}

/** One for each name. */
export function packageEntries(catalog: Catalog): Entry[] {
  const pairs = catalog.layers.flatMap((layer) =>
    [...layer.aliases()].flatMap(([alias, names]) => names.map((name) => ({ alias, name }))),
  );
  const mentioned = groupBy(pairs, ({ name }) => name);
  return catalog.names().flatMap((name): Entry[] => {
    const shelf = catalog.shelf(name);
    if (!shelf) return [];
    const definition = shelf.definition(preferred(shelf));
    const details = describe(shelf, definition);
    const own = aliasesOf(definition);
    // Reading every version is slow, and is needed only where another has an alias of its own.
    const hasMore = mentioned.get(name)?.some(({ alias }) => !own.includes(alias));
    const aliases = hasMore ? [...new Set([...own, ...shelf.definitions().flatMap(aliasesOf)])] : own;
    const row = { label: name, version: definition.version ?? "", aliases, description: details.description };
    return [{ ...row, name, request: spell(catalog, name), details }];
  });
}

/** `==` where it means this version alone. `===` tells 1.0 from 1.0+local. */
function pin(catalog: Catalog, shelf: Shelf, position: number): string | undefined {
  return ["==", "==="]
    .map((operator) => operator + shelf.versions[position])
    .find((specifier) => {
      try {
        return shelf.matching(catalog.request(shelf.name + specifier)) === shelf.candidatesAt(position);
      } catch (error) {
        if (error instanceof WizError) return false;
        throw error;
      }
    });
}

/** The ways to ask for one name: any version, any version of each variant, and each version with each variant. */
export function versionEntries(catalog: Catalog, name: string): Entry[] {
  const shelf = catalog.shelf(name)!;
  const entry = (definition: Definition, specifier: string, variant?: Variant): Entry => {
    const brackets = variant ? `[${variant.identifier}]` : "";
    const requirements = (variant ?? definition).requirements.map(({ text }) => text).join(", ");
    return {
      name,
      request: spell(catalog, name) + brackets + specifier,
      label: `${specifier ? definition.version : "any"} ${brackets}`.trim(),
      version: "",
      aliases: [],
      description: specifier ? requirements && `requires ${requirements}` : "the newest version that fits",
      details: describe(shelf, definition, variant),
    };
  };
  const definitions = shelf.definitions();
  const ofVariant = (identifier: string): Entry => {
    const isIt = (variant: Variant): boolean => variant.identifier === identifier;
    const definition = definitions.find(({ variants }) => variants.some(isIt))!;
    return entry(definition, "", definition.variants.find(isIt));
  };
  const ofVersion = (definition: Definition, position: number): Entry[] => {
    const specifier = definition.version === undefined ? undefined : pin(catalog, shelf, position);
    if (specifier === undefined) return [];
    return [undefined, ...definition.variants].map((variant) => entry(definition, specifier, variant));
  };
  const any = entry(shelf.definition(preferred(shelf)), "");
  return [any, ...shelf.variantNames.map(ofVariant), ...definitions.flatMap(ofVersion)];
}

/** Gives each request its row. One that has none, or shares it, stands for itself, so that none is lost. */
export function initialSelection(catalog: Catalog, texts: readonly string[]): Choice[] {
  const requests = texts.map(catalog.request);
  const namespaces = new Namespaces(catalog, requests, []);
  return requests.reduce((selection: Choice[], request) => {
    const target = namespaces.target(request);
    const hasRow = target instanceof Shelf && !selection.some(({ name }) => name === target.name);
    const compact = request.text.replace(/(\[[^\]]*\])|[\s()]/g, "$1");
    return withChoice(selection, { name: hasRow ? target.name : ` ${compact}`, request: compact });
  }, []);
}
