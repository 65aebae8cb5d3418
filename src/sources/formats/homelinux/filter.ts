import { compareVersions } from "./version.ts";

/** A fault in a filter, a condition or a dependency. The caller knows where the text stands. */
export class SyntaxFault extends Error {}

export interface Term {
  readonly text: string;
  test(version: string, slot: string): boolean;
}

/** All of its terms must hold. */
export type Filter = readonly Term[];

const POSIX_CLASSES: Record<string, string> = {
  digit: "0-9",
  alpha: "A-Za-z",
  alnum: "A-Za-z0-9",
  lower: "a-z",
  upper: "A-Z",
  xdigit: "0-9A-Fa-f",
  space: "\\s",
};

const ORDERS: Record<string, (order: number) => boolean> = {
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

const TERM = /^(?:~\s*(\S+)|(?:(<=|>=|==|!=|[<>=!:])\s*|(?=\d))([\w.+*-]+))[\s,]*/;

/** A POSIX extended expression, as JavaScript spells it. */
export function toRegExp(source: string): RegExp {
  try {
    return new RegExp(source.replace(/\[:(\w+):\]/g, (all, name: string) => POSIX_CLASSES[name] ?? all));
  } catch {
    throw new SyntaxFault(`"${source}" is not a regular expression`);
  }
}

function withLiteralDots(source: string): string {
  return source.replace(/\\.|\./g, (token) => (token === "." ? "\\." : token));
}

/** In filters and slots, an expression matches from the start, and its dots are literal. */
export function versionPattern(source: string): RegExp {
  toRegExp(source);
  return toRegExp(`^(?:${withLiteralDots(source)})`);
}

function toTest(operator: string, value: string): Term["test"] {
  if (operator === ":") return (_, slot) => slot === value;
  const holds = ORDERS[operator];
  if (holds) return (version) => holds(compareVersions(version, value));
  const equals = (version: string): boolean =>
    value.endsWith(".*") ? `${version}.`.startsWith(value.slice(0, -1)) : compareVersions(version, value) === 0;
  return (version) => equals(version) !== operator.startsWith("!");
}

/** The term at the start of a text, and what follows it. A bare version means that version. */
export function readTerm(text: string): { term: Term; rest: string } | undefined {
  const match = TERM.exec(text);
  if (!match) return undefined;
  const [all, source, operator = "=", value] = match;
  const rest = text.slice(all.length);
  if (source === undefined) return { term: { text: operator + value!, test: toTest(operator, value!) }, rest };
  const pattern = versionPattern(source);
  return { term: { text: `~${source}`, test: (version) => pattern.test(version) }, rest };
}

export function parseFilter(text: string): Filter {
  const terms: Term[] = [];
  for (let rest = text.trim(); rest !== "";) {
    const read = readTerm(rest);
    if (!read) throw new SyntaxFault(`expected one of < <= > >= = ! ~ : and a value at "${rest}"`);
    terms.push(read.term);
    rest = read.rest;
  }
  return terms;
}

export function passes(filter: Filter, version: string, slot: string): boolean {
  return filter.every((term) => term.test(version, slot));
}

export function filterText(filter: Filter): string {
  return filter.map(({ text }) => text).join(" ");
}
