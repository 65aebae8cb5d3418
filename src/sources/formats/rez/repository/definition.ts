import {
  toDefinition,
  type Definition,
  type DefinitionData,
  type VariantData,
} from "../../../../core/model/definition.ts";
import type { Package } from "../../../../core/model/package.ts";
import { NAMESPACE, listedRequest } from "../language/request.ts";
import { mergedByName, nameIn, parseRequirement, requirementText, type Requirement } from "../language/requirement.ts";
import type { Release } from "./release.ts";

export interface RezDefinition extends Definition {
  readonly release: Release;
}

type Lists = Pick<DefinitionData, "requirements" | "constraints" | "conflicts">;

const known = (text: string): Requirement => parseRequirement(text)!;

function withLists<T extends Lists>(part: T, lines: readonly string[]): T {
  for (let i = 0; i < lines.length; i++) {
    const line = lines[i]!;
    if (line[0] === "~") (part.constraints ??= []).push(line.slice(1));
    else if (line[0] === "!") (part.conflicts ??= []).push(line.slice(1));
    else (part.requirements ??= []).push(line);
  }
  return part;
}

/** No package may have two lines about one name, so a line that a variant adds to moves into each variant. */
function withoutOverlaps({ requires, variants }: Release): Pick<Release, "requires" | "variants"> {
  const merged = (lines: readonly string[]): string[] => mergedByName(lines.map(known)).map(requirementText);
  const varying = new Set(variants.flat().map(nameIn));
  const shared = requires.filter((line) => varying.has(nameIn(line)));
  return {
    requires: merged(requires.filter((line) => !shared.includes(line))),
    variants: variants.map((own) => merged([...shared, ...own])),
  };
}

/** A variant is called by its number. */
export function toRezDefinition(name: string, release: Release, registry: string): RezDefinition {
  const { version, description, tools, file } = release;
  const { requires, variants } = release.overlaps ? withoutOverlaps(release) : release;
  const data: DefinitionData = { identifier: name, namespace: NAMESPACE };
  if (version) data.version = version;
  if (description) data.description = description;
  if (tools) data.command = Object.fromEntries(tools.map((tool) => [tool, tool]));
  withLists(data, requires);
  if (variants.length > 0)
    data.variants = variants.map((own, index) => withLists<VariantData>({ identifier: String(index) }, own));
  return Object.assign(toDefinition(data, { registry, file: `${registry}/${file}` }, listedRequest), { release });
}

export function isRez({ definition }: Package): boolean {
  return "release" in definition;
}

export function releaseOf({ definition }: Package): Release {
  return (definition as RezDefinition).release;
}

/** The entries of its variant. Undefined if it has none. */
export function variantOf(one: Package): readonly string[] | undefined {
  return one.variant && releaseOf(one).variants[Number(one.variant.identifier)];
}

/** As rez sees them: in the order in which they are written, and merged. */
export function requirementsOf(one: Package): Requirement[] {
  return mergedByName([...releaseOf(one).requires, ...(variantOf(one) ?? [])].map(known));
}
