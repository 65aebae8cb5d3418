import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { visit } from "jsonc-parser";
import { isRecord } from "../../../support/data.ts";
import { FileError } from "../../../support/errors.ts";
import { Inputs } from "../../../support/files/inputs.ts";
import { readJson, repeatedKeys, type JsonDocument } from "../../../support/files/json.ts";
import { lineAt } from "../../../support/files/text.ts";
import type { Format, Warn } from "../format.ts";
import { checkProject } from "./check.ts";
import { readConfiguration } from "./configuration.ts";
import { readManifest, toPort } from "./manifest.ts";
import { loadProject } from "./project.ts";
import { manifestRequest } from "./request.ts";

const OWN_KEYS = /^(version-(semver|date|string)|port-version|default-features|builtin-baseline|supports)$/;

function refuseRepeats(document: JsonDocument): void {
  const [repeat] = repeatedKeys(document);
  if (repeat) throw new FileError(document.file, repeat.line, `"${repeat.path.at(-1)}" is given twice`, "Keep one.");
}

function warnOfComments({ file, text }: JsonDocument, warn: Warn): void {
  let lenient: number | undefined;
  visit(text, { onError: (_, offset) => (lenient ??= offset) }, { disallowComments: true });
  if (lenient !== undefined)
    warn(`${file}:${lineAt(text, lenient)}: vcpkg itself refuses comments and trailing commas`);
}

export const vcpkg: Format = {
  name: "vcpkg",
  finds: (file) => basename(file) === "vcpkg.json",
  recognises: ({ value }) =>
    isRecord(value) && (Array.isArray(value.dependencies) || Object.keys(value).some((key) => OWN_KEYS.test(key))),
  validate(file, warn) {
    const document = readJson(file);
    refuseRepeats(document);
    const folder = dirname(file);
    const inFolder = basename(dirname(folder)) === "ports";
    const isPort = basename(file) === "vcpkg.json" && (inFolder || existsSync(join(folder, "portfile.cmake")));
    if (isPort) toPort(document, { inFolder }, warn);
    else readConfiguration(readManifest(file, warn), new Inputs(), warn);
    warnOfComments(document, warn);
  },
  check: async (file, job) => checkProject(await loadProject(file, job), job),
  request: async (file, job) => manifestRequest(await loadProject(file, job), job),
};
