import { explain } from "@renovatebot/pep440/lib/version.js";

/** A PEP 440 version. */
export interface Version {
  /** The normal form. */
  readonly text: string;
  readonly epoch: number;
  readonly release: readonly number[];
  readonly pre: readonly [kind: string, number: number] | null;
  readonly post: number | null;
  readonly dev: number | null;
  readonly local: string | null;
}

const PLAIN = /^(?:0|[1-9]\d{0,14})(?:\.(?:0|[1-9]\d{0,14}))*$/;
const MAX_LENGTH = 128;

export function parseVersion(text: string): Version | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  if (PLAIN.test(text)) {
    return { text, epoch: 0, release: text.split(".").map(Number), pre: null, post: null, dev: null, local: null };
  }
  // The library's declared types do not describe what `explain` returns.
  const parts = explain(text.trim()) as unknown as (Omit<Version, "text"> & { public: string }) | null;
  if (!parts?.release.every(Number.isSafeInteger)) return undefined;
  // The library reads a label such as the commit `1e5` as a number, so take it from the text.
  const label = text.trim().split("+")[1]?.toLowerCase();
  const local = label?.replace(/[-_]/g, ".").replace(/\b0+(?=\d+\b)/g, "") ?? null;
  return { ...parts, local, text: local === null ? parts.public : `${parts.public}+${local}` };
}

export function isPrerelease(version: Version): boolean {
  return version.pre !== null || version.dev !== null;
}

// A key is text that sorts as its version does. An index stores keys, so that matching a specifier is a
// binary search that parses no version. A key's parts: epoch and release, pre, post, dev, local.

/** Sorts after any continuation of a key. */
export const KEY_END = "\xff";

function digitsKey(digits: string): string {
  return String.fromCharCode(64 + digits.length) + digits;
}

/** Sorts before every version of this release, development versions included. */
export function releaseKey(epoch: number, release: readonly number[]): string {
  let length = release.length;
  while (length > 0 && release[length - 1] === 0) length--;
  let key = digitsKey(String(epoch));
  for (let i = 0; i < length; i++) key += digitsKey(String(release[i]));
  return `${key}.`;
}

/** The start of the keys of a version and its post-releases. */
export function stageKey({ epoch, release, pre, post, dev }: Version): string {
  const stage = pre ? `1${pre[0][0]}${digitsKey(String(pre[1]))}` : dev !== null && post === null ? "0" : "2";
  return releaseKey(epoch, release) + stage;
}

/** The start of the keys of a version with any local label. */
export function publicKey(version: Version): string {
  const post = version.post === null ? "0" : `1${digitsKey(String(version.post))}`;
  const dev = version.dev === null ? "1" : `0${digitsKey(String(version.dev))}`;
  return stageKey(version) + post + dev;
}

export function versionKey(version: Version): string {
  if (version.local === null) return publicKey(version);
  const parts = version.local.split(".").map((part) => (/^\d+$/.test(part) ? `2${digitsKey(part)}` : `1${part} `));
  return publicKey(version) + parts.join("");
}

/** The key of a version's text: empty, and so the lowest, if there is none or it is not PEP 440. */
export function keyOf(text: string | undefined): string {
  const version = text === undefined ? undefined : parseVersion(text);
  return version ? versionKey(version) : "";
}
