import { existsSync } from "node:fs";
import { join } from "node:path";
import { groupBy } from "../../../core/model/layer.ts";
import { FileError, WizError } from "../../../support/errors.ts";
import { readJson, validated } from "../../../support/files/json.ts";
import { installedPath } from "../../../support/installation.ts";
import { didYouMean, nearest } from "../../../support/text/near.ts";
import { byCodePoint } from "../../../support/text/order.ts";
import { entriesIn } from "../folder.ts";
import type { Config } from "./config.ts";
import { isFullName, shortName } from "./dependency.ts";
import { own, table } from "./fields.ts";
import { mergeRecipes } from "./merge.ts";
import { recipeData, versionList, type RecipeData } from "./recipe-data.ts";
import { Recipe, declaredFlags } from "./recipe.ts";

const MAX_ANCESTORS = 32;

/** Holds our own `models`, under those of every recipe folder. */
export const BUILT_IN = installedPath("src/sources/formats/homelinux");

function jsonNamesIn(folder: string): string[] {
  return entriesIn(folder).flatMap((file) => (file.endsWith(".json") ? [file.slice(0, -".json".length)] : []));
}

export function readRecipeFile(file: string): RecipeData {
  return validated(readJson(file, { numbersAsText: true }), (value) => recipeData(value, []));
}

export function versionsFile(folder: string): string {
  return join(folder, "db", "versions.json");
}

export function readVersions(folder: string): Record<string, string[]> {
  const file = versionsFile(folder);
  if (!existsSync(file)) return {};
  return validated(readJson(file, { numbersAsText: true }), (value) => table(versionList)(value, []));
}

/** Recipe folders seen as one, where a later folder wins. Reading them runs no code. */
export class RecipeTree {
  private readonly folderOf = new Map<string, string>();
  private readonly byShortName: Map<string, string[]>;
  private readonly recipes = new Map<string, Recipe>();
  private readonly files = new Map<string, RecipeData>();
  private readonly fetched = new Map<string, Record<string, string[]>>();
  private providers: Map<string, { provided: string; name: string }[]> | undefined;

  constructor(
    readonly folders: readonly string[],
    readonly config: Config,
  ) {
    for (const folder of folders) {
      for (const category of entriesIn(join(folder, "db"))) {
        const names = jsonNamesIn(join(folder, "db", category)).map((name) => `${category}/${name}`);
        for (const name of names.filter(isFullName)) this.folderOf.set(name, folder);
      }
    }
    this.byShortName = groupBy(this.names(), shortName);
  }

  names(): string[] {
    return [...this.folderOf.keys()].sort(byCodePoint);
  }

  /** The recipes that a full or short name can mean. A real package goes before the virtual one of its name. */
  lookUp(name: string): string[] {
    if (name.includes("/")) return this.folderOf.has(name) ? [name] : [];
    const all = this.byShortName.get(name) ?? [];
    const real = all.filter((other) => !other.startsWith("virtual/"));
    return real.length > 0 ? real : all;
  }

  /** The recipes that list this name under `provide`. */
  providersOf(name: string): string[] {
    this.providers ??= groupBy(
      this.names().flatMap((other) => this.providedBy(other).map((provided) => ({ provided, name: other }))),
      ({ provided }) => shortName(provided),
    );
    const fits = (provided: string): boolean => provided === name || !provided.includes("/") || !name.includes("/");
    return (this.providers.get(shortName(name)) ?? []).filter(({ provided }) => fits(provided)).map((p) => p.name);
  }

  similarNames(name: string): string | undefined {
    const categories = this.folders.flatMap((top) => entriesIn(join(top, "db")).map((one) => join(top, "db", one)));
    const isMisnamed = (file: string): boolean =>
      file.replace(/\.json\w?(\.txt)?$/i, "") === shortName(name) && !file.endsWith(".json");
    const [misnamed] = categories.flatMap((folder) =>
      entriesIn(folder)
        .filter(isMisnamed)
        .map((file) => join(folder, file)),
    );
    if (misnamed) return `Only a file whose name ends in ".json" is read. Rename ${misnamed}.`;
    const similar = nearest(shortName(name), this.byShortName.keys());
    return didYouMean(similar.flatMap((short) => this.byShortName.get(short)!).slice(0, 4));
  }

  /** A file that a recipe names, from the highest folder that has it. */
  find(path: string): string | undefined {
    return [BUILT_IN, ...this.folders].map((folder) => join(folder, path)).findLast((file) => existsSync(file));
  }

  /** Takes a name that `lookUp` gave. */
  recipe(name: string): Recipe {
    let recipe = this.recipes.get(name);
    if (!recipe) this.recipes.set(name, (recipe = this.load(name, this.folderOf.get(name)!, this.fileOf(name))));
    return recipe;
  }

  /** For a file that may lie outside the folders. */
  load(name: string, folder: string, file: string): Recipe {
    const files = this.lineage(file);
    const inherited = mergeRecipes([...this.config.defaults, ...files.map((each) => this.read(each)).reverse()]);
    if (!this.fetched.has(folder)) this.fetched.set(folder, readVersions(folder));
    const fetched = own(this.fetched.get(folder), `hl/${name}`) ?? own(this.fetched.get(folder), name) ?? [];
    const versions = [...(inherited.versions ?? []), ...fetched];
    const overrides = this.config.overrides(name);
    const data = mergeRecipes([inherited, { versions }, ...overrides]);
    if (!data.versions?.length) throw new FileError(file, 1, "the recipe has no version", 'Add "versions": ["1.0"].');
    const flags = overrides.flatMap(({ use }) => declaredFlags(use)).filter(({ sign }) => sign);
    return new Recipe(name, folder, files, data, flags);
  }

  private fileOf(name: string): string {
    return join(this.folderOf.get(name)!, "db", `${name}.json`);
  }

  private read(file: string): RecipeData {
    if (!this.files.has(file)) this.files.set(file, readRecipeFile(file));
    return this.files.get(file)!;
  }

  private providedBy(name: string): string[] {
    try {
      const layers = [this.read(this.fileOf(name)), ...this.config.overrides(name)];
      return layers.flatMap(({ provide }) => provide ?? []);
    } catch (error) {
      // A faulty recipe is reported when it is needed, and must not stop every other build.
      if (error instanceof WizError) return [];
      throw error;
    }
  }

  private lineage(first: string): string[] {
    const files = [first];
    for (let parent; (parent = this.read(files.at(-1)!).inherit?.replace(/^hl\//, ""));) {
      const child = files.at(-1)!;
      const fail = (reason: string, hint: string | undefined): FileError =>
        new FileError(child, readJson(child).lineOf(["inherit"]), reason, hint ?? "Correct that line.");
      const file = this.parentFile(parent);
      if (!file) {
        const models = [BUILT_IN, ...this.folders].flatMap((folder) => jsonNamesIn(join(folder, "models")));
        const similar = nearest(shortName(parent), models).map((model) => `models/${model}`);
        throw fail(`it inherits from "${parent}", which is neither a model nor a recipe`, didYouMean(similar));
      }
      if (files.includes(file)) throw fail(`it inherits from itself, through "${parent}"`, undefined);
      if (files.push(file) > MAX_ANCESTORS) throw fail(`more than ${MAX_ANCESTORS} levels of "inherit"`, undefined);
    }
    return files;
  }

  private parentFile(parent: string): string | undefined {
    if (parent.startsWith("models/")) return isFullName(parent) ? this.find(`${parent}.json`) : undefined;
    const model = parent.includes("/") ? undefined : this.find(`models/${parent}.json`);
    const [name] = this.lookUp(parent);
    return model ?? (name && this.fileOf(name));
  }
}
