import { own } from "./fields.ts";
import type { RecipeData } from "./recipe-data.ts";

const TEXTS = ["name", "homepage", "subdir", "module"] as const;
const LISTS = ["deps", "urls", "patch", "scripts", "tools", "warn", "conflict", "conflicts", "provide"] as const;
const FLAG_LISTS = ["use", "gentooUse"] as const;
const TABLES_OF_LISTS = ["configure", "flags"] as const;
const TABLES = ["steps", "md5", "sha256", "vars", "slots", "vspecific", "vfetcher"] as const;

/** `!x` takes out each earlier `x`. */
function append(earlier: readonly string[] = [], later: readonly string[] = []): string[] {
  let items = [...earlier];
  for (const item of later) {
    if (item.startsWith("!")) items = items.filter((other) => other !== item.slice(1));
    else items.push(item);
  }
  return items;
}

function mergeTable<T>(
  earlier: Record<string, T> | undefined,
  later: Record<string, T> | undefined,
  combine: (earlier: T | undefined, later: T) => T,
): Record<string, T> {
  const combined = Object.entries(later ?? {}).map(([key, value]) => [key, combine(own(earlier, key), value)] as const);
  return { ...earlier, ...Object.fromEntries(combined) };
}

function mergeTwo(earlier: RecipeData, later: RecipeData): RecipeData {
  const merged = { ...earlier };
  for (const key of TEXTS) if (later[key]) merged[key] = later[key];
  if (later.versions?.length) merged.versions = later.versions;
  for (const key of LISTS) if (later[key]) merged[key] = append(earlier[key], later[key]);
  for (const key of FLAG_LISTS) if (later[key]) merged[key] = [...(earlier[key] ?? []), ...later[key]];
  for (const key of TABLES_OF_LISTS) if (later[key]) merged[key] = mergeTable(earlier[key], later[key], append);
  for (const key of TABLES) if (later[key]) Object.assign(merged, { [key]: { ...earlier[key], ...later[key] } });
  merged.host = mergeTable(earlier.host, later.host, (old, entry) =>
    Array.isArray(old) && Array.isArray(entry) ? [...old, ...entry] : entry,
  );
  return merged;
}

/** Later layers win. */
export function mergeRecipes(layers: readonly RecipeData[]): RecipeData {
  return layers.reduce(mergeTwo, {});
}
