import { holdsLoosely } from "./loose-version.ts";
import {
  KEY_END,
  isPrerelease,
  keyOf,
  parseVersion,
  publicKey,
  releaseKey,
  stageKey,
  versionKey,
  type Version,
} from "./version.ts";

/** One comparison, as the version keys from `low` up to, and not including, `high`. */
export interface Specifier {
  readonly low: string;
  readonly high: string;
  /** Matches what lies outside the range. */
  readonly negated: boolean;
  /** For `===`, and for what PEP 440 does not allow: the comparison, which goes by text and not by keys. */
  readonly literal?: { readonly operator: string; readonly text: string };
  /** Spells a pre-release, and so asks for one. */
  readonly prerelease: boolean;
}

type Range = readonly [low: string, high: string];

function prefixRange(epoch: number, release: readonly number[]): Range {
  return [releaseKey(epoch, release), releaseKey(epoch, [...release.slice(0, -1), release.at(-1)! + 1])];
}

function rangeOf(operator: string, version: Version): Range {
  const key = publicKey(version);
  switch (operator) {
    case ">=":
      return [key, KEY_END];
    case "<=":
      return ["", key + KEY_END];
    case "<": // Leaves out the version's own pre-releases.
      return ["", isPrerelease(version) ? key : publicKey({ ...version, dev: 0 })];
    case ">": // Leaves out the version's own post-releases.
      return [(version.post === null && version.dev === null ? stageKey(version) : key) + KEY_END, KEY_END];
    case "~=":
      return [key, prefixRange(version.epoch, version.release.slice(0, -1))[1]];
    default:
      return version.local === null ? [key, key + KEY_END] : [versionKey(version), `${versionKey(version)}\0`];
  }
}

/** Returns the specifier, or what is wrong with its version. */
export function makeSpecifier(operator: string, text: string): Specifier | string {
  const wildcard = text.endsWith(".*");
  const version = parseVersion(wildcard ? text.slice(0, -2) : text);
  const negated = operator === "!=";
  const prerelease = !negated && version !== undefined && isPrerelease(version);
  const fits =
    version !== undefined &&
    (operator === "==" || negated ? !wildcard || /^[\d.!]+$/.test(version.text) : !wildcard && version.local === null);
  if (operator === "~=" && !fits) return `~= needs a version such as 1.2 or 2.0b1, not "${text}"`;
  if (operator === "===" || !fits) return { low: "", high: KEY_END, negated, literal: { operator, text }, prerelease };
  if (operator === "~=" && version.release.length < 2) return `~= needs at least two numbers, as in ~=${text}.0`;
  const range = wildcard ? prefixRange(version.epoch, version.release) : rangeOf(operator, version);
  return { low: range[0], high: range[1], negated, prerelease };
}

function holdsByText(version: string, { operator, text }: NonNullable<Specifier["literal"]>): boolean {
  const [own, other] = [version.toLowerCase(), text.toLowerCase()];
  if (operator === "===") return own === other;
  const prefix = /^[=!]=$/.test(operator) && text.endsWith(".*") ? parseVersion(text.slice(0, -2)) : undefined;
  if (!prefix) return holdsLoosely(own, operator, other);
  return `${own.split("+")[0]}.`.startsWith(`${prefix.text}.`) === (operator === "==");
}

export function satisfies(version: string, specifiers: readonly Specifier[]): boolean {
  const key = keyOf(version);
  return specifiers.every(({ low, high, negated, literal }) =>
    literal === undefined ? key !== "" && (key >= low && key < high) !== negated : holdsByText(version, literal),
  );
}
