import { basename } from "node:path";
import { isRecord } from "../../model/validate.ts";
import type { Format } from "../format.ts";
import { checkModules } from "./check.ts";
import { demandOf } from "./demand.ts";
import { readManifest } from "./manifest.ts";

export const FILE_NAME = "project-deps.json";

export const projectDeps: Format = {
  name: "project-deps",
  finds: (file) => basename(file) === FILE_NAME,
  recognises: ({ text, value }) =>
    value === undefined ? /"modules"\s*:\s*\{/.test(text) : isRecord(value) && isRecord(value.modules),
  validate: (file, warn) => void readManifest(file, warn),
  check: (file, job, target) => checkModules(readManifest(file), job, target),
  demand: demandOf,
};
