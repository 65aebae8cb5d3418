import { dirname, join, resolve } from "node:path";
import type { Inputs } from "../../../support/files/inputs.ts";
import { readJson } from "../../../support/files/json.ts";
import { misnamedFiles } from "../../settings/remarks.ts";
import { Field } from "../field.ts";
import { isFile, isFolder } from "../folder.ts";
import type { Warn } from "../format.ts";
import { isComment, type Manifest } from "./manifest.ts";
import { readRoutes, type Routes } from "./ports/declared.ts";

export interface Configuration {
  readonly overlayPorts: readonly string[];
  readonly overlayTriplets: readonly string[];
  readonly routes: Routes;
}

const ARTIFACT_KEYS = ["message", "warning", "error", "settings", "apply", "requires", "demands"];
const KEYS = ["overlay-ports", "overlay-triplets", "default-registry", "registries", ...ARTIFACT_KEYS];

const FILE_NAME = "vcpkg-configuration.json";
const NEAR_NAMES = Object.fromEntries(
  ["vcpkg_configuration.json", "vcpkg-config.json", `${FILE_NAME}.txt`].map((name) => [name, FILE_NAME]),
);

/** Reads the manifest's own configuration, or the file beside it. */
export function readConfiguration(manifest: Manifest, inputs: Inputs, warn: Warn): Configuration {
  const folder = dirname(manifest.file);
  const file = join(folder, FILE_NAME);
  const beside = isFile(file, inputs) ? Field.root(readJson(file), warn) : undefined;
  if (!beside) for (const message of misnamedFiles(folder, NEAR_NAMES, inputs)) warn(message);
  if (beside && manifest.configuration) {
    throw manifest.configuration.fault(`there is a configuration both here and in ${file}`, "Keep one.");
  }
  const root = beside ?? manifest.configuration;
  for (const [key, field] of root?.entries() ?? []) {
    if (!KEYS.includes(key) && !isComment(key)) field.warn(`unknown key ${field.label}`);
  }
  const folders = (key: string): string[] =>
    (root?.get(key)?.list() ?? []).map((field) => {
      const path = resolve(folder, field.text());
      if (!isFolder(path, inputs)) throw field.fault(`the overlay ${path} is not a folder`);
      if (path === folder && key === "overlay-ports") {
        throw field.fault("the manifest's own folder cannot be an overlay", "Move the ports to a folder below it.");
      }
      return path;
    });
  const routes = readRoutes(root, manifest.baseline, folder);
  if (routes.rest === undefined) warnOfVersions(manifest);
  return {
    overlayPorts: folders("overlay-ports"),
    overlayTriplets: folders("overlay-triplets"),
    routes,
  };
}

function warnOfVersions({ dependencies, overrides }: Manifest): void {
  const [override] = overrides.values();
  const cure = "without a baseline: run vcpkg x-update-baseline --add-initial-baseline";
  dependencies.find(({ minimum }) => minimum)?.field.warn(`vcpkg itself refuses "version>=" ${cure}`);
  override?.field.warn(`vcpkg itself refuses "overrides" ${cure}`);
}
