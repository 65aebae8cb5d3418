import { join, resolve } from "node:path";
import { ancestors } from "../../../support/files/folders.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { distrust } from "../../../support/files/ownership.ts";
import { readText } from "../../../support/files/text.ts";
import { isFile } from "../folder.ts";
import type { ManifestJob } from "../format.ts";
import type { Manifest } from "./manifest.ts";

/** For each name that the folder of installed modules has had, its pip prefix. */
export const MODULE_FOLDERS = { nodepy_modules: ".pip", ppy_modules: ".pymodules" };

/** The manifest of a package's folder. `ppym install -e` leaves only a link to the source there. */
export function manifestIn(folder: string, inputs: Inputs): string | undefined {
  const link = join(folder, ".nodepy-link");
  const source = isFile(link, inputs) ? resolve(folder, readText(link).trim()) : folder;
  const file = join(source, "package.json");
  return isFile(file, inputs) ? file : undefined;
}

/** Where Node.py would look for what a package requires, nearest first. */
function moduleFolders(
  asker: Manifest,
  root: Manifest,
  { session: { inputs }, variable, warn }: ManifestJob,
): string[] {
  const above = [...new Set([...ancestors(asker.folder), ...ancestors(root.folder)])]
    .flatMap((folder) => Object.keys(MODULE_FOLDERS).map((name) => join(folder, name)))
    .filter((folder) => {
      const reason = distrust(folder, inputs);
      if (reason) warn(`skipped ${folder}: ${reason}`);
      return !reason && inputs.owner(folder);
    });
  const listed = (variable("NODEPY_PATH") ?? "").split(":").flatMap((path) => (path ? inputs.absolute(path) : []));
  const home = inputs.home();
  const vendored = asker.vendorFolders.map((path) => resolve(asker.folder, path));
  return [...vendored, ...above, ...listed, ...(home ? [join(home, ".local", "share", "nodepy_modules")] : [])];
}

export function findInstalled(name: string, asker: Manifest, root: Manifest, job: ManifestJob): string | undefined {
  for (const folder of moduleFolders(asker, root, job)) {
    const file = manifestIn(join(folder, name), job.session.inputs);
    if (file) return file;
  }
  return undefined;
}

/** The file that a module request means, relative to the package. Undefined if there is none. */
export function moduleFile(
  { folder, resolveRoot, main }: Manifest,
  request: string,
  inputs: Inputs,
): string | undefined {
  const path = join(resolveRoot, join(request, ".") === "." && main ? main : request);
  const bases = [path, join(path, "index"), join(path, "__init__")];
  return bases
    .flatMap((base) => [base, `${base}.py`, `${base}.pyc`])
    .find((file) => isFile(join(folder, file), inputs));
}

export function warnOfMissingModules(manifest: Manifest, { session, warn }: ManifestJob): void {
  for (const [name, request] of manifest.bin) {
    if (moduleFile(manifest, request, session.inputs) !== undefined) continue;
    warn(`${manifest.file}: the command "${name}" runs the module "${request}", which is missing`);
  }
}
