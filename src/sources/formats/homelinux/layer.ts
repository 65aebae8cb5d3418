import { toDefinition, type Definition, type DefinitionData } from "../../../core/model/definition.ts";
import { groupBy, memoryLayer, type Layer } from "../../../core/model/layer.ts";
import type { Request } from "../../../core/model/request.ts";
import type { Dependency } from "./dependency.ts";
import { filterText, type Filter } from "./filter.ts";
import { evaluate, type Flags } from "./flags.ts";
import type { Edition, Recipe } from "./recipe.ts";
import type { RecipeTree } from "./tree.ts";
import { highestFirst } from "./version.ts";

/** What the planner has settled before a solve. */
export interface Circumstances {
  flags(recipe: Recipe, instance: string, edition: Edition): Flags;
  /** If so, its dependencies do not matter. */
  onHost(recipe: Recipe, instance: string, edition: Edition): boolean;
  /** For a name that has no recipe. */
  hostHas(name: string): boolean;
  /** Of several slots or providers, the one with the highest rank is tried first. */
  rank(instance: string): number;
}

interface Target {
  readonly recipe: Recipe;
  readonly instance: string;
  readonly versions: readonly string[];
}

export function requestFor(identifier: string, text: string, accepts: (version: string) => boolean): Request {
  return { text, namespace: "", identifier, variant: undefined, specifiers: [], prerelease: true, accepts };
}

export function activeDependencies(dependencies: readonly Dependency[], flags: Flags): Dependency[] {
  return dependencies.filter(({ condition }) => evaluate(condition, flags) === "on");
}

/**
 * Recipes as the solver sees them. Each slot is a name of its own, so that slots coexist. Where several slots or
 * providers could meet a dependency, a made-up package stands between, with a variant for each.
 */
export class RecipeLayer {
  /** The recipe behind each name that is not made up. */
  readonly recipes = new Map<string, Recipe>();
  private readonly definitions: Definition[] = [];
  private readonly requests = new Map<string, Request>();
  private readonly unmet = new Set<Request>();

  constructor(
    private readonly tree: RecipeTree,
    private readonly circumstances: Circumstances,
    /** Leaves out the dependencies that nothing can meet, in place of ruling out the versions that have them. */
    private readonly lenient: boolean,
  ) {}

  /** Whether no version of any recipe can meet it. */
  isUnmet(request: Request): boolean {
    return this.unmet.has(request);
  }

  /** Holds all that the requests made so far can reach. */
  layer(): Layer {
    const scheme = { prefer: highestFirst, isPrerelease: () => false };
    return memoryLayer(this.tree.folders.join(":"), this.definitions, scheme);
  }

  /** Undefined for what has no recipe and is on the host. `first` is an instance to try before all others. */
  request({ name, filter }: Dependency, first?: string): Request | undefined {
    const targets = this.targets(name, filter);
    targets.sort((a, b) => Number(b.instance === first) - Number(a.instance === first));
    if (targets.length === 1) return this.toRequest(targets[0]!, filter);
    if (targets.length === 0 && this.circumstances.hostHas(name)) return undefined;
    const text = `${name} ${filterText(filter)}`.trim();
    if (targets.length === 0) {
      const request = this.remember(requestFor(name, text, () => false));
      this.unmet.add(request);
      return request;
    }
    const identifier = `any ${text}`;
    if (!this.requests.has(identifier)) {
      this.remember(requestFor(identifier, identifier, () => true));
      const variants = targets.map((t) => ({ identifier: t.instance, requirements: [this.toRequest(t, filter).text] }));
      this.define({ identifier, variants }, targets[0]!.recipe);
    }
    return this.requests.get(identifier);
  }

  private targets(name: string, filter: Filter): Target[] {
    const named = this.tree.lookUp(name);
    if (named.length > 1) return [];
    const targets = [...new Set([...named, ...this.tree.providersOf(name)])].flatMap((found) => {
      const recipe = this.tree.recipe(found);
      const slots = groupBy(recipe.versions(filter), (version) => recipe.instance(version));
      return Array.from(slots, ([instance, versions]) => ({ recipe, instance, versions }));
    });
    return targets.sort((a, b) => this.circumstances.rank(b.instance) - this.circumstances.rank(a.instance));
  }

  private remember(request: Request): Request {
    if (!this.requests.has(request.text)) this.requests.set(request.text, request);
    return this.requests.get(request.text)!;
  }

  private matcher({ instance, versions }: Target, filter: Filter): Request {
    const accepted = new Set(versions);
    const text = `${instance} ${filterText(filter.filter((term) => !term.text.startsWith(":")))}`.trim();
    return this.remember(requestFor(instance, text, (version) => accepted.has(version)));
  }

  private toRequest(target: Target, filter: Filter): Request {
    const request = this.matcher(target, filter);
    this.add(target.recipe, target.instance);
    return request;
  }

  private add(recipe: Recipe, instance: string): void {
    if (this.recipes.has(instance)) return;
    this.recipes.set(instance, recipe);
    const own = recipe.versions().filter((version) => recipe.instance(version) === instance);
    const links = new Map<Edition, Pick<DefinitionData, "requirements" | "conflicts">>();
    for (const version of own) {
      const edition = recipe.edition(version);
      if (!links.has(edition)) links.set(edition, this.linksOf(recipe, instance, edition));
      this.define({ identifier: instance, version, ...links.get(edition) }, recipe);
    }
  }

  private linksOf(
    recipe: Recipe,
    instance: string,
    edition: Edition,
  ): { requirements?: string[]; conflicts?: string[] } {
    if (this.circumstances.onHost(recipe, instance, edition)) return {};
    const flags = this.circumstances.flags(recipe, instance, edition);
    const requirements = activeDependencies(edition.dependencies, flags).flatMap((dependency) => {
      const request = this.request(dependency);
      return !request || (this.lenient && this.isUnmet(request)) ? [] : request.text;
    });
    const conflicts = activeDependencies(edition.conflicts, flags).flatMap(({ name, filter }) =>
      this.targets(name, filter)
        .filter((target) => target.instance !== instance)
        .map((target) => this.matcher(target, filter).text),
    );
    return { requirements: [...new Set(requirements)], conflicts: [...new Set(conflicts)] };
  }

  private define(data: DefinitionData, recipe: Recipe): void {
    const source = { registry: recipe.folder, file: recipe.files[0]! };
    this.definitions.push(toDefinition(data, source, (text) => this.requests.get(text)!));
  }
}
