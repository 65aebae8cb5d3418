import { resolve } from "node:path";
import type { ValueData } from "../core/model/definition.ts";
import { memoryLayer, type Layer } from "../core/model/layer.ts";
import { draftOfData } from "../operations/authoring/draft.ts";
import { placeInRegistry, writePlacements } from "../operations/authoring/placement.ts";
import { readDefinition } from "../sources/registry/definition-file.ts";
import { openRegistry } from "../sources/registry/open.ts";
import { Cache } from "../support/cache/folder.ts";
import { WizError } from "../support/errors.ts";
import { Inputs } from "../support/files/inputs.ts";
import type { DefinitionData, ExportOptions } from "./types.ts";

/** Reads and checks one file. The error for a fault in it names the line. */
export function loadDefinition(file: string): DefinitionData {
  return readDefinition(resolve(file)) as DefinitionData;
}

function layerAt(root: string): Layer {
  const inputs = new Inputs();
  if (!inputs.file(root)) return memoryLayer(root, []);
  const cache = Cache.open(inputs.environment);
  return openRegistry(root, { inputs, cache: cache instanceof Cache ? cache : undefined }).layer;
}

/** Checks a definition, and writes it into a registry as `wiz install` does. Returns the path of its file. */
export function exportDefinition(
  data: DefinitionData<ValueData>,
  registry: string,
  options: ExportOptions = {},
): string {
  const root = resolve(registry);
  const placements = placeInRegistry([draftOfData(data, root)], layerAt(root));
  const { file, state } = placements[0]!;
  if (state === "differs" && !options.overwrite) {
    const hint = "Nothing was changed. Pass { overwrite: true } to replace it.";
    throw new WizError(`${file} exists, with other content`, { code: "file-exists", hint });
  }
  writePlacements(placements);
  return file;
}
