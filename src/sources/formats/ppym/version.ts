import type * as Semver from "semver";
import type { VersionScheme } from "../../../core/model/summary.ts";
import { requireLate } from "../../../support/installation.ts";
import { byCodePoint } from "../../../support/text/order.ts";

export interface Version {
  readonly numbers: readonly [number, number, number];
  /** Empty where it has none. */
  readonly prerelease: string;
  readonly build: string;
  /** A version that `semver` reads, and ranks as ppym ranks this one. It has no build tag. */
  readonly translated: string;
}

const MAX_LENGTH = 100;
const TAG = String.raw`[\w-]+(?:\.[\w-]+)*`;
const VERSION = new RegExp(String.raw`^(\d{1,15}(?:\.\d{1,15}){0,2})(?:-(${TAG}))?(?:\+(${TAG}))?$`);

let library: typeof Semver | undefined;

/** Loaded on first use, since the other formats do without it. */
export function semver(): typeof Semver {
  return (library ??= requireLate("semver") as typeof Semver);
}

/** SemVer has no "_" and no leading zeros. In hexadecimal, any word is valid and keeps its order. */
function translateTag(tag: string): string {
  const translate = (word: string): string =>
    /^\d+$/.test(word) ? String(BigInt(word)) : `x${Buffer.from(word).toString("hex")}`;
  return tag.split(".").map(translate).join(".");
}

/** Reads any SemVer, and ppym's shorter forms such as `1.2`. */
export function parseVersion(text: string): Version | undefined {
  const [, dotted, prerelease = "", build = ""] = (text.length <= MAX_LENGTH && VERSION.exec(text)) || [];
  if (dotted === undefined) return undefined;
  const [major = 0, minor = 0, patch = 0] = dotted.split(".").map(Number);
  const translated = `${major}.${minor}.${patch}${prerelease && `-${translateTag(prerelease)}`}`;
  return { numbers: [major, minor, patch], prerelease, build, translated };
}

export function writeVersion({ numbers, prerelease, build }: Version): string {
  return `${numbers.join(".")}${prerelease && `-${prerelease}`}${build && `+${build}`}`;
}

/** The highest match wins, even if it is a pre-release. */
export const PPYM_VERSIONS: VersionScheme = {
  prefer(a, b) {
    const [left, right] = [parseVersion(a), parseVersion(b)];
    if (!left || !right) return Number(!left) - Number(!right) || byCodePoint(b, a);
    return semver().compare(right.translated, left.translated) || byCodePoint(right.build, left.build);
  },
  isPrerelease: () => false,
};
