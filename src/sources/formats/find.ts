import { basename, join } from "node:path";
import { FileError, WizError } from "../../support/errors.ts";
import { ancestors } from "../../support/files/folders.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import { parseJson, type JsonDocument } from "../../support/files/json.ts";
import { distrust } from "../../support/files/ownership.ts";
import { readText } from "../../support/files/text.ts";
import { listed } from "../../support/text/near.ts";
import { splitFormat } from "../settings/registry-path.ts";
import { isFile, isFolder, namesIn, searchDown } from "./folder.ts";
import type { Format, Warn } from "./format.ts";
import { FORMATS } from "./table.ts";

const SEARCH_DEPTH = 3;

export interface Found {
  readonly file: string;
  /** Undefined for npm's package.json, which is left alone. */
  readonly format: Format | undefined;
}

function byName(file: string): Found | undefined {
  const format = FORMATS.find((candidate) => candidate.finds(file));
  return format || basename(file) === "package.json" ? { file, format } : undefined;
}

function byContent(file: string): Found {
  const text = readText(file);
  let document: JsonDocument = { file, text, value: undefined, lineOf: () => 1 };
  let fault: FileError | undefined;
  try {
    document = parseJson(text, file);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    fault = error;
  }
  const format = FORMATS.find((candidate) => candidate.recognises(document));
  if (format) return { file, format };
  if (fault) throw fault;
  const names = FORMATS.map(({ name }) => name);
  throw new WizError(`${file} is not a manifest of ${listed(names, "or")}`, {
    code: "no-manifest",
    hint: 'If it is one, write its format in front, as in vcpkg:FILE. For wiz definitions, see "wiz analyze".',
  });
}

export function manifestsIn(folder: string, inputs: Inputs): Found[] {
  return namesIn(folder, inputs)
    .map((name) => join(folder, name))
    .flatMap((file) => (file.endsWith(".json") && isFile(file, inputs) && byName(file)) || []);
}

/** Those of a folder or, if it has none, of the folders below it. */
export function manifestsBelow(folder: string, inputs: Inputs): Found[] {
  return searchDown(folder, SEARCH_DEPTH, inputs, (inner) => manifestsIn(inner, inputs));
}

/** Those of the nearest folder, from the working folder up, that has any that is wanted. */
export function manifestsAbove(inputs: Inputs, warn: Warn, isWanted: (found: Found) => boolean): Found[] {
  const start = inputs.absolute(".");
  for (const folder of ancestors(start)) {
    const found = manifestsIn(folder, inputs).filter(({ file }) => {
      const reason = folder === start ? undefined : distrust(file, inputs);
      if (reason) warn(`skipped ${file}: ${reason}`);
      return !reason;
    });
    if (found.some(isWanted)) return found;
  }
  return [];
}

/** Takes `[FORMAT:]PATH`, where the path is a file, or a folder in which `search` looks. */
export function manifestsAt(word: string, inputs: Inputs, search = manifestsIn): Found[] {
  const { format: name, path: written } = splitFormat(word);
  const format = FORMATS.find((candidate) => candidate.name === name);
  const path = inputs.absolute(written);
  if (isFile(path, inputs)) return [format ? { file: path, format } : (byName(path) ?? byContent(path))];
  if (!isFolder(path, inputs)) {
    const reason = inputs.file(path) ? "it is not a regular file" : "it is missing or out of reach";
    throw new WizError(`cannot read ${path}: ${reason}`, { code: "unreadable-file", hint: "Check the path." });
  }
  const found = search(path, inputs).filter((manifest) => !format || manifest.format === format);
  if (found.length === 0) throw noManifest(`in ${path}`);
  return found;
}

export function noManifest(where: string): WizError {
  return new WizError(`there is no manifest ${where}`, {
    code: "no-manifest",
    hint: 'wiz reads vcpkg.json, ppym\'s package.json and project-deps.json. "wiz check --init" writes the last. Name a recipe by its file.',
  });
}
