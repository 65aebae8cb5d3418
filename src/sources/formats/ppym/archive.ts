import { readdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../../../support/files/atomic.ts";
import { isInside } from "../../../support/files/folders.ts";
import { statOrNothing } from "../../../support/files/inputs.ts";
import { byCodePoint } from "../../../support/text/order.ts";
import type { Warn } from "../format.ts";
import type { Manifest } from "./manifest.ts";
import { matcher } from "./pattern.ts";

const EXCLUDED_FILES = [".DS_Store", "*/.DS_Store", ".git*", "*.pyc", "*.pyo"];

/** `*` matches `/`, so `*.py` would sweep these in. Only a pattern that starts with the folder's name opens one. */
const CLOSED_FOLDERS = [".git", ".svn", "dist", "nodepy_modules", "ppy_modules"];

export function archivePath({ folder, name, version }: Manifest): string {
  return join(folder, "dist", `${name.replace("/", "-")}-${version}.tar.gz`);
}

function anyOf(patterns: readonly string[]): (path: string) => boolean {
  const matchers = patterns.map(matcher);
  return (path) => matchers.some((matches) => matches(path));
}

/** All but folders, below `inner`. */
function pathsBelow(root: string, inner: string): string[] {
  return readdirSync(join(root, inner), { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? pathsBelow(root, join(inner, entry.name)) : join(inner, entry.name),
  );
}

function selectedPaths({ folder, includes, excludes }: Manifest): string[] {
  const isIncluded = anyOf(includes);
  const isExcluded =
    includes.length > 0 && excludes.length === 0 ? () => true : anyOf([...excludes, ...EXCLUDED_FILES]);
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const { name } = entry;
    if (CLOSED_FOLDERS.includes(name)) {
      const opening = includes.filter((pattern) => pattern.startsWith(`${name}/`));
      return opening.length > 0 && entry.isDirectory() ? pathsBelow(folder, name).filter(anyOf(opening)) : [];
    }
    const paths = entry.isDirectory() ? pathsBelow(folder, name) : [name];
    return paths.filter((path) => path === "package.json" || isIncluded(path) || !isExcluded(path));
  });
}

/** The files of a package's archive, relative to it and sorted. */
export function filesToPack(manifest: Manifest, warn: Warn): string[] {
  const root = realpathSync(manifest.folder);
  const isPackable = (path: string): boolean => {
    const file = join(manifest.folder, path);
    if (file === archivePath(manifest)) return false;
    if (!statOrNothing(file)?.isFile()) warn(`left out ${file}: it is not a regular file`);
    else if (path === "package.json" || isInside(realpathSync(file), root)) return true;
    else warn(`left out ${file}: it is a link that leads out of the package`);
    return false;
  };
  return selectedPaths(manifest).filter(isPackable).sort(byCodePoint);
}

export async function writeArchive(
  manifest: Manifest,
  files: readonly string[],
  onFile: (done: number) => void,
): Promise<void> {
  const { PackSync } = await import("tar");
  const chunks: Buffer[] = [];
  // Entries are files only, so a second name for one file must not become a link.
  const linkCache = Object.assign(new Map<`${number}:${number}`, string>(), { get: () => undefined });
  const pack = new PackSync({
    cwd: manifest.folder,
    gzip: true,
    portable: true,
    follow: true,
    strict: true,
    linkCache,
  });
  pack.on("data", (chunk) => chunks.push(chunk));
  for (const [position, file] of files.entries()) {
    pack.add(file);
    onFile(position + 1);
  }
  pack.end();
  writeAtomically(archivePath(manifest), Buffer.concat(chunks));
}
