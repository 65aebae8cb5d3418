// rez's `package_filter`.
import { isRecord } from "../../../../support/data.ts";
import { holds } from "../language/range.ts";
import { admitted, parseRequirement } from "../language/requirement.ts";
import { qualifiedName } from "../repository/release.ts";
import { pythonPattern } from "./host.ts";

/** The time is asked for only by a rule about time. */
export type Rule = (name: string, version: string, timestamp: () => number | undefined) => boolean;

function globPattern(glob: string): RegExp {
  const piece = (text: string): string =>
    text === "*" ? ".*" : text === "?" ? "." : text.length > 1 ? text.replace("[!", "[^") : `\\${text}`;
  return new RegExp(`^${glob.replace(/\[[^\]]+\]|\W/g, piece)}$`);
}

function toRule(written: unknown): Rule {
  const fault = new SyntaxError(
    `${JSON.stringify(written)} is no rule such as glob(*.beta), range(foo-5+) or after(1700000000)`,
  );
  if (typeof written !== "string") throw fault;
  const [, kind = written.includes("*") ? "glob" : "range", text = written] =
    /^([^(]+)\(([^()]+)\)$/.exec(written) ?? [];
  if (kind === "glob" || kind === "regex") {
    const pattern = kind === "glob" ? globPattern(text) : pythonPattern(text);
    return (name, version) => qualifiedName(name, version).search(pattern) === 0;
  }
  const requirement = kind === "range" ? parseRequirement(text) : undefined;
  if (requirement) return (name, version) => name === requirement.name && holds(admitted(requirement), version);
  const [, family, time] = /^(?:(.*):)?(\d+)$/.exec(text) ?? [];
  if (!time || (kind !== "before" && kind !== "after")) throw fault;
  return (name, _, timestamp) => {
    const released = (family ?? name) === name && timestamp();
    return !!released && released > Number(time) === (kind === "after");
  };
}

/** What excludes a package, or undefined if nothing does. Throws a `SyntaxError` for a malformed setting. */
export function toFilter(setting: unknown): Rule | undefined {
  const filters = [setting ?? []].flat().map((filter): Rule => {
    if (!isRecord(filter)) throw new SyntaxError('it must hold "excludes" and "includes"');
    const [excludes, includes] = [filter.excludes, filter.includes].map((rules) => [rules ?? []].flat().map(toRule));
    return (...one) => excludes!.some((rule) => rule(...one)) && !includes!.some((rule) => rule(...one));
  });
  return filters.length > 0 ? (...one) => filters.some((filter) => filter(...one)) : undefined;
}
