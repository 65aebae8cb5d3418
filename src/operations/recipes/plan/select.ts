import { resolve } from "../../../core/explain/resolve.ts";
import { Catalog } from "../../../core/model/catalog.ts";
import { groupBy } from "../../../core/model/layer.ts";
import type { Request } from "../../../core/model/request.ts";
import type { Solution } from "../../../core/resolve/solution.ts";
import { chooseFlags, userFlags } from "../../../sources/formats/homelinux/choose-flags.ts";
import { whyDead } from "../../../sources/formats/homelinux/dead-end.ts";
import type { Dependency } from "../../../sources/formats/homelinux/dependency.ts";
import type { Flags, SignedFlag } from "../../../sources/formats/homelinux/flags.ts";
import {
  RecipeLayer,
  activeDependencies,
  requestFor,
  type Circumstances,
} from "../../../sources/formats/homelinux/layer.ts";
import type { Edition, Recipe } from "../../../sources/formats/homelinux/recipe.ts";
import type { RecipeTree } from "../../../sources/formats/homelinux/tree.ts";
import { highestFirst } from "../../../sources/formats/homelinux/version.ts";
import { WizError } from "../../../support/errors.ts";
import type { Host } from "../host.ts";
import { demandsOf, flagWarnings, wishesFor, type Demands } from "./dependency-flags.ts";

const MAX_ROUNDS = 50;

export interface Goal {
  readonly tree: RecipeTree;
  readonly host: Host;
  readonly requests: readonly Dependency[];
  /** For every package. */
  readonly use: readonly SignedFlag[];
  /** A dependency keeps a version that is already built. */
  readonly built: readonly { readonly instance: string; readonly version: string }[];
  readonly explain?: boolean | undefined;
}

export interface Chosen {
  readonly recipe: Recipe;
  readonly instance: string;
  readonly version: string;
  readonly edition: Edition;
  readonly flags: Flags;
  readonly requested: boolean;
  readonly onHost: boolean;
  readonly links: readonly { readonly dependency: Dependency; readonly to: string }[];
  /** The dependencies that no recipe can meet. With any, it cannot be built. */
  readonly unmet: readonly Dependency[];
}

export interface RecipeChoice {
  readonly chosen: ReadonlyMap<string, Chosen>;
  /** The instance that meets each request. */
  readonly roots: readonly string[];
}

/** What one solve takes over from the one before. */
interface Assumption {
  readonly roots: readonly string[];
  /** The instances that count as named, so that the host does not stand in for them. */
  readonly named: readonly string[];
  readonly demands: Demands;
}

function circumstancesOf(goal: Goal, { roots, named, demands }: Assumption): Circumstances {
  const { tree, host, built } = goal;
  return {
    flags: (recipe, instance, edition) =>
      chooseFlags(
        edition,
        demands.get(instance) ?? new Map(),
        userFlags(recipe, edition, tree.config, wishesFor(goal, roots, instance)),
      ),
    onHost: (recipe, instance, edition) => !named.includes(instance) && host.provides(recipe.name, edition.data),
    hostHas: (name) => host.provides(name),
    rank: (instance) => (roots.includes(instance) ? 2 : Number(built.some((build) => build.instance === instance))),
  };
}

function solveLayer(goal: Goal, layer: RecipeLayer, requests: Request[], roots: readonly string[]): Solution {
  const prefer = new Map<string, Request>();
  for (const [instance, builds] of groupBy(goal.built, (build) => build.instance)) {
    const versions = builds.map(({ version }) => version).sort(highestFirst);
    const request = requestFor(instance, instance, (version) => versions.includes(version));
    if (!roots.includes(instance)) prefer.set(instance, request);
  }
  return resolve(new Catalog([layer.layer()], undefined), requests, { prefer, explain: goal.explain });
}

/** Passes through the made-up package that stands for a choice of slots or providers. */
function instanceFor(solution: Solution, { identifier }: Request): string {
  return solution.choices.get(identifier)!.package.variant?.identifier ?? identifier;
}

/** For each request, the slots and providers that it admits, highest first. */
function candidatesOf({ tree, requests }: Goal): string[][] {
  return requests.map((request) => {
    const named = tree.lookUp(request.name);
    const recipes = named.length > 1 ? [] : [...named, ...tree.providersOf(request.name)].map((n) => tree.recipe(n));
    const instances = recipes.flatMap((recipe) => recipe.versions(request.filter).map((v) => recipe.instance(v)));
    if (instances.length > 0) return instances;
    const { reason, hint = `The recipes come from ${tree.folders.join(", ")}. Name others with --recipes DIR.` } =
      whyDead(tree, request);
    throw new WizError(reason, { code: named.length === 1 ? "no-match" : "unknown-package", hint });
  });
}

function solveOnce(goal: Goal, assumed: Assumption, lenient: boolean): RecipeChoice {
  const circumstances = circumstancesOf(goal, assumed);
  const layer = new RecipeLayer(goal.tree, circumstances, lenient);
  const requests = goal.requests.map((request, i) => layer.request(request, assumed.roots[i])!);
  const solution = solveLayer(goal, layer, requests, assumed.roots);
  const roots = requests.map((request) => instanceFor(solution, request));
  const chosen = new Map<string, Chosen>();
  for (const { name: instance, definition } of solution.packages) {
    const recipe = layer.recipes.get(instance);
    if (!recipe) continue;
    const version = definition.version!;
    const edition = recipe.edition(version);
    const flags = circumstances.flags(recipe, instance, edition);
    const onHost = circumstances.onHost(recipe, instance, edition);
    const links: Chosen["links"][number][] = [];
    const unmet: Dependency[] = [];
    for (const dependency of activeDependencies(onHost ? [] : edition.dependencies, flags)) {
      const request = layer.request(dependency);
      if (request && layer.isUnmet(request)) unmet.push(dependency);
      else if (request) links.push({ dependency, to: instanceFor(solution, request) });
    }
    const requested = roots.includes(instance);
    chosen.set(instance, { recipe, instance, version, edition, flags, requested, onHost, links, unmet });
  }
  return { chosen, roots };
}

/** Where every solution needs a recipe that is not there, the one that would be chosen shows all that it lacks. */
function solveOrSketch(goal: Goal, assumed: Assumption): RecipeChoice {
  try {
    return solveOnce(goal, assumed, false);
  } catch (error) {
    if (!(error instanceof WizError)) throw error;
    return solveOnce(goal, assumed, true);
  }
}

/** Flags decide dependencies, and dependencies ask for flags, so it solves until nothing changes. */
export function chooseRecipes(goal: Goal): RecipeChoice & { warnings: string[] } {
  const keyOf = (roots: readonly string[], demands: Demands): string =>
    JSON.stringify([roots, Array.from(demands, ([instance, flags]) => [instance, [...flags].sort()]).sort()]);
  const candidates = candidatesOf(goal);
  let roots: readonly string[] = candidates.map(([highest]) => highest!);
  const named = [...roots];
  let demands: Demands = new Map();
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const selection = solveOrSketch(goal, { roots, named, demands });
    // Another slot may have won only because the host provides it, which hides its dependencies.
    const rivals = candidates.filter((_, i) => !named.includes(selection.roots[i]!)).flat();
    named.push(...rivals);
    if (rivals.length > 0) continue;
    const next = demandsOf(selection);
    if (keyOf(selection.roots, next) === keyOf(roots, demands)) {
      return { ...selection, warnings: flagWarnings(selection, goal) };
    }
    roots = selection.roots;
    demands = next;
  }
  const hint = `Set the flags of ${[...demands.keys()].join(", ")} yourself, with --use.`;
  throw new WizError("the flags that these recipes ask of each other never settle", { code: "unsolvable", hint });
}
