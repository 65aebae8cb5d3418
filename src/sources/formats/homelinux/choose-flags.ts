import type { Config } from "./config.ts";
import { askedState, evaluate, parseCondition, type FlagState, type Flags, type SignedFlag } from "./flags.ts";
import { declaredFlags, inByteOrder, type Edition, type Recipe } from "./recipe.ts";

/** What the command line says of one package's flags. */
export interface Wishes {
  /** From `--use`, for every package. */
  readonly everywhere: readonly SignedFlag[];
  /** From the brackets of the user's request. */
  readonly requested: readonly SignedFlag[];
}

/** For each placeholder, its text when the condition is on and when it is off. */
const PLACEHOLDERS: Record<string, readonly [string, string]> = {
  enable: ["enable", "disable"],
  disable: ["disable", "enable"],
  with: ["with", "without"],
  without: ["without", "with"],
  ON: ["ON", "OFF"],
  OFF: ["OFF", "ON"],
  yes: ["yes", "no"],
  no: ["no", "yes"],
};

const PLACEHOLDER = new RegExp(String.raw`\$(${Object.keys(PLACEHOLDERS).join("|")})\b`, "g");

function statesOf(flags: readonly SignedFlag[]): [string, FlagState][] {
  return flags.map((flag) => [flag.name, askedState(flag)]);
}

export function userFlags(recipe: Recipe, edition: Edition, config: Config, wishes: Wishes): Flags {
  // A flag that only some versions have is set by naming the package, never by a list for all packages.
  const general = (flags: readonly SignedFlag[]): SignedFlag[] =>
    flags.filter(({ name }) => name === "gentoo" || recipe.common.defaults.has(name));
  const fixed = new Set(edition.ownFlags.map(({ name }) => name));
  return new Map(
    statesOf([
      ...general(config.commonFlags).filter(({ name }) => !fixed.has(name)),
      ...config.flagsOf(recipe.name),
      ...recipe.overriddenFlags,
      ...general(wishes.everywhere),
      ...wishes.requested,
    ]),
  );
}

/** Weakest first: the recipe, `gentooUse`, what the packages that depend on it demand, and the user. */
export function chooseFlags(edition: Edition, demanded: Flags, user: Flags): Flags {
  const gentoo = new Map([...edition.defaults, ...demanded, ...user]).get("gentoo") === "on";
  const likeGentoo = gentoo ? statesOf(declaredFlags(edition.data.gentooUse)) : [];
  const all = [...edition.defaults, ...likeGentoo, ...demanded, ...user];
  return new Map(all.filter(([name]) => edition.defaults.has(name)));
}

/** The shell has yet to expand each. */
export function configureOptions({ data }: Edition, flags: Flags): string[] {
  return inByteOrder(data.configure).flatMap(([condition, options]) => {
    const state = evaluate(parseCondition(condition), flags);
    const fill = (_: string, name: string): string => PLACEHOLDERS[name]![state === "on" ? 0 : 1];
    return state === "auto" ? [] : options.map((option) => option.replace(PLACEHOLDER, fill));
  });
}
