import { basename } from "node:path";
import { isRecord } from "../../../support/data.ts";
import { WizError } from "../../../support/errors.ts";
import type { Format, ManifestJob, ManifestRequest } from "../format.ts";
import { checkPackage } from "./check.ts";
import { collect } from "./collect.ts";
import { exactly, layerOf } from "./definition.ts";
import { KEYS, readManifest } from "./manifest.ts";
import { warnOfMissingModules } from "./modules.ts";
import { isNpm, isNpmData } from "./npm.ts";

export async function manifestRequest(file: string, job: ManifestJob): Promise<ManifestRequest> {
  const members = await collect(file, job);
  const root = members.at(-1)!;
  warnOfMissingModules(root.manifest, job);
  for (const member of members) {
    for (const { dependency, lack } of member.links) {
      if (!lack) continue;
      const message = `${member.manifest.name} needs ${dependency.name}, but ${lack.message}`;
      if (member === root) throw new WizError(message, lack);
      // The solver may yet find a way around this package.
      job.warn(`${message}. ${lack.hint}`);
    }
  }
  return { layer: layerOf(file, members, job.session.inputs, job.warn), request: exactly(root.manifest) };
}

export const ppym: Format = {
  name: "ppym",
  finds: (file) => basename(file) === "package.json" && !isNpm(file),
  recognises({ value, file }) {
    if (!isRecord(value) || typeof value.name !== "string" || typeof value.version !== "string") return false;
    const keys = Object.keys(value);
    return keys.filter((key) => KEYS.includes(key)).length > keys.length / 2 && !isNpmData(value, file);
  },
  validate: (file, warn) => void readManifest(file, warn),
  check: checkPackage,
  request: manifestRequest,
};
