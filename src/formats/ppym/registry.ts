import { join } from "node:path";
import type { Layer } from "../../model/layer.ts";
import type { Session } from "../../session.ts";
import { isFile, searchDown } from "../folder.ts";
import type { ReadEach } from "../registry.ts";
import { layerOf } from "./definition.ts";
import { readManifest } from "./manifest.ts";
import { manifestIn } from "./modules.ts";
import { isNpm } from "./npm.ts";

/** Enough for `@scope/name/version`. */
const SEARCH_DEPTH = 3;

/** A folder of packages as a registry. */
export function packagesLayer(root: string, { inputs, reporter }: Session, readEach: ReadEach): Layer {
  const folders = searchDown(root, SEARCH_DEPTH, inputs, (folder) =>
    ["package.json", ".nodepy-link"].some((name) => isFile(join(folder, name), inputs)) ? [folder] : [],
  );
  const files = readEach(folders, (folder) => manifestIn(folder, inputs) ?? []).flat();
  const manifests = readEach(files, (file) => {
    try {
      return [readManifest(file)];
    } catch (error) {
      if (isNpm(file)) return [];
      throw error;
    }
  });
  const members = manifests.flat().map((manifest) => ({
    manifest,
    links: manifest.needs.packages.map((dependency) => ({ dependency })),
  }));
  return layerOf(root, members, inputs, (message) => reporter.warn(message));
}
