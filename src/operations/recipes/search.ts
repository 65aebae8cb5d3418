import type { Table } from "../../cli/output/listings.ts";
import type { Call } from "../../cli/parse/call.ts";
import type { RecipeTree } from "../../sources/formats/homelinux/tree.ts";
import { WizError } from "../../support/errors.ts";
import { openTree, standingPlaces } from "./places.ts";

/** One recipe in `wiz search --json`. */
export interface RecipeRow {
  readonly name: string;
  /** Highest first. */
  readonly versions: readonly string[];
  readonly homepage: string | null;
  readonly file: string;
}

/** A fault in the recipes must not stop a command that only mentions them. */
function orWarn<T>(call: Call, read: () => T[]): T[] {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof WizError)) throw error;
    call.reporter.warn(`skipped ${error.message}`);
    return [];
  }
}

/** The recipes whose name holds one of the filters, those that have it as their name first. */
function findRecipes(call: Call, filters: readonly string[]): RecipeRow[] {
  const wanted = filters.map((filter) => filter.toLowerCase().replace("::", "/"));
  const mentions = (name: string): boolean => wanted.some((text) => name.toLowerCase().includes(text));
  const rank = (name: string): number => (wanted.some((text) => name.toLowerCase().endsWith(`/${text}`)) ? 0 : 1);
  const row = (tree: RecipeTree, name: string): RecipeRow => {
    const recipe = tree.recipe(name);
    return { name, versions: recipe.versions(), homepage: recipe.data.homepage ?? null, file: recipe.files[0]! };
  };
  return orWarn(call, () => {
    const places = standingPlaces(call.settings, call.inputs);
    if (places.recipes.length === 0) return [];
    const tree = openTree(places);
    const names = tree.names().filter(mentions);
    return names.sort((a, b) => rank(a) - rank(b)).flatMap((name) => orWarn(call, () => [row(tree, name)]));
  });
}

function recipeTable(rows: readonly RecipeRow[], allVersions: boolean): Table {
  return {
    columns: [{ title: "Buildable with wiz build" }, { title: "Version" }, { title: "Homepage", overflow: "cut" }],
    rows: rows.map(({ name, versions, homepage }) => [
      name,
      allVersions ? versions.join(" ") : versions[0]!,
      homepage ?? "",
    ]),
  };
}

export function searchRecipes(call: Call, allVersions: boolean): { recipes: RecipeRow[]; table: Table } {
  const recipes = findRecipes(call, call.words);
  return { recipes, table: recipeTable(recipes, allVersions) };
}
