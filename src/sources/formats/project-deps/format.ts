import { basename } from "node:path";
import { isRecord } from "../../../support/data.ts";
import type { Format } from "../format.ts";
import { checkModules } from "./check.ts";
import { readManifest } from "./manifest.ts";
import { manifestRequest } from "./request.ts";

export const FILE_NAME = "project-deps.json";

export const projectDeps: Format = {
  name: "project-deps",
  finds: (file) => basename(file) === FILE_NAME,
  recognises: ({ text, value }) =>
    value === undefined ? /"modules"\s*:\s*\{/.test(text) : isRecord(value) && isRecord(value.modules),
  validate: (file, warn) => void readManifest(file, warn),
  check: (file, job, target) => checkModules(readManifest(file), job, target),
  request: manifestRequest,
};
