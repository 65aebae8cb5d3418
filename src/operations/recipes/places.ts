import { statSync } from "node:fs";
import { join } from "node:path";
import type { Warn } from "../../sources/formats/format.ts";
import { Config } from "../../sources/formats/homelinux/config.ts";
import { RecipeTree } from "../../sources/formats/homelinux/tree.ts";
import { loadSettings } from "../../sources/settings/load.ts";
import type { Settings } from "../../sources/settings/settings.ts";
import { WizError, usageError } from "../../support/errors.ts";
import { Inputs } from "../../support/files/inputs.ts";
import { installedPath } from "../../support/installation.ts";

const CONFIG_NAME = "homelinux.json";

/** Where recipes come from and where builds go. */
export interface Places {
  /** Lowest first. Empty if the user named none. */
  readonly recipes: readonly string[];
  readonly store: string;
  readonly home: string | undefined;
}

/** The `command.build` keys that a project file sets. */
export function projectKeys(settings: Settings): string[] {
  return [...settings.entries].flatMap(([key, { origin }]) =>
    key.startsWith("command.build.") && origin.kind === "project" ? [key] : [],
  );
}

/** Recipes are code, so a project file, which is found and not named, has no say in a build. */
export function trustedSettings(settings: Settings, inputs: Inputs): Settings {
  if (projectKeys(settings).length === 0) return settings;
  // The project's values hide the user's, which a load from outside the project brings back.
  const outside = loadSettings(new Inputs(inputs.environment, "/"), () => {});
  for (const key of projectKeys(outside)) outside.entries.delete(key);
  return outside;
}

/** Takes trusted settings. What is given stands in for them. */
export function findPlaces(
  settings: Settings,
  inputs: Inputs,
  given: { recipes?: readonly string[] | undefined; prefix?: string | undefined } = {},
): Places {
  const home = inputs.home();
  const absolute = (path: string): string => inputs.absolute(path);
  const prefix = given.prefix === undefined ? settings.path("command.build.prefix") : absolute(given.prefix);
  const store = prefix ?? (home && join(home, ".wiz", "builds"));
  if (!store) throw usageError("there is no home folder to build in", "Set HOME, or give --prefix and --output.");
  return { recipes: given.recipes?.map(absolute) ?? settings.paths("command.build.recipes") ?? [], store, home };
}

/** For other commands than `wiz build`. What they print is then not kept, since recipes are not watched. */
export function standingPlaces(settings: Settings, inputs: Inputs): Places {
  inputs.unprovable = "recipes were read";
  return findPlaces(trustedSettings(settings, inputs), inputs);
}

function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

function checked(folder: string): string {
  if (["db", "models", "hosts"].some((part) => isFolder(join(folder, part)))) return folder;
  const inner = ["packages", "homelinux/packages"].map((path) => join(folder, path)).find((p) => isFolder(`${p}/db`));
  if (inner) return inner;
  throw new WizError(`${folder} ${isFolder(folder) ? "holds no recipes" : "is not a folder"}`, {
    code: "unreadable-file",
    hint: "A recipe folder holds files named db/CATEGORY/NAME.json.",
  });
}

/** Where no folder is named, the bundled example stands in. */
export function openTree({ recipes, store, home }: Places, warn?: Warn): RecipeTree {
  const folders = recipes.length > 0 ? recipes.map(checked) : [installedPath("registries", "recipes")];
  const files = [...folders, store].map((folder) => join(folder, CONFIG_NAME));
  return new RecipeTree(folders, new Config(home ? [...files, join(home, `.${CONFIG_NAME}`)] : files, warn));
}
