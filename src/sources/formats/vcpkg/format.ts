import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { visit } from "jsonc-parser";
import { FileError } from "../../errors.ts";
import { Inputs } from "../../files/inputs.ts";
import { lineAt, readText } from "../../files/text.ts";
import { isRecord } from "../../model/validate.ts";
import type { Format, Warn } from "../format.ts";
import { checkProject } from "./check.ts";
import { readConfiguration } from "./configuration.ts";
import { demandOf } from "./demand.ts";
import { readManifest, readPort } from "./manifest.ts";
import { loadProject } from "./project.ts";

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
    if (isPort) readPort(file, { inFolder }, warn);
    else readConfiguration(readManifest(file, warn), new Inputs(), warn);
    checkStrictness(file, warn);
  },
  check(file, job) {
    const project = loadProject(file, job);
    if (project.followsBaseline) {
      job.warn(
        `${file}: baselines and registries are not read, so any installed version that meets "version>=" passes`,
      );
    }
    return checkProject(project, job);
  },
  demand: (file, job) => demandOf(loadProject(file, job), job),
};
