import { byCodePoint } from "../../../support/text/order.ts";
import { parseDependencies, type Dependency } from "./dependency.ts";
import { parseFilter, passes, versionPattern, type Filter } from "./filter.ts";
import { askedState, parseCondition, type FlagState, type Flags, type SignedFlag } from "./flags.ts";
import { mergeRecipes } from "./merge.ts";
import type { RecipeData } from "./recipe-data.ts";
import { highestFirst } from "./version.ts";

export const NO_SLOT = "0";

/** A recipe with the `vspecific` entries of some version. Versions with the same entries share one. */
export interface Edition {
  readonly data: RecipeData;
  readonly dependencies: readonly Dependency[];
  readonly conflicts: readonly Dependency[];
  /** The flags that it declares or tests, before anyone sets them. */
  readonly defaults: Flags;
  /** The flags that those `vspecific` entries set. */
  readonly ownFlags: readonly SignedFlag[];
}

/** What there can be only one of in a plan: the name, with the slot if it has one. */
export function instanceName(name: string, slot: string): string {
  return slot === NO_SLOT ? name : `${name}:${slot}`;
}

export function inByteOrder<T>(table: Readonly<Record<string, T>> | undefined): [string, T][] {
  return Object.entries(table ?? {}).sort(([a], [b]) => byCodePoint(a, b));
}

/** Real recipes have entries here that are no flags. */
export function declaredFlags(use: readonly string[] = []): SignedFlag[] {
  return use.flatMap((word) => {
    const [, sign, name] = /^([+-]?)(\w[\w+.-]*)$/.exec(word.trim()) ?? [];
    return name ? [{ sign: sign!, name }] : [];
  });
}

export function testedFlags(data: RecipeData): string[] {
  const conditions = [
    ...Object.keys(data.configure ?? {}).map(parseCondition),
    ...(data.deps ?? []).flatMap(parseDependencies).map(({ condition }) => condition),
  ];
  return conditions.flat().map(({ name }) => name);
}

function toEdition(base: RecipeData, parts: readonly RecipeData[]): Edition {
  const data = mergeRecipes([base, ...parts]);
  const defaults = new Map<string, FlagState>(testedFlags(data).map((name) => [name, "auto"]));
  for (const flag of declaredFlags(data.use)) {
    defaults.set(flag.name, flag.sign ? askedState(flag) : (defaults.get(flag.name) ?? "auto"));
  }
  return {
    data,
    dependencies: (data.deps ?? []).flatMap(parseDependencies),
    conflicts: [...(data.conflict ?? []), ...(data.conflicts ?? [])].flatMap(parseDependencies),
    defaults,
    ownFlags: parts.flatMap(({ use }) => declaredFlags(use)).filter(({ sign }) => sign),
  };
}

function slotRule([slot, rule]: [string, string]): (version: string) => string | undefined {
  if (slot === "~") {
    const pattern = versionPattern(rule);
    return (version) => pattern.exec(version)?.[1] || undefined;
  }
  const filter = parseFilter(rule);
  return (version) => (passes(filter, version, NO_SLOT) ? slot : undefined);
}

/** A recipe merged with its ancestors and the user's overrides. */
export class Recipe {
  /** Each version with its slot, highest first. */
  readonly slots: ReadonlyMap<string, string>;
  /** What holds for a version that no `vspecific` entry matches. */
  readonly common: Edition;
  private readonly specific: readonly (readonly [Filter, RecipeData])[];
  private readonly editions = new Map<string, Edition>();

  constructor(
    /** `CATEGORY/NAME`. */
    readonly name: string,
    /** The recipe folder that holds it. */
    readonly folder: string,
    /** Its own file, then those of its ancestors. */
    readonly files: readonly string[],
    readonly data: RecipeData,
    /** The flags that the user's overrides set. */
    readonly overriddenFlags: readonly SignedFlag[],
  ) {
    const rules = inByteOrder(data.slots).map(slotRule);
    const slotOf = (version: string): string => rules.map((rule) => rule(version)).find(Boolean) ?? NO_SLOT;
    this.slots = new Map([...(data.versions ?? [])].sort(highestFirst).map((version) => [version, slotOf(version)]));
    this.specific = inByteOrder(data.vspecific).map(([filter, part]) => [parseFilter(filter), part]);
    this.editions.set("", (this.common = toEdition(data, [])));
  }

  /** Highest first. */
  versions(filter: Filter = []): string[] {
    return [...this.slots].filter(([version, slot]) => passes(filter, version, slot)).map(([version]) => version);
  }

  edition(version: string): Edition {
    const slot = this.slots.get(version)!;
    const positions = [...this.specific.keys()].filter((i) => passes(this.specific[i]![0], version, slot));
    let edition = this.editions.get(positions.join());
    if (!edition) {
      const parts = positions.map((i) => this.specific[i]![1]);
      this.editions.set(positions.join(), (edition = toEdition(this.data, parts)));
    }
    return edition;
  }

  instance(version: string): string {
    return instanceName(this.name, this.slots.get(version)!);
  }
}
