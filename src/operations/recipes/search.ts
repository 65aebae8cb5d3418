import type { Session } from "../../session/session.ts";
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
function orWarn<T>(session: Session, read: () => T[]): T[] {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof WizError)) throw error;
    session.reporter.warn(`skipped ${error.message}`);
    return [];
  }
}

/** The recipes whose name holds one of the filters, those that have it as their name first. */
export function searchRecipes(session: Session, filters: readonly string[]): RecipeRow[] {
  const wanted = filters.map((filter) => filter.toLowerCase().replace("::", "/"));
  const mentions = (name: string): boolean => wanted.some((text) => name.toLowerCase().includes(text));
  const rank = (name: string): number => (wanted.some((text) => name.toLowerCase().endsWith(`/${text}`)) ? 0 : 1);
  const row = (tree: RecipeTree, name: string): RecipeRow => {
    const recipe = tree.recipe(name);
    return { name, versions: recipe.versions(), homepage: recipe.data.homepage ?? null, file: recipe.files[0]! };
  };
  return orWarn(session, () => {
    const places = standingPlaces(session.settings, session.inputs);
    if (places.recipes.length === 0) return [];
    const tree = openTree(places);
    const names = tree.names().filter(mentions);
    return names.sort((a, b) => rank(a) - rank(b)).flatMap((name) => orWarn(session, () => [row(tree, name)]));
  });
}
