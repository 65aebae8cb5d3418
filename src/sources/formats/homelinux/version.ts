import { parseVersion } from "../../../core/model/version.ts";
import { byCodePoint } from "../../../support/text/order.ts";

/** A version reaches file names and shell code, and may come from a web page. */
export function isVersion(text: string): boolean {
  return /^\w[\w.+-]{0,99}$/.test(text);
}

function comparePadded(a: string, b: string, side: "padStart" | "padEnd"): number {
  const width = Math.max(a.length, b.length, 8);
  return byCodePoint(a[side](width, "0"), b[side](width, "0"));
}

function compareParts(a: string, b: string): number {
  const [, aNumber, aRest] = /^(\d*)(.*)/.exec(a)!;
  const [, bNumber, bRest] = /^(\d*)(.*)/.exec(b)!;
  return comparePadded(aNumber!, bNumber!, "padStart") || comparePadded(aRest!, bRest!, "padEnd");
}

/** HomeLinux's order, ascending: 1 < 1.0 < 1.0.5 < 1.0a < 1.9 < 1.10. */
export function compareVersions(a: string, b: string): number {
  const left = a.split(".");
  const right = b.split(".");
  for (let i = 0; i < Math.min(left.length, right.length); i++) {
    const order = left[i] === right[i] ? 0 : compareParts(left[i]!, right[i]!);
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

/** Zero only for the same text, so that 1.01 and 1.1 both stay. */
export function highestFirst(a: string, b: string): number {
  return compareVersions(b, a) || byCodePoint(a, b);
}

/** The nearest PEP 440 version. A letter with no number, as in 1.0.2k, marks a later release and no pre-release. */
export function toPep440(version: string): string {
  const parsed = /\d$/.test(version) ? parseVersion(version) : undefined;
  if (parsed) return parsed.text;
  const [, release = "0", rest] = /^(\d{1,15}(?:\.\d{1,15})*)?(.*)/.exec(version)!;
  const local = rest!.match(/[a-z\d]+/gi)?.join(".");
  return parseVersion(local ? `${release}+${local}` : release)?.text ?? "0";
}
