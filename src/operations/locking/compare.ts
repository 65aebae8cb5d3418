import { compose, ownEnvironment, type Context } from "../../core/environ/compose.ts";
import { contribution, installLocation, type Alias } from "../../core/environ/contribution.ts";
import { scriptOf } from "../../core/environ/script.ts";
import { spelled } from "../../core/environ/spelling.ts";
import type { StartOptions } from "../../core/environ/start.ts";
import { textOf } from "../../core/environ/value.ts";
import type { Package } from "../../core/model/package.ts";
import type { Lock } from "../../sources/lock/lock.ts";
import { byCodePoint } from "../../support/text/order.ts";
import { posixQuoteIfNeeded } from "../../support/text/quote.ts";

/** Null is absence. */
export interface Change {
  readonly name: string;
  readonly from: string | null;
  readonly to: string | null;
}

/** `wiz diff --json` prints this. Each list is sorted by name. */
export interface Difference {
  /** By id. A package has the same id on both sides if only its definition differs. */
  readonly packages: readonly Change[];
  /** The packages that are on both sides are applied in another order. */
  readonly reordered: boolean;
  readonly variables: readonly Change[];
  readonly aliases: readonly Change[];
  /** The variables that only one side removes, with the package that does. Absent if there is none. */
  readonly unset?: readonly Change[];
}

export type Side = Pick<Lock, "packages" | "start"> & Pick<StartOptions, "occasion">;

export function changes(from: ReadonlyMap<string, string>, to: ReadonlyMap<string, string>): Change[] {
  return [...new Set([...from.keys(), ...to.keys()])]
    .filter((name) => from.get(name) !== to.get(name))
    .sort(byCodePoint)
    .map((name) => ({ name, from: from.get(name) ?? null, to: to.get(name) ?? null }));
}

/** Whether the items that two lists share stand in another order. */
export function isReordered(from: readonly string[], to: readonly string[]): boolean {
  const [before, after] = [new Set(from), new Set(to)];
  const shared = [...after].filter((item) => before.has(item));
  return [...before].filter((item) => after.has(item)).some((item, i) => item !== shared[i]);
}

function aliasTexts(aliases: ReadonlyMap<string, Alias>): Map<string, string> {
  const command = ({ words, text }: Alias): string =>
    words?.map((word) => posixQuoteIfNeeded(textOf(word))).join(" ") ?? text;
  return new Map(Array.from(aliases, ([name, alias]) => [name, command(alias)]));
}

/** All of a package that a launch depends on. Where its definition lies counts only through a relative location. */
function substance(one: Package): string {
  const { environ, unset, aliases } = contribution(one);
  const { platform, arch, os } = one.definition.system ?? {};
  const values = Array.from(environ, ([name, value]) => `${name}=${JSON.stringify(spelled(value))}`).sort();
  const commands = Array.from(
    aliases,
    ([name, { words, text }]) => `${name}=${JSON.stringify(words?.map(spelled) ?? text)}`,
  ).sort();
  return JSON.stringify([
    one.id,
    scriptOf(one)?.checksum(one.definition),
    platform,
    arch,
    os,
    textOf(installLocation(one) ?? []),
    values,
    [...unset].sort(),
    commands,
  ]);
}

/** As no caller in particular would get it: `${HOME}` stays as written. */
export function neutralContext({ packages, start, occasion }: Side): Context {
  const identity = (): { HOSTNAME: string } => ({ HOSTNAME: "${HOSTNAME}" });
  return compose(packages, [], {
    mode: "pure",
    caller: {},
    identity,
    initial: start.initial,
    overrides: start.init,
    occasion,
  });
}

export function compare(from: Context, to: Context): Difference {
  const both = <T>(view: (side: Context) => T): [T, T] => [view(from), view(to)];
  const [oldIds, newIds] = both(({ packages }) => new Map(packages.map(({ name, id }) => [name, id])));
  const substances = both(({ packages }) => new Map(packages.map((one) => [one.name, substance(one)])));
  const variables = changes(...both((side) => new Map(Object.entries(ownEnvironment(side)))));
  const removers = both(({ unsetBy }) => new Map(Array.from(unsetBy, ([name, { id }]) => [name, id])));
  const unset = changes(...removers).filter((change) => change.from === null || change.to === null);
  return {
    packages: changes(...substances).map(({ name }) => ({
      name,
      from: oldIds.get(name) ?? null,
      to: newIds.get(name) ?? null,
    })),
    reordered: isReordered([...oldIds.keys()], [...newIds.keys()]),
    variables: variables.filter(({ name }) => name !== "WIZ_CONTEXT"),
    aliases: changes(...both(({ aliases }) => aliasTexts(aliases))),
    ...(unset.length > 0 && { unset }),
  };
}

export function differs({ packages, reordered, variables, aliases }: Difference): boolean {
  return reordered || packages.length + variables.length + aliases.length > 0;
}

/** How two locks differ in what they were made from. */
export function premiseChanges(from: Lock, to: Lock): Change[] {
  const premises = ({
    requests,
    manifests,
    manifestOptions,
    system,
    ignoreImplicit,
    start,
  }: Lock): Map<string, string> =>
    new Map([
      ["requests", JSON.stringify(requests)],
      ["manifests", JSON.stringify(manifests.map(({ file, checksum }) => `${file} (${checksum})`))],
      ["manifest-options", JSON.stringify(Object.entries(manifestOptions).sort())],
      ["system", `${system.platform} ${system.arch}`],
      ["ignore-implicit", String(ignoreImplicit)],
      ["passthrough", JSON.stringify(start.passthrough)],
    ]);
  return changes(premises(from), premises(to));
}
