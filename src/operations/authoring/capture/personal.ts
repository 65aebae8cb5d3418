// What is one user's own in a captured value.
import { literal, template, type Value } from "../../../core/environ/value.ts";

export const ORIGIN = "the capture";

export interface Person {
  /** The home folder, also with its links resolved. */
  readonly homes: readonly string[];
  readonly user: string | undefined;
}

const CREDENTIAL_NAME =
  /(^|_)(TOKEN|SECRET|PASS|PASSWD|PASSPHRASE|CREDENTIALS?|(API|ACCESS|PRIVATE|SECRET|LICEN[CS]E|AUTH)_?KEY)(_|$)|PASSWORD/i;
const CREDENTIAL_VALUE =
  /:\/\/[^/\s:@]+:[^/\s]+@|-----BEGIN [A-Z ]*PRIVATE KEY|\b(gh[pousr]_|github_pat_|glpat-|xox[abp]-|sk-|AKIA|eyJ)[\w-]{16,}|\b(password|token|secret|api[-_]?key)[= ]\S{4,}/i;

export function looksLikeCredential(name: string, text: string): boolean {
  return CREDENTIAL_VALUE.test(text) || (CREDENTIAL_NAME.test(name) && text.length >= 4 && !text.startsWith("/"));
}

function escaped(text: string): string {
  return text.replace(/[^\w/]/g, (character) => (character < "\x80" ? `\\${character}` : character));
}

export function reference(name: string): Value {
  return template(`\${${name}}`, ORIGIN);
}

/** A whole folder's name at the start of a path, which may follow an option such as -I. */
export function homePattern({ homes }: Person): RegExp | undefined {
  const paths = homes.map((home) => home.replace(/\/+$/, "")).filter((home) => home.startsWith("/"));
  const longestFirst = paths.sort((a, b) => b.length - a.length).map(escaped);
  if (paths.length === 0) return undefined;
  return new RegExp(String.raw`(?<=^|[\s:;,="'(]|(?:^|\s)-\w+|://)(?:${longestFirst.join("|")})(?=$|[/\s:;,"')])`, "g");
}

function userPattern({ user }: Person): RegExp | undefined {
  return user ? new RegExp(`(?<![A-Za-z0-9])${escaped(user)}(?![A-Za-z0-9])`, "g") : undefined;
}

function withVariable(value: Value, pattern: RegExp | undefined, name: string): Value {
  return value.flatMap((part) => {
    if (part.kind !== "text" || !pattern) return [part];
    return part.text.split(pattern).flatMap((text, i) => [...(i > 0 ? reference(name) : []), ...literal(text, ORIGIN)]);
  });
}

export function withHome(text: string, person: Person): Value {
  return withVariable(literal(text, ORIGIN), homePattern(person), "HOME");
}

export function withUser(value: Value, person: Person): Value {
  return withVariable(value, userPattern(person), "USER");
}
