/** As the source of a regular expression. */
export const VERSION = String.raw`\w+(?:[.-]\w+)*`;

const WHOLE_VERSION = new RegExp(`^${VERSION}$`);
const RUN = /\d+|\D+/g;

/** Sorts after every key. */
export const NO_LIMIT = "~";

export function isVersion(text: string): boolean {
  return WHOLE_VERSION.test(text);
}

// The marks sort below every character of a version: the end of a token, then text, then a number.
function runKey(run: string): string {
  if (run[0]! > "9") return `!${run}`;
  if (run[0] !== "0") return `#${String.fromCharCode(64 + run.length)}${run}1`;
  const digits = run.replace(/^0+/, "");
  return `#${String.fromCharCode(64 + digits.length)}${digits}${run}`;
}

const tokenKeys = new Map<string, string>();
const keys = new Map<string, string>();

/** Text that sorts as a rez version does. No version at all has the lowest. */
export function versionKey(version: string): string {
  const known = keys.get(version);
  if (known !== undefined) return known;
  const tokens = version.replaceAll("-", ".").split(".");
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i]!;
    let key = tokenKeys.get(token);
    if (key === undefined) tokenKeys.set(token, (key = token.replace(RUN, runKey)));
    tokens[i] = key;
  }
  const key = tokens.join(" ");
  keys.set(version, key);
  return key;
}

/** For a sort that puts the highest first. */
export function byNewest(a: string, b: string): number {
  const left = versionKey(a);
  const right = versionKey(b);
  return left > right ? -1 : left < right ? 1 : 0;
}
