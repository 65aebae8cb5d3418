import { groupBy } from "../../../core/model/layer.ts";
import { userFlags, type Wishes } from "../../../sources/formats/homelinux/choose-flags.ts";
import { placeOf } from "../../../sources/formats/homelinux/dead-end.ts";
import type { Dependency } from "../../../sources/formats/homelinux/dependency.ts";
import { askedState, flagText, type FlagState, type Flags } from "../../../sources/formats/homelinux/flags.ts";
import { WizError, usageError } from "../../../support/errors.ts";
import { didYouMean, listed, nearest } from "../../../support/text/near.ts";
import type { Chosen, Goal, RecipeChoice } from "./select.ts";

/** For each instance, the flags that its dependents ask of it. */
export type Demands = ReadonlyMap<string, Flags>;

interface Demand {
  readonly asker: Chosen;
  readonly dependency: Dependency;
  readonly target: Chosen;
  readonly flag: string;
  readonly state: FlagState;
}

function listDemands({ chosen }: RecipeChoice): Demand[] {
  const demands = [...chosen.values()].flatMap((asker) =>
    asker.links.flatMap(({ dependency, to }) =>
      dependency.flags.map((flag) => {
        const state = flag.sign === "#" ? (asker.flags.get(flag.name) ?? "auto") : askedState(flag);
        return { asker, dependency, target: chosen.get(to)!, flag: flag.name, state };
      }),
    ),
  );
  return demands.filter(({ state, target }) => state !== "auto" && !target.onHost);
}

function describe({ asker, target, flag, state }: Demand): string {
  return `${asker.recipe.name} asks for ${target.instance}[${flagText(flag, state)}]`;
}

export function wishesFor({ use, requests }: Goal, roots: readonly string[], instance: string): Wishes {
  return { everywhere: use, requested: requests.flatMap(({ flags }, i) => (roots[i] === instance ? flags : [])) };
}

export function demandsOf(selection: RecipeChoice): Demands {
  const groups = groupBy(listDemands(selection), ({ target }) => target.instance);
  // Of opposite demands "on" stands in, whatever their order, until `flagWarnings` reports them.
  const onLast = (a: Demand, b: Demand): number => Number(a.state === "on") - Number(b.state === "on");
  return new Map(Array.from(groups, ([to, group]) => [to, new Map(group.sort(onLast).map((d) => [d.flag, d.state]))]));
}

function refuseUnknownFlags({ chosen, roots }: RecipeChoice, requests: readonly Dependency[]): void {
  for (const [position, { flags }] of requests.entries()) {
    const target = chosen.get(roots[position]!)!;
    const unknown = flags.find(({ name }) => !target.flags.has(name));
    if (!unknown) continue;
    const known = [...target.flags.keys()];
    const hint = known.length > 0 ? `Its flags are ${listed(known)}.` : "It has no flags.";
    throw usageError(`${target.instance} has no flag "${unknown.name}"`, hint);
  }
}

function refuseOpposites(demands: readonly Demand[], goal: Goal, { roots }: RecipeChoice): void {
  for (const group of groupBy(demands, ({ target, flag }) => `${target.instance} ${flag}`).values()) {
    const first = group[0]!;
    const rival = group.find(({ state }) => state !== first.state);
    const { target, flag } = first;
    const wishes = wishesFor(goal, roots, target.instance);
    const settled = userFlags(target.recipe, target.edition, goal.tree.config, wishes).has(flag);
    if (!rival || settled || !target.flags.has(flag)) continue;
    const lines = [first, rival].map(
      (each) => `  ${placeOf(each.asker.recipe, each.dependency.text)}: ${describe(each)}`,
    );
    const hint = `Build them one at a time, or decide by adding the request "${target.instance}[+${flag}]".`;
    throw new WizError(`these cannot both hold:\n${lines.join("\n")}`, { code: "unsolvable", hint });
  }
}

function idleFlagWarnings({ chosen }: RecipeChoice, { use }: Goal): string[] {
  const built = [...chosen.values()].filter(({ onHost }) => !onHost);
  const known = built.flatMap(({ recipe }) => [...recipe.common.defaults.keys()]);
  return use
    .filter(({ name }) => name !== "gentoo" && !known.includes(name))
    .map(({ name, sign }) => {
      const holder = built.find(({ flags }) => flags.has(name));
      const hint = holder
        ? `Only some versions of ${holder.recipe.name} have it: request "${holder.instance}[${sign}${name}]".`
        : didYouMean(nearest(name, known));
      return `--use ${sign}${name} changes nothing in this plan. ${hint ?? ""}`.trim();
    });
}

/** Throws for flags that cannot be had, and tells of those that were asked for in vain. */
export function flagWarnings(selection: RecipeChoice, goal: Goal): string[] {
  const demands = listDemands(selection);
  refuseUnknownFlags(selection, goal.requests);
  refuseOpposites(demands, goal, selection);
  const unmet = demands.filter(({ target, flag, state }) => target.flags.get(flag) !== state);
  const reason = ({ target, flag }: Demand): string =>
    target.flags.has(flag) ? `you set ${flagText(flag, target.flags.get(flag)!)}` : "it has no such flag";
  return [...unmet.map((demand) => `${describe(demand)}, but ${reason(demand)}`), ...idleFlagWarnings(selection, goal)];
}
