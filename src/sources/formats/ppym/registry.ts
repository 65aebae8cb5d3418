import { realpathSync } from "node:fs";
import { join } from "node:path";
import type { Layer } from "../../../core/model/layer.ts";
import { isFile, searchDown } from "../folder.ts";
import type { FormatSession, ReadEach } from "../format.ts";
import { layerOf } from "./definition.ts";
import type { Dependency } from "./dependency.ts";
import { readManifest, type Manifest } from "./manifest.ts";
import { manifestIn } from "./modules.ts";
import { isNpm } from "./npm.ts";

/** Enough for `@scope/name/version`. */
const SEARCH_DEPTH = 3;

function readUnlessNpm(file: string): Manifest[] {
  try {
    return [readManifest(file)];
  } catch (error) {
    if (isNpm(file)) return [];
    throw error;
  }
}

/** A folder of packages as a registry. */
export function registryLayer(root: string, { inputs, reporter }: FormatSession, readEach: ReadEach): Layer {
  const folders = searchDown(root, SEARCH_DEPTH, inputs, (folder) =>
    ["package.json", ".nodepy-link"].some((name) => isFile(join(folder, name), inputs)) ? [folder] : [],
  );
  const files = readEach(folders, (folder) => manifestIn(folder, inputs) ?? []).flat();
  const fileOf = ({ source }: Dependency): string | undefined =>
    source.kind === "path" ? manifestIn(source.folder, inputs) : undefined;
  const manifests = new Map<string, Manifest>();
  // What a path dependency points to belongs to the registry too, wherever it lies.
  for (let batch = files; batch.length > 0;) {
    const fresh = batch.filter((file) => !manifests.has(realpathSync(file)));
    const read = readEach([...new Set(fresh)], readUnlessNpm).flat();
    for (const manifest of read) manifests.set(realpathSync(manifest.file), manifest);
    batch = read.flatMap(({ needs }) => needs.packages.flatMap((dependency) => fileOf(dependency) ?? []));
  }
  const members = Array.from(manifests.values(), (manifest) => ({
    manifest,
    links: manifest.needs.packages.map((dependency) => {
      const file = fileOf(dependency);
      return { dependency, pinned: file === undefined ? undefined : manifests.get(realpathSync(file)) };
    }),
  }));
  return layerOf(root, members, inputs, (message) => reporter.warn(message));
}
