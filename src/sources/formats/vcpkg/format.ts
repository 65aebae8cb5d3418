import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { visit } from "jsonc-parser";
import { isRecord } from "../../../support/data.ts";
import { FileError } from "../../../support/errors.ts";
import { Inputs } from "../../../support/files/inputs.ts";
import { readJson } from "../../../support/files/json.ts";
import { lineAt, readText } from "../../../support/files/text.ts";
import type { Format, Warn } from "../format.ts";
import { checkProject } from "./check.ts";
import { readConfiguration } from "./configuration.ts";
import { readManifest, toPort } from "./manifest.ts";
import { loadProject } from "./project.ts";
import { manifestRequest } from "./request.ts";

const OWN_KEYS = /^(version-(semver|date|string)|port-version|default-features|builtin-baseline|supports)$/;

/** Finds what wiz's tolerant reader lets through and vcpkg would not. */
function checkStrictness(file: string, warn: Warn): void {
  const text = readText(file);
  const open: Set<string>[] = [];
  let lenient: number | undefined;
  visit(
    text,
    {
      onObjectBegin: () => void open.push(new Set()),
      onObjectEnd: () => void open.pop(),
      onObjectProperty(key, offset) {
        if (open.at(-1)!.has(key))
          throw new FileError(file, lineAt(text, offset), `"${key}" is given twice`, "Keep one.");
        open.at(-1)!.add(key);
      },
      onError: (_, offset) => (lenient ??= offset),
    },
    { disallowComments: true },
  );
  if (lenient !== undefined)
    warn(`${file}:${lineAt(text, lenient)}: vcpkg itself refuses comments and trailing commas`);
}

export const vcpkg: Format = {
  name: "vcpkg",
  finds: (file) => basename(file) === "vcpkg.json",
  recognises: ({ value }) =>
    isRecord(value) && (Array.isArray(value.dependencies) || Object.keys(value).some((key) => OWN_KEYS.test(key))),
  validate(file, warn) {
    const folder = dirname(file);
    const inFolder = basename(dirname(folder)) === "ports";
    const isPort = basename(file) === "vcpkg.json" && (inFolder || existsSync(join(folder, "portfile.cmake")));
    if (isPort) toPort(readJson(file), { inFolder }, warn);
    else readConfiguration(readManifest(file, warn), new Inputs(), warn);
    checkStrictness(file, warn);
  },
  check: async (file, job) => checkProject(await loadProject(file, job), job),
  request: async (file, job) => manifestRequest(await loadProject(file, job), job),
};
