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
  /** For `===`: the text that the version must have. */
  readonly literal?: string;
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
  if (operator === "===") return { low: "", high: KEY_END, negated, literal: text, prerelease };
  if (!version) return `"${text}" is not a version such as 1.2, 1.2.* or 2.0b1`;

  const equality = operator === "==" || negated;
  if (wildcard && !equality) return `".*" goes with == and != only`;
  if (wildcard && !/^[\d.!]+$/.test(version.text)) return `".*" can follow only numbers`;
  if (version.local !== null && !equality) return `a local version (+${version.local}) goes with == and != only`;
  if (operator === "~=" && version.release.length < 2) return `~= needs at least two numbers, as in ~=${text}.0`;
  const range = wildcard ? prefixRange(version.epoch, version.release) : rangeOf(operator, version);
  return { low: range[0], high: range[1], negated, prerelease };
}

export function satisfies(version: string, specifiers: readonly Specifier[]): boolean {
  const key = keyOf(version);
  return specifiers.every(({ low, high, negated, literal }) =>
    literal === undefined
      ? key !== "" && (key >= low && key < high) !== negated
      : literal.toLowerCase() === version.toLowerCase(),
  );
}
