import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { orNothing } from "../../support/errors.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import { byCodePoint } from "../../support/text/order.ts";

/** Folders of what a project installs, which hold other projects' manifests. */
const INSTALLED = ["node_modules", "nodepy_modules", "ppy_modules", "vcpkg_installed"];

export function isFolder(path: string, inputs: Inputs): boolean {
  return inputs.file(path)?.isDirectory() ?? false;
}

export function isFile(path: string, inputs: Inputs): boolean {
  return inputs.file(path)?.isFile() ?? false;
}

/** Unlike `namesIn`, it is not watched for a launch plan, and throws if the folder is closed. */
export function entriesIn(folder: string): string[] {
  return statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder) : [];
}

/** Sorted, without hidden names. A folder that is missing or closed has none. */
export function namesIn(folder: string, inputs: Inputs): string[] {
  const names = isFolder(folder, inputs) ? orNothing(() => readdirSync(folder)) : [];
  return (names ?? []).filter((name) => !name.startsWith(".")).sort(byCodePoint);
}

/** What `pick` finds in a folder or, where it finds nothing, in the folders below. */
export function searchDown<T>(folder: string, depth: number, inputs: Inputs, pick: (folder: string) => T[]): T[] {
  const found = pick(folder);
  if (found.length > 0 || depth === 0) return found;
  return namesIn(folder, inputs)
    .filter((name) => !INSTALLED.includes(name) && isFolder(join(folder, name), inputs))
    .flatMap((name) => searchDown(join(folder, name), depth - 1, inputs, pick));
}

/** A package name for a project: the one that it gives, or that of its folder. */
export function projectName(given: string | undefined, file: string): string {
  return (given || basename(dirname(file))).replace(/[^\p{L}\p{N}_.+-]+|^\.+$/gu, "-") || "project";
}
