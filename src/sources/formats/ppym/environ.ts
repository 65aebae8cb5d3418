import { realpathSync } from "node:fs";
import { join } from "node:path";
import { SYSTEM_PATH } from "../../../core/environ/start.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { posixQuote } from "../../../support/text/quote.ts";
import { isFile, isFolder, namesIn } from "../folder.ts";
import type { Warn } from "../format.ts";
import { prepending } from "../request.ts";
import type { Manifest } from "./manifest.ts";
import { MODULE_FOLDERS, moduleFile } from "./modules.ts";

/** Runs the module that follows it. The choice is made at launch, on the composed PATH, so a lock keeps it open. */
export const RUNNER = [
  "/bin/sh",
  "-c",
  'command -v nodepy >/dev/null && exec nodepy "$@"; command -v python3 >/dev/null && exec python3 "$@"; exec python "$@"',
  "wiz",
];

/** The `X.Y` of the system's Python, read from its link, because composing an environment runs nothing. */
function systemPython(inputs: Inputs): string | undefined {
  const link = SYSTEM_PATH.split(":")
    .map((folder) => join(folder, "python3"))
    .find((path) => isFile(path, inputs));
  return link && /python(\d+\.\d+)$/.exec(realpathSync(link))?.[1];
}

/** The `X.Y` of the Python for which pip filled a prefix. Of several, the system's is preferred, then the newest. */
function pipPython(prefix: string, inputs: Inputs): string | undefined {
  const versions = namesIn(join(prefix, "lib"), inputs).flatMap((name) => /^python(\d+\.\d+)$/.exec(name)?.[1] ?? []);
  if (versions.length < 2) return versions[0];
  versions.sort((a, b) => b.localeCompare(a, "en", { numeric: true }));
  return versions.find((version) => version === systemPython(inputs)) ?? versions[0];
}

/** The folders of what ppym installed beside a manifest, relative to it. */
export function installedFolders(
  { folder }: Manifest,
  inputs: Inputs,
): Record<"PATH" | "PYTHONPATH" | "NODEPY_PATH", string[]> {
  const existing = (paths: string[]): string[] => paths.filter((path) => isFolder(join(folder, path), inputs));
  const modules = existing(Object.keys(MODULE_FOLDERS)) as (keyof typeof MODULE_FOLDERS)[];
  const prefixes = modules.map((name) => join(name, MODULE_FOLDERS[name]));
  const libraries = prefixes.flatMap((prefix) => {
    const version = pipPython(join(folder, prefix), inputs);
    return version ? join(prefix, "lib", `python${version}`) : [];
  });
  return {
    PATH: existing([...modules.map((name) => join(name, ".bin")), ...prefixes.map((prefix) => join(prefix, "bin"))]),
    PYTHONPATH: existing(libraries.flatMap((library) => [library, join(library, "site-packages")])),
    NODEPY_PATH: modules,
  };
}

/** Node.py finds a package by its name in the folder above. Plain Python finds the modules in it. */
export function environOf(manifest: Manifest, inputs: Inputs): Record<string, string> {
  const { folder, name, resolveRoot } = manifest;
  const { PATH, PYTHONPATH, NODEPY_PATH } = installedFolders(manifest, inputs);
  const above = folder.endsWith(`/${name}`) ? [name.includes("/") ? "../.." : ".."] : [];
  const own = /[$:]/.test(resolveRoot) ? [] : [join(resolveRoot, ".").replace(/^\.$/, "")];
  return prepending({ PATH, PYTHONPATH: [...own, ...PYTHONPATH], NODEPY_PATH: [...NODEPY_PATH, ...above] });
}

/** `tool${py}` stands for `tool`, `tool3` and `tool3.11`. */
function commandNames(name: string, { folder }: Manifest, inputs: Inputs): string[] {
  if (!name.includes("${py}")) return [name];
  const version = pipPython(join(folder, "nodepy_modules", ".pip"), inputs) ?? systemPython(inputs) ?? "3";
  return ["", version.split(".")[0]!, version].map((suffix) => name.replaceAll("${py}", suffix)).filter(Boolean);
}

export function aliasesOf(manifest: Manifest, inputs: Inputs, warn: Warn): Record<string, string> {
  const aliases = [...manifest.bin].flatMap(([name, request]) => {
    const file = moduleFile(manifest, request, inputs) ?? join(manifest.resolveRoot, request);
    if (/\$[\w{]/.test(file)) {
      warn(`${manifest.file}: left out the command "${name}", since an alias would expand the "$" in ${file}`);
      return [];
    }
    const text = [...RUNNER, `\${INSTALL_LOCATION}/${file}`].map(posixQuote).join(" ");
    return commandNames(name, manifest, inputs).map((alias) => [alias, text] as const);
  });
  return Object.fromEntries(aliases);
}
