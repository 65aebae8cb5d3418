import { readJson } from "../../../support/files/json.ts";
import { lineAt } from "../../../support/files/text.ts";
import { listed } from "../../../support/text/near.ts";
import type { Dependency } from "./dependency.ts";
import { filterText } from "./filter.ts";
import type { Recipe } from "./recipe.ts";
import type { RecipeTree } from "./tree.ts";

const MOST_VERSIONS = 8;

/** `FILE:LINE` of the entry that holds a text, in a recipe or one of its ancestors. */
export function placeOf(recipe: Recipe, entry: string): string {
  for (const file of recipe.files) {
    const { text } = readJson(file);
    const offset = text.indexOf(JSON.stringify(entry));
    if (offset >= 0) return `${file}:${lineAt(text, offset)}`;
  }
  return recipe.files[0]!;
}

/** Why no version of any recipe meets a dependency or a request. */
export function whyDead(tree: RecipeTree, { name, filter }: Dependency): { reason: string; hint: string | undefined } {
  const found = tree.lookUp(name);
  if (found.length > 1) return { reason: `"${name}" could be ${listed(found, "or")}`, hint: "Spell the category." };
  const [first] = [...found, ...tree.providersOf(name)];
  if (!first) return { reason: `no recipe is called "${name}"`, hint: tree.similarNames(name) };
  const recipe = tree.recipe(first);
  const bySlot = filter.some(({ text }) => text.startsWith(":"));
  const all = [...new Set(Array.from(recipe.slots, ([version, slot]) => (bySlot ? `:${slot}` : version)))];
  const shown =
    all.length > MOST_VERSIONS ? [...all.slice(0, MOST_VERSIONS), `${all.length - MOST_VERSIONS} more`] : all;
  const reason = `no version of ${recipe.name} matches "${filterText(filter)}"`;
  return { reason, hint: `It has ${bySlot ? "the slot" + (all.length > 1 ? "s " : " ") : ""}${listed(shown)}.` };
}
