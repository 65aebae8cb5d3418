import { byCodePoint } from "../../../support/text/order.ts";

export const SCHEMES = ["version", "version-semver", "version-date", "version-string"] as const;

export type Scheme = (typeof SCHEMES)[number];

/** A version with its port-version. */
export interface Revision {
  readonly text: string;
  readonly port: number;
}

const NUMBER = String.raw`(?:0|[1-9]\d*)`;
const TAGS = String.raw`(?:-([\dA-Za-z-]+(?:\.[\dA-Za-z-]+)*))?(?:\+[\dA-Za-z-]+(?:\.[\dA-Za-z-]+)*)?`;

const FORMS: Record<Scheme, RegExp> = {
  version: new RegExp(String.raw`^(${NUMBER}(?:\.${NUMBER})*)${TAGS}$`),
  "version-semver": new RegExp(String.raw`^(${NUMBER}(?:\.${NUMBER}){2})${TAGS}$`),
  "version-date": new RegExp(String.raw`^\d{4}-\d\d-\d\d(?:\.${NUMBER})*$`),
  "version-string": /^[^#]+$/,
};

export const EXAMPLES: Record<Scheme, string> = {
  version: "1.2 or 1.2.3-rc1",
  "version-semver": "1.2.3 or 1.2.3-rc1",
  "version-date": "2024-01-31 or 2024-01-31.2",
  "version-string": "lts_2020",
};

export function fitsScheme(scheme: Scheme, text: string): boolean {
  return FORMS[scheme].test(text);
}

/** Reads `TEXT` or `TEXT#N`. */
export function parseRevision(written: string): Revision | undefined {
  const match = /^([^#]+)(?:#(\d{1,9}))?$/.exec(written);
  return match ? { text: match[1]!, port: Number(match[2] ?? 0) } : undefined;
}

export function writeRevision({ text, port }: Revision): string {
  return port > 0 ? `${text}#${port}` : text;
}

/** Numbers come before words, and a prefix before what it starts. */
function compareDotted(a: string, b: string): number {
  const [left, right] = [a.split("."), b.split(".")];
  for (let i = 0; i < Math.min(left.length, right.length); i++) {
    const [x, y] = [left[i]!, right[i]!];
    const [xIsNumber, yIsNumber] = [/^\d+$/.test(x), /^\d+$/.test(y)];
    if (xIsNumber !== yIsNumber) return xIsNumber ? -1 : 1;
    const order = xIsNumber ? Number(BigInt(x) - BigInt(y)) : byCodePoint(x, y);
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

function compareTexts(scheme: Scheme, a: string, b: string): number | undefined {
  if (a === b) return 0;
  if (scheme === "version-string") return undefined;
  if (scheme === "version-date")
    return fitsScheme(scheme, a) && fitsScheme(scheme, b) ? compareDotted(a, b) : undefined;
  const [left, right] = [FORMS.version.exec(a), FORMS.version.exec(b)];
  if (!left || !right) return undefined;
  const [leftTag, rightTag] = [left[2], right[2]];
  const byTag = leftTag && rightTag ? compareDotted(leftTag, rightTag) : Number(!leftTag) - Number(!rightTag);
  return compareDotted(left[1]!, right[1]!) || byTag;
}

/** Negative if `a` is older. Undefined if the scheme cannot order the two. */
export function compareRevisions(scheme: Scheme, a: Revision, b: Revision): number | undefined {
  const order = compareTexts(scheme, a.text, b.text);
  return order === 0 ? a.port - b.port : order;
}
