import { ANY, complement, intersection, isAny, parseRange, rangeText, union, type Range } from "./range.ts";

/** One of rez's requests, wherever it is written. */
export interface Requirement {
  /** `~` is weak and `!` is a conflict. Neither brings a package in. */
  readonly mark: "" | "~" | "!";
  /** That of an ephemeral starts with a dot. */
  readonly name: string;
  readonly separator: string;
  /** As written: for a conflict, the versions that are ruled out. */
  readonly range: Range;
}

const FAMILY = /^\w+(?:\.\w+)*$/;
const NAME_END = /[-@#=<>]/;
const PARTS = /^([~!]?)(\.?\w+(?:\.\w+)*)(?:([-@#])(.*)|([=<>].*))?$/;

/** Far above real use. Longer texts would only make the patterns slow. */
const MAX_LENGTH = 1000;

export function isFamilyName(name: string): boolean {
  return FAMILY.test(name);
}

export function isEphemeral(name: string): boolean {
  return name[0] === ".";
}

/** The name in a text that is known to be well formed. */
export function nameIn(text: string): string {
  const end = text.search(NAME_END);
  return text.slice(text[0] === "~" || text[0] === "!" ? 1 : 0, end < 0 ? text.length : end);
}

const parsed = new Map<string, Requirement | undefined>();
const ranges = new Map<string, Range | undefined>([["", ANY]]);

/** Undefined if it is malformed. */
export function parseRequirement(text: string): Requirement | undefined {
  let found = parsed.get(text);
  if (found) return found;
  const match = text.length <= MAX_LENGTH ? PARTS.exec(text) : null;
  if (!match) return undefined;
  const written = match[4] ?? match[5] ?? "";
  let range = ranges.get(written);
  if (!range) ranges.set(written, (range = parseRange(written)));
  found = range && { mark: match[1] as Requirement["mark"], name: match[2]!, separator: match[3] ?? "-", range };
  parsed.set(text, found);
  return found;
}

/** rez's own spelling. */
export function requirementText({ mark, name, separator, range }: Requirement): string {
  const text = rangeText(range);
  return `${mark}${name}${text === "" || "=<>".includes(text[0]!) ? "" : separator}${text}`;
}

/** The versions that may be present. */
export function admitted({ mark, range }: Requirement): Range {
  return mark === "!" ? complement(range) : range;
}

/** Undefined if the two contradict each other. */
function merged(a: Requirement, b: Requirement): Requirement | undefined {
  if (a.mark === "~" && isAny(a.range)) return b;
  if (b.mark === "~" && isAny(b.range)) return a;
  const range = intersection(admitted(a), admitted(b));
  if (!a.mark || !b.mark) return range.length > 0 ? { ...(a.mark ? b : a), range } : undefined;
  if (a.mark === "~" && b.mark === "~" && range.length > 0) return { ...a, range };
  return { ...a, mark: "!", range: union(complement(admitted(a)), complement(admitted(b))) };
}

/** One for each name, at the place of the first. Those that contradict each other both stay, for the solver to refuse. */
export function mergedByName(requirements: readonly Requirement[]): Requirement[] {
  const list: Requirement[] = [];
  for (let i = 0; i < requirements.length; i++) {
    const next = requirements[i]!;
    let at = 0;
    while (at < list.length && list[at]!.name !== next.name) at++;
    const joined = at < list.length ? merged(list[at]!, next) : undefined;
    if (joined) list[at] = joined;
    else list.push(next);
  }
  return list;
}
