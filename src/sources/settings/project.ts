import { accessSync, constants, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { CosmiconfigResult } from "cosmiconfig";
import { orNothing, reasonOf } from "../../support/errors.ts";
import { ancestors } from "../../support/files/folders.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import { distrust } from "../../support/files/ownership.ts";
import { requireLate } from "../../support/installation.ts";
import { readSettingsFile, type SettingsFile } from "./parse.ts";
import { NEAR_PROJECT_FILES, misnamedFiles } from "./remarks.ts";

/** In order of preference. bin/wiz has the same list. */
export const PROJECT_FILES = ["wiz.toml", ".wizrc", ".wizrc.json", ".wizrc.yaml", "package.json"];

const MAX_PACKAGE_JSON_BYTES = 16 * 1024 * 1024;

export interface Project extends SettingsFile {
  readonly file: string;
}

interface ExplorerModule {
  ExplorerSync: new (options: object) => { search(folder: string): CosmiconfigResult };
}

/** Most package.json files have nothing to do with wiz. They cost no parser, and their faults are not ours. */
function mentionsWiz(file: string, size: bigint): boolean {
  if (size > MAX_PACKAGE_JSON_BYTES) return false;
  return /"wiz"\s*:\s*\{/.test(orNothing(() => readFileSync(file, "latin1").replaceAll("\0", "")) ?? "");
}

/** cosmiconfig passes over such a file without a word. */
function whyUnreadable(file: string): string | undefined {
  try {
    accessSync(file, constants.R_OK);
    return undefined;
  } catch (error) {
    return `${reasonOf(error)}. Check its permissions.`;
  }
}

function search(folder: string, searchPlaces: readonly string[]): Project | undefined {
  // The public entry first looks for cosmiconfig's own settings in the working folder, and would run
  // a .config/config.js there. Its explorer does not.
  const { ExplorerSync } = requireLate("cosmiconfig/dist/ExplorerSync.js") as ExplorerModule;
  const load = (file: string): object => {
    const settings = readSettingsFile(file);
    return file.endsWith("/package.json") ? { wiz: settings && { settings } } : { settings };
  };
  const result = new ExplorerSync({
    moduleName: "wiz",
    searchPlaces,
    searchStrategy: "none",
    loaders: { default: load },
    transform: (found: CosmiconfigResult) => found,
  }).search(folder);
  if (!result) return undefined;
  const { settings } = (result.config ?? {}) as { settings?: SettingsFile };
  return { file: result.filepath, table: {}, lineOf: () => undefined, ...settings };
}

/** The nearest project file at or above the working folder. */
export function findProject(inputs: Inputs, warn: (message: string) => void): Project | undefined {
  for (const folder of inputs.folder === undefined ? [] : ancestors(inputs.folder)) {
    const places = PROJECT_FILES.filter((name) => {
      const file = join(folder, name);
      if (!inputs.file(file)?.isFile() || (name === "package.json" && !mentionsWiz(file, inputs.file(file)!.size)))
        return false;
      const reason = distrust(file, inputs) ?? whyUnreadable(file);
      if (reason) warn(`skipped ${file}: ${reason}`);
      return !reason;
    });
    const project = places.length > 0 ? search(folder, places) : undefined;
    for (const name of project ? places.slice(places.indexOf(basename(project.file)) + 1) : []) {
      warn(`skipped ${join(folder, name)}: only one project file is read, and that is ${project!.file}. Merge them.`);
    }
    if (project) return project;
    for (const message of misnamedFiles(folder, NEAR_PROJECT_FILES, inputs)) warn(message);
  }
  return undefined;
}
