import { firstWhere } from "../../../../core/model/shelf.ts";
import { NO_LIMIT, VERSION, versionKey } from "./version.ts";

/** A place between two versions: just below one, or just above it. */
export interface Cut {
  /** Sorts among the keys of versions. */
  readonly key: string;
  readonly version: string;
  readonly above: boolean;
}

/** Cuts in ascending order. The versions from the first to the second are in it, and so on. */
export type Range = readonly Cut[];

function cut(version: string, above: boolean): Cut {
  return { key: above ? `${versionKey(version)}\0` : versionKey(version), version, above };
}

const START = cut("", false);
const END: Cut = { key: NO_LIMIT, version: "", above: false };

export const ANY: Range = [START, END];

const V = `(${VERSION})`;
const PREFIX = new RegExp(`^${V}$`);
const EXACT = new RegExp(`^==${V}?$`);
const BETWEEN = new RegExp(String.raw`^${V}?\.\.${V}?$`);
const ASCENDING = new RegExp(String.raw`^(?:(>=?)${V}?|${V}?(\+)?)(?:(,)?(<=?)${V}?)?$`);
const DESCENDING = new RegExp(`^(<=?)${V},(>=?)${V}?$`);

function parsePart(text: string): Range | undefined {
  if (text === "") return ANY;
  if (PREFIX.test(text)) return [cut(text, false), cut(`${text}_`, false)];
  let match = ASCENDING.exec(text);
  if (match) {
    const lower = match[2] ?? match[3];
    const upper = match[6];
    if (match[5] && lower === undefined) return undefined;
    return [cut(lower ?? "", match[1] === ">"), upper ? cut(match[7] ?? "", upper === "<=") : END];
  }
  if ((match = EXACT.exec(text))) return [cut(match[1] ?? "", false), cut(match[1] ?? "", true)];
  if ((match = BETWEEN.exec(text))) return [cut(match[1] ?? "", false), cut(match[2] ?? "", true)];
  if ((match = DESCENDING.exec(text)))
    return [cut(match[4] ?? "", match[3] === ">"), cut(match[2]!, match[1] === "<=")];
  return undefined;
}

/** Undefined if it is malformed, or if one of its parts can hold no version. */
export function parseRange(text: string): Range | undefined {
  let whole: Range | undefined;
  const parts = text.split("|");
  for (let i = 0; i < parts.length; i++) {
    const range = parsePart(parts[i]!);
    if (!range || range[0]!.key >= range[1]!.key) return undefined;
    whole = whole ? union(whole, range) : range;
  }
  return whole;
}

function holdsKey(range: Range, key: string): boolean {
  return firstWhere(range.length, (at) => range[at]!.key > key) % 2 === 1;
}

export function holds(range: Range, version: string): boolean {
  return holdsKey(range, versionKey(version));
}

function combined(a: Range, b: Range, test: (inA: boolean, inB: boolean) => boolean): Range {
  const cuts: Cut[] = [];
  for (const next of [...a, ...b].sort((x, y) => (x.key < y.key ? -1 : Number(x.key > y.key)))) {
    if (test(holdsKey(a, next.key), holdsKey(b, next.key)) !== (cuts.length % 2 === 1)) cuts.push(next);
  }
  return cuts;
}

export function union(a: Range, b: Range): Range {
  return combined(a, b, (inA, inB) => inA || inB);
}

export function intersection(a: Range, b: Range): Range {
  return combined(a, b, (inA, inB) => inA && inB);
}

export function complement(range: Range): Range {
  return combined(ANY, range, (inA, inB) => inA && !inB);
}

export function isAny(range: Range): boolean {
  return range[0]?.key === "" && range[1]!.key === NO_LIMIT;
}

function partText(from: Cut, to: Cut): string {
  const lower = from.above ? `>${from.version}` : from.version && `${from.version}+`;
  if (to.key === NO_LIMIT) return lower;
  if (!from.above && to.above) {
    if (to.key === `${from.key}\0`) return `==${from.version}`;
    return from.version ? `${from.version}..${to.version}` : `<=${to.version}`;
  }
  if (!from.above && from.version && to.key === versionKey(`${from.version}_`)) return from.version;
  return `${lower}${to.above ? "<=" : "<"}${to.version}`;
}

/** rez's own spelling, which names the folders of variants. */
export function rangeText(range: Range): string {
  let text = "";
  for (let i = 0; i < range.length; i += 2) text += `${i > 0 ? "|" : ""}${partText(range[i]!, range[i + 1]!)}`;
  return text;
}

/** The lowest version that lies beyond each cut. No token sorts below `A`. */
export function versionsAtCuts(range: Range): string[] {
  return range.map(({ version, above }) => (above ? `${version}${version && "."}A` : version));
}

/** Where a range starts and ends among keys that descend, in pairs. */
export function runsIn(range: Range, keys: readonly string[]): number[] {
  const runs: number[] = [];
  for (let i = range.length - 1; i >= 0; i--) {
    const { key } = range[i]!;
    runs.push(key === NO_LIMIT ? 0 : firstWhere(keys.length, (at) => keys[at]! < key));
  }
  return runs;
}
