import { WizError } from "../../support/errors.ts";
import { makeSpecifier, satisfies, type Specifier } from "./specifier.ts";

/** `[namespace::]name[[variant]] [specifiers]`: a user's request, or an entry in one of a definition's lists. */
export interface Request {
  /** As written. Two requests with the same text must mean the same. */
  readonly text: string;
  /** Undefined for a bare name; empty for `::name`. */
  readonly namespace: string | undefined;
  readonly identifier: string;
  readonly variant: string | undefined;
  readonly specifiers: readonly Specifier[];
  /** Asks for a pre-release. */
  readonly prerelease: boolean;
  /** Stands in for `specifiers` where versions follow rules other than PEP 440. */
  readonly accepts?: (version: string) => boolean;
  /** Brings no package in: it only limits the name, should something else require it. */
  readonly optional?: boolean;
}

export class RequestError extends WizError {
  constructor(
    readonly text: string,
    readonly column: number,
    readonly reason: string,
  ) {
    super(`malformed request: ${reason}\n  ${text}\n  ${" ".repeat(column)}^`, {
      code: "malformed-request",
      hint: 'A request looks like "maya::xmlf[2024] >=1, <2". Quote it if it has spaces, brackets, < or >.',
      status: 2,
    });
  }
}

const NAME_CHARACTER = String.raw`[^\s\x00-\x1f\x7f-\x9f[\]()<>=!~,;:*\\]`;
const NAMESPACE = `(?:${NAME_CHARACTER}+(?:::${NAME_CHARACTER}+)*)?`;
const HEAD = new RegExp(String.raw`^\s*(?:(${NAMESPACE})::)?(${NAME_CHARACTER}*)\s*(?:\[([^[\]]*)(\]?))?\s*`);
const COMPARISON = /\s*(===|[=!~<>]=|[<>])?\s*([^\s,;()<>=]*)\s*/y;
/** pip's `; python_version < "3"`. As in wiz 3.7, it has no effect. */
const MARKER = /^;[^"']*["'].*$/;
const WHOLE_NAME = new RegExp(`^${NAME_CHARACTER}+$`);

/** Whether a request can spell this identifier, or this level of a namespace. */
export function isRequestable(name: string): boolean {
  return WHOLE_NAME.test(name);
}

function parseSpecifiers(text: string, start: number): Specifier[] {
  const specifiers: Specifier[] = [];
  const bracketed = text[start] === "(";
  let at = bracketed ? start + 1 : start;
  for (;;) {
    COMPARISON.lastIndex = at;
    const match = COMPARISON.exec(text)!;
    const operator = match[1];
    const version = match[2]!;
    if (!operator) {
      const example = /^\d/.test(version) ? `, as in ==${version}` : "";
      const column = at + match[0].length - match[0].trimStart().length;
      throw new RequestError(text, column, `expected one of == != >= <= > < ~=${example}`);
    }
    const specifier = version ? makeSpecifier(operator, version) : `expected a version after ${operator}`;
    if (typeof specifier === "string") {
      throw new RequestError(text, at + match[0].trimEnd().length - version.length, specifier);
    }
    specifiers.push(specifier);
    at += match[0].length;
    if (text[at] !== ",") break;
    at++;
  }
  if (text.slice(at).trimEnd() !== (bracketed ? ")" : "")) {
    throw new RequestError(text, at, bracketed ? `expected a comma or a final ")"` : "expected a comma");
  }
  return specifiers;
}

// A large registry repeats a few thousand texts many times each.
const parsed = new Map<string, Request>();

export function parseRequest(text: string): Request {
  const known = parsed.get(text);
  if (known) return known;

  const head = HEAD.exec(text)!;
  const end = head[0].length;
  const semicolon = text.indexOf(";", end);
  const body = MARKER.test(text.slice(semicolon)) ? text.slice(0, semicolon) : text;
  const identifier = head[2]!;
  const variant = head[3]?.trim() || undefined;
  if (!identifier)
    throw new RequestError(
      text,
      head[1] === undefined ? 0 : text.indexOf(`${head[1]}::`) + head[1].length + 2,
      "expected a name",
    );
  if (head[4] === "") throw new RequestError(text, end, 'expected "]"');
  if (text[end] === ":") throw new RequestError(text, end, 'a namespace is a name followed by "::"');

  const specifiers = end < body.length ? parseSpecifiers(body, end) : [];
  const prerelease = specifiers.some((specifier) => specifier.prerelease);
  const request = { text: text.trim(), namespace: head[1], identifier, variant, specifiers, prerelease };
  parsed.set(text, request);
  return request;
}

/** Whether a request admits this version. No version at all is admitted by every request. */
export function admitsVersion(request: Request, version: string | undefined): boolean {
  if (version === undefined) return true;
  return request.accepts ? request.accepts(version) : satisfies(version, request.specifiers);
}

/** `namespace::identifier`, or the identifier alone. This is what "a name" means everywhere else. */
export function qualify(namespace: string | undefined, identifier: string): string {
  return namespace ? `${namespace}::${identifier}` : identifier;
}

export function splitName(name: string): { namespace: string; identifier: string } {
  const at = name.lastIndexOf("::");
  return at < 0
    ? { namespace: "", identifier: name }
    : { namespace: name.slice(0, at), identifier: name.slice(at + 2) };
}
