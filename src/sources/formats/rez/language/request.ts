// rez's requests as the solver knows them, and ours as rez would put them.
import type { Request } from "../../../../core/model/request.ts";
import { WizError } from "../../../../support/errors.ts";
import { ANY, complement, holds, intersection, parseRange, type Range } from "./range.ts";
import { admitted, nameIn, parseRequirement, type Requirement } from "./requirement.ts";

export const NAMESPACE = "rez";
export const NAME_PREFIX = `${NAMESPACE}::`;

interface RezRequest extends Request {
  /** In rez's own grammar. Most are never matched, so it is parsed only when it is needed. */
  readonly written: string;
}

const NO_SPECIFIERS: Request["specifiers"] = [];

/** What our ids and the picker add to rez's grammar: the namespace, and a variant by its number. */
const ADDITIONS = /^([~!]?)(?:rez::)?([\w.]+)(?:\[(\d+)\])?/;

const requests = new Map<string, RezRequest>();

function toRequest(text: string, written: string, variant: string | undefined): RezRequest {
  const request: RezRequest = {
    text,
    namespace: NAMESPACE,
    identifier: nameIn(written),
    variant,
    specifiers: NO_SPECIFIERS,
    prerelease: false,
    accepts: (version) => holds(admitted(parseRequirement(written)!), version),
    optional: written[0] === "~" || written[0] === "!",
    written,
  };
  requests.set(text, request);
  return request;
}

/** The same object for the same text. Undefined if it is malformed. */
export function rezRequest(text: string): Request | undefined {
  const found = requests.get(text);
  if (found) return found;
  const [, mark, , variant] = ADDITIONS.exec(text) ?? [];
  const written = text.replace(ADDITIONS, "$1$2");
  return parseRequirement(written) && !(mark && variant) ? toRequest(text, written, variant) : undefined;
}

/** The same, for a line of a package, which has been checked. */
export function listedRequest(text: string): Request {
  return requests.get(text) ?? (text.includes(":") ? rezRequest(text)! : toRequest(text, text, undefined));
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
  if ("written" in request) return parseRequirement((request as RezRequest).written);
  if (request.accepts) return undefined;
  const asRez = rezRequest(request.text) as RezRequest | undefined;
  if (asRez) return parseRequirement(asRez.written);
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
