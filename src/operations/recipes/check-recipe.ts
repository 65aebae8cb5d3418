import { basename, dirname } from "node:path";
import { warnOfRepeats } from "../../sources/formats/field.ts";
import type { Checker, Finding, ManifestJob, Warn } from "../../sources/formats/format.ts";
import { placeOf, whyDead } from "../../sources/formats/homelinux/dead-end.ts";
import type { Dependency } from "../../sources/formats/homelinux/dependency.ts";
import { filterText } from "../../sources/formats/homelinux/filter.ts";
import { evaluate } from "../../sources/formats/homelinux/flags.ts";
import { RECIPE_KEYS } from "../../sources/formats/homelinux/recipe-data.ts";
import { declaredFlags, testedFlags, type Edition, type Recipe } from "../../sources/formats/homelinux/recipe.ts";
import { readRecipeFile, type RecipeTree } from "../../sources/formats/homelinux/tree.ts";
import { readJson } from "../../support/files/json.ts";
import { didYouMean, nearest } from "../../support/text/near.ts";
import { isFetcherMode } from "./fetch/fetchers.ts";
import { Host } from "./host.ts";
import { recipeLacks } from "./missing-parts.ts";
import { findPlaces, openTree, trustedSettings } from "./places.ts";

/** Real recipes keep notes under these. */
const NOTE_KEYS = /^(tested|hiddenUse|\$.*|[A-Z]+)$/;

const CHECKSUM_LENGTHS = [
  ["md5", 32],
  ["sha256", 64],
] as const;

/** Undefined for a file that lies in no recipe folder. */
function locate(file: string): { folder: string; name: string } | undefined {
  const [, folder, name, model] = /^(.*)\/(?:db\/([^/]+\/[^/]+)|(models\/[^/]+))\.json$/.exec(file) ?? [];
  return folder === undefined ? undefined : { folder, name: name ?? model! };
}

/** Throws for the first fault in the file itself, and warns of what would be passed over. */
export function validateRecipe(file: string, warn: Warn): void {
  const data = readRecipeFile(file);
  const document = readJson(file);
  warnOfRepeats(document, warn);
  const remark = (path: string[], text: string): void => warn(`${file}:${document.lineOf(path)}: ${text}`.trim());
  for (const key of Object.keys(document.value as object)) {
    if (RECIPE_KEYS.includes(key) || NOTE_KEYS.test(key)) continue;
    remark([key], `the key "${key}" has no effect. ${didYouMean(nearest(key, RECIPE_KEYS, 1)) ?? ""}`);
  }
  const name = locate(file)?.name;
  if (name && data.name && data.name !== name) remark(["name"], `its path makes it "${name}", not "${data.name}"`);
  for (const word of data.use ?? []) if (declaredFlags([word]).length === 0) remark(["use"], `"${word}" is not a flag`);
  const mode = data.vfetcher?.mode;
  if (mode && !isFetcherMode(mode)) remark(["vfetcher", "mode"], `"${mode}" is no mode of "vfetcher"`);
  for (const [kind, length] of CHECKSUM_LENGTHS) {
    for (const [key, sum] of Object.entries(data[kind] ?? {})) {
      if (new RegExp(`^([\\da-f]{${length}})?$`, "i").test(sum.trim())) continue;
      remark([kind, key], `this ${kind} can never match: it is not ${length} hexadecimal digits`);
    }
  }
}

function toFinding(tree: RecipeTree, host: Host, edition: Edition, dependency: Dependency): Finding {
  const { name, filter, condition } = dependency;
  const named = tree.lookUp(name);
  const candidates = named.length > 1 ? [] : [...named, ...tree.providersOf(name)];
  const [found] = candidates.flatMap((other) => tree.recipe(other).versions(filter));
  const met = found !== undefined || host.provides(name);
  const when = condition.map((flag) => flag.sign + flag.name).join("&");
  return {
    name,
    kind: "recipe",
    required: evaluate(condition, edition.defaults) === "on",
    state: met ? "met" : candidates.length > 0 ? "wrong-version" : "missing",
    wanted: filterText(filter) || undefined,
    found,
    detail: [when && `if ${when}`, !met && whyDead(tree, dependency).reason].filter(Boolean).join(": ") || undefined,
  };
}

function lackFindings(tree: RecipeTree, recipe: Recipe, { data }: Edition): Finding[] {
  const options = Object.values(data.configure ?? {}).flat();
  return recipeLacks(tree, recipe, data, options).map(({ reason, entry }) => ({
    name: basename(placeOf(recipe, entry)),
    kind: "part",
    required: true,
    state: "missing",
    detail: reason,
  }));
}

/** Whether what the highest version needs is there, in its own folder or in the user's. Runs no code. */
function checkRecipe(file: string, { session: { settings, inputs }, warn }: ManifestJob): Finding[] {
  const place = locate(file);
  if (place?.name.startsWith("models/")) return [];
  const trusted = trustedSettings(settings, inputs);
  const places = findPlaces(trusted, inputs);
  const tree = openTree({ ...places, recipes: [...places.recipes, ...(place ? [place.folder] : [])] });
  const name = place?.name ?? readRecipeFile(file).name ?? basename(file, ".json");
  const recipe = tree.load(name, place?.folder ?? dirname(file), file);
  const edition = recipe.edition(recipe.versions()[0]!);
  const declared = declaredFlags(edition.data.use).map((flag) => flag.name);
  for (const flag of testedFlags(edition.data).filter((tested) => !declared.includes(tested))) {
    warn(
      `${file}: the flag "${flag}" is tested, and is not in "use". ${didYouMean(nearest(flag, declared, 1)) ?? ""}`.trim(),
    );
  }
  const host = new Host(trusted.text("command.build.host") ?? tree.config.host ?? "default", tree.folders);
  const dependencies = new Map(edition.dependencies.map((each) => [`${each.name} ${each.text}`, each]));
  return [
    ...Array.from(dependencies.values(), (dependency) => toFinding(tree, host, edition, dependency)),
    ...lackFindings(tree, recipe, edition),
  ];
}

export const RECIPE_CHECKER: Checker = { validate: validateRecipe, check: checkRecipe };
