import { join } from "node:path";
import { FileError } from "../../../../support/errors.ts";
import type { Inputs } from "../../../../support/files/inputs.ts";
import { parseJson, readJson, type JsonDocument } from "../../../../support/files/json.ts";
import { readText } from "../../../../support/files/text.ts";
import { isFile, isFolder } from "../../folder.ts";
import { parseControl } from "../control.ts";
import { toPort, type Port } from "../manifest.ts";

/** The files that can describe a port, each with its reader. */
export const PORT_FILES: ReadonlyMap<string, (text: string, file: string) => JsonDocument> = new Map([
  ["vcpkg.json", parseJson],
  ["CONTROL", parseControl],
]);

/** Takes a folder of ports, or the vcpkg root above it. */
export function portsFolder(path: string, inputs: Inputs): string {
  const inner = join(path, "ports");
  return isFolder(inner, inputs) && !isFile(join(inner, "vcpkg.json"), inputs) ? inner : path;
}

/** The port that a folder holds. In a folder of ports, it must be called like its own. */
export function portIn(folder: string, inputs: Inputs, { inFolder } = { inFolder: false }): Port | undefined {
  for (const [name, parse] of PORT_FILES) {
    const file = join(folder, name);
    if (isFile(file, inputs)) return toPort(parse(readText(file), file), { inFolder });
  }
  return undefined;
}

export function jsonIfThere(file: string, inputs: Inputs): JsonDocument | undefined {
  return isFile(file, inputs) ? readJson(file) : undefined;
}

/** For what vcpkg keeps only to save time, and passes over if it is damaged. */
export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}
