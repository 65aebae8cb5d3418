import { toDefinition, type Definition, type DefinitionData } from "../../../../core/model/definition.ts";
import type { Package } from "../../../../core/model/package.ts";
import type { Request } from "../../../../core/model/request.ts";
import { NAMESPACE, rezRequest } from "../language/request.ts";
import { mergedByName, parseRequirement, requirementText, type Requirement } from "../language/requirement.ts";
import type { Release } from "./release.ts";

export interface RezDefinition extends Definition {
  readonly release: Release;
}

type Lists = Pick<DefinitionData, "requirements" | "constraints" | "conflicts">;

const LIST_FOR = { "": "requirements", "~": "constraints", "!": "conflicts" } as const;

const known = (text: string): Requirement => parseRequirement(text)!;
const request = (text: string): Request => rezRequest(text)!;

function toLists(requirements: readonly Requirement[]): Lists {
  const lists: Lists = {};
  for (const one of mergedByName(requirements)) {
    (lists[LIST_FOR[one.mark]] ??= []).push(requirementText(one).slice(one.mark.length));
  }
  return lists;
}

/** A variant is called by its number. No package has two lines about one name, so one that they share moves into each. */
export function toRezDefinition(name: string, release: Release, registry: string): RezDefinition {
  const { version, description, tools, file } = release;
  const common = release.requires.map(known);
  const variants = release.variants.map((texts) => texts.map(known));
  const varies = (line: Requirement): boolean => variants.some((own) => own.some((other) => other.name === line.name));
  const shared = common.filter(varies);
  const data: DefinitionData = { identifier: name, namespace: NAMESPACE };
  if (version) data.version = version;
  if (description) data.description = description;
  if (tools) data.command = Object.fromEntries(tools.map((tool) => [tool, tool]));
  Object.assign(data, toLists(common.filter((line) => !shared.includes(line))));
  if (variants.length > 0) {
    data.variants = variants.map((own, index) => ({ identifier: String(index), ...toLists([...shared, ...own]) }));
  }
  return Object.assign(toDefinition(data, { registry, file: `${registry}/${file}` }, request), { release });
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
