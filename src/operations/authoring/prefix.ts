import { basename, dirname, join } from "node:path";
import type { DefinitionData, VariantData } from "../../core/model/definition.ts";
import { keyOf, parseVersion } from "../../core/model/version.ts";
import { WizError } from "../../support/errors.ts";
import { isProgram, namesIn } from "../../support/files/listing.ts";
import { spellable } from "./draft.ts";

const SHARED_LIBRARY = /\.(so(\.\d+)*|dylib)$/;
const ANY_LIBRARY = /\.(a|so|dylib)$/;
const LOADER_PATH = process.platform === "darwin" ? "DYLD_LIBRARY_PATH" : "LD_LIBRARY_PATH";

/** For each variable, folders relative to the prefix. */
type Folders = Record<string, readonly string[]>;

function pathLists(folders: Folders): Record<string, string> {
  const lists = Object.entries(folders).filter(([, list]) => list.length > 0);
  const value = (name: string, list: readonly string[]): string =>
    [...list.map((folder) => join("${INSTALL_LOCATION}", folder)), `\${${name}}`].join(":");
  return Object.fromEntries(lists.map(([name, list]) => [name, value(name, list)]));
}

/** Newest first. An interpreter's own folder is left out, because it finds that by itself. */
function pythonFolders(prefix: string): [version: string, folders: string[]][] {
  const found = new Map<string, string[]>();
  for (const lib of ["lib", "lib64", "local/lib"]) {
    for (const name of namesIn(join(prefix, lib))) {
      const version = /^python(\d[\d.]*)t?$/.exec(name)?.[1];
      const inside = namesIn(join(prefix, lib, name));
      if (version === undefined || inside.includes("os.py")) continue;
      for (const site of inside.filter((entry) => /^(site|dist)-packages$/.test(entry))) {
        found.set(version, [...(found.get(version) ?? []), join(lib, name, site)]);
      }
    }
  }
  // Debian's python3 folder serves every Python 3.
  for (const [version, folders] of found) {
    if (version.includes(".")) folders.push(...(found.get(version.split(".")[0]!) ?? []));
  }
  return [...found].sort(([a], [b]) => (keyOf(a) < keyOf(b) ? 1 : -1));
}

/** From a folder such as `tool-1.2` or `tool/1.2`. */
function versionIn(prefix: string, identifier: string): string | undefined {
  const [name, own] = [basename(prefix).toLowerCase(), identifier.toLowerCase()];
  const rest = name.startsWith(own) ? name.slice(own.length).replace(/^[-_@]/, "") : name;
  const isPlain = rest.includes(".") || basename(dirname(prefix)).toLowerCase() === own;
  return isPlain ? parseVersion(rest)?.text : undefined;
}

/** What an installed prefix says about its package. */
export function describePrefix(prefix: string, identifier: string): Partial<DefinitionData> {
  if (prefix.includes(":")) {
    const hint = "Rename the folder, or reach it through a symbolic link.";
    throw new WizError(`${prefix} has a colon, which would split it in PATH`, { code: "unspellable-path", hint });
  }
  const holding = (pattern: RegExp, ...folders: string[]): string[] =>
    folders.filter((folder) => namesIn(join(prefix, folder)).some((name) => pattern.test(name)));
  const filled = (...folders: string[]): string[] => holding(/./, ...folders);
  const multiarch = namesIn(join(prefix, "lib")).filter((name) => /^\w+-linux-\w+$/.test(name));
  const libs = ["lib", "lib64", ...multiarch.map((name) => `lib/${name}`)];
  const below = (name: string): string[] => [...libs, "share"].map((folder) => `${folder}/${name}`);
  const pythons = pythonFolders(prefix);
  const variants = pythons.map(([version, folders]): VariantData => ({
    identifier: `python${version}`,
    environ: pathLists({ PYTHONPATH: folders }),
    constraints: [`python ==${version}.*`],
  }));
  return {
    version: versionIn(prefix, identifier),
    "install-location": spellable(prefix),
    environ: pathLists({
      PATH: filled("bin", "sbin"),
      [LOADER_PATH]: holding(SHARED_LIBRARY, ...libs),
      LIBRARY_PATH: holding(ANY_LIBRARY, ...libs),
      CPATH: filled("include"),
      MANPATH: filled("share/man", "man"),
      PKG_CONFIG_PATH: filled(...below("pkgconfig")),
      CMAKE_PREFIX_PATH: filled(...below("cmake")).length > 0 ? ["."] : [],
      PYTHONPATH: [...(pythons.length === 1 ? pythons[0]![1] : []), ...filled("site-packages")],
    }),
    command:
      isProgram(join(prefix, "bin", identifier)) && /^[\w.+-]+$/.test(identifier) ? { [identifier]: identifier } : {},
    variants: variants.length > 1 ? variants : [],
  };
}
