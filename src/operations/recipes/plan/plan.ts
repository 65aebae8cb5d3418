import { configureOptions } from "../../../sources/formats/homelinux/choose-flags.ts";
import { placeOf } from "../../../sources/formats/homelinux/dead-end.ts";
import { shortName, type Dependency } from "../../../sources/formats/homelinux/dependency.ts";
import { decidedFlags } from "../../../sources/formats/homelinux/flags.ts";
import { WizError } from "../../../support/errors.ts";
import { sha256 } from "../../../support/text/digest.ts";
import { chooseRecipes, type Chosen, type Goal } from "./select.ts";

/** One package of a plan. */
export interface Job extends Chosen {
  readonly name: string;
  readonly slot: string;
  /** `CATEGORY/NAME/VERSION-HASH`, which is also its prefix within the store. */
  readonly id: string;
  readonly options: readonly string[];
  readonly dependencies: readonly Job[];
}

export interface Plan {
  /** Each after all that it depends on. */
  readonly jobs: readonly Job[];
  readonly warnings: readonly string[];
}

export function digest(data: unknown): string {
  return sha256(JSON.stringify(data)).slice(0, 10);
}

/** All that a job depends on, nearest first. */
export function closureOf(job: Job): Job[] {
  const reached = new Set(job.dependencies);
  for (const each of reached) for (const next of each.dependencies) reached.add(next);
  return [...reached];
}

/** The job itself or one that it depends on, by `NAME`, `CATEGORY/NAME` or either with `:SLOT`. */
export function findDependency(job: Job, text: string): Job | undefined {
  const [name, slot] = text.replace(/^hl\//, "").split(":");
  const isNamed = (other: Job): boolean => [other.name, shortName(other.name)].includes(name!);
  const all = [job, ...closureOf(job)].filter((other) => slot === undefined || other.slot === slot);
  const named = all.filter(isNamed);
  const real = named.find((other) => !other.name.startsWith("virtual/"));
  return real ?? named[0] ?? all.find(({ edition }) => edition.data.provide?.includes(name!));
}

interface Link {
  readonly from: Chosen;
  readonly dependency: Dependency;
}

function cycleError(links: readonly Link[]): WizError {
  const lines = links.map(({ from: { recipe }, dependency: { text } }) => {
    return `  ${placeOf(recipe, text)}: ${recipe.name} needs "${text}"`;
  });
  const optional = links.find(({ dependency }) => dependency.condition.length > 0);
  const flag = optional?.dependency.condition[0];
  const hint = flag
    ? `Break it with a flag: add the request "${optional.from.instance}[${flag.sign === "-" ? "+" : "-"}${flag.name}]".`
    : "Remove one of these dependencies, or let the host provide it.";
  return new WizError(`these recipes need each other in a circle:\n${lines.join("\n")}`, { code: "unsolvable", hint });
}

function toJob(chosen: Chosen, dependencies: readonly Job[]): Job {
  const { recipe, version, edition, flags } = chosen;
  // A program is bound to the very libraries that it was linked with.
  const linked = dependencies.filter(({ onHost }) => !onHost).map(({ id }) => id);
  return {
    ...chosen,
    name: recipe.name,
    slot: recipe.slots.get(version)!,
    id: `${recipe.name}/${version}-${digest([decidedFlags(flags), linked.sort()])}`,
    options: configureOptions(edition, flags),
    dependencies,
  };
}

/** Runs no code of any recipe. Throws a `WizError` that says why, if there is no plan. */
export function makePlan(goal: Goal): Plan {
  const { chosen, roots, warnings } = chooseRecipes(goal);
  const jobs = new Map<string, Job>();
  const visit = (instance: string, path: readonly Link[]): Job => {
    const known = jobs.get(instance);
    if (known) return known;
    const start = path.findIndex(({ from }) => from.instance === instance);
    if (start >= 0) throw cycleError(path.slice(start));
    const from = chosen.get(instance)!;
    const dependencies = from.links.map(({ dependency, to }) => visit(to, [...path, { from, dependency }]));
    jobs.set(instance, toJob(from, [...new Set(dependencies)]));
    return jobs.get(instance)!;
  };
  for (const root of roots) visit(root, []);
  const ordered = [...jobs.values()];
  const remarks = ordered
    .filter(({ onHost }) => !onHost)
    .flatMap(({ name, edition }) => edition.data.warn?.map((text) => `${name}: ${text}`) ?? []);
  return { jobs: ordered, warnings: [...new Set([...warnings, ...remarks])] };
}
