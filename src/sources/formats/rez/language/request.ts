// rez's requests as the solver knows them, and ours as rez would put them.
import type { Request } from "../../../../core/model/request.ts";
import { WizError } from "../../../../support/errors.ts";
import { ANY, complement, holds, intersection, parseRange, type Range } from "./range.ts";
import { admitted, parseRequirement, type Requirement } from "./requirement.ts";

export const NAMESPACE = "rez";
export const NAME_PREFIX = `${NAMESPACE}::`;

interface RezRequest extends Request {
  readonly requirement: Requirement;
}

const NO_SPECIFIERS: Request["specifiers"] = [];

/** What our ids and the picker add to rez's grammar: the namespace, and a variant by its number. */
const ADDITIONS = /^([~!]?)(?:rez::)?([\w.]+)(?:\[(\d+)\])?/;

const requests = new Map<string, RezRequest>();

/** The same object for the same text. Undefined if it is malformed. */
export function rezRequest(text: string): Request | undefined {
  let found = requests.get(text);
  if (found) return found;
  const additions = text.includes(":") || text.includes("[") ? ADDITIONS.exec(text) : null;
  const requirement = parseRequirement(additions ? text.replace(ADDITIONS, "$1$2") : text);
  if (!requirement || (requirement.mark && additions?.[3])) return undefined;
  found = {
    text,
    namespace: NAMESPACE,
    identifier: requirement.name,
    variant: additions?.[3],
    specifiers: NO_SPECIFIERS,
    prerelease: false,
    accepts: (version) => holds(admitted(requirement), version),
    optional: requirement.mark !== "",
    requirement,
  };
  requests.set(text, found);
  return found;
}

export function malformed(text: string): WizError {
  return new WizError(`malformed request: "${text}" has no range of versions that rez would accept`, {
    code: "malformed-request",
    hint: "A rez request looks like maya-2024, 'maya-2023+<2025', maya==2024.2, '~maya-2024' or '!maya'.",
    status: 2,
  });
}

function comparisonRange(operator: string, version: string): Range {
  const range = (text: string): Range => parseRange(text) ?? [];
  const equal = version.endsWith(".*") ? version.slice(0, -2) : `==${version}`;
  if (operator === "!=") return complement(range(equal));
  if (operator === "~=") return intersection(range(`${version}+`), range(version.replace(/\.[^.]*$/, "")));
  return range(operator.startsWith("==") ? equal : operator + version);
}

/** One of ours keeps its comparisons, in rez's order of versions. Undefined if it has a test of its own. */
export function requirementOf(request: Request): Requirement | undefined {
  if ("requirement" in request) return (request as RezRequest).requirement;
  if (request.accepts) return undefined;
  const asRez = rezRequest(request.text) as RezRequest | undefined;
  if (asRez) return asRez.requirement;
  let range = ANY;
  for (const [, operator, version] of request.text.matchAll(/(===|[=!~<>]=|[<>])\s*([^\s,()]+)/g)) {
    range = intersection(range, comparisonRange(operator!, version!));
  }
  return { mark: "", name: request.identifier, separator: "-", range };
}

/** As `requirementOf`, where the name matters more than the range. */
export function nearestRequirement(request: Request): Requirement {
  return requirementOf(request) ?? { mark: "", name: request.identifier, separator: "-", range: ANY };
}
