import { realpathSync } from "node:fs";
import { join } from "node:path";
import { orNothing } from "../../support/errors.ts";
import { ancestors, isInside } from "../../support/files/folders.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import { distrust } from "../../support/files/ownership.ts";
import { installedPath } from "../../support/installation.ts";
import { splitFormat } from "../settings/registry-path.ts";
import { addedListFile, folderOf, readAdded, type Added } from "./added.ts";

export interface Location {
  /** Absolute. */
  readonly path: string;
  readonly role: "example" | "added" | "named" | "discovered" | "local";
  /** The format of a folder that holds another tool's manifests, from `vcpkg:DIR`. */
  readonly format?: string | undefined;
}

export interface Discovery {
  /** From the settings and the options, lowest first. Each is absolute, behind its format if it has one. */
  readonly named: readonly string[];
  /** Only folders below this one are searched. Undefined searches none. */
  readonly prefix: string | undefined;
  /** Takes the user's own: ~/.wiz/registry, and those from `wiz registry add`. */
  readonly local: boolean;
  /** `unasked` lets them stand in where there is no registry. */
  readonly examples: boolean | "unasked";
}

export function exampleRegistries(): string[] {
  return ["site", "department", "show"].map((name) => installedPath("registries", name));
}

export function localRegistry(home: string): string {
  return join(home, ".wiz", "registry");
}

function discovered(prefix: string, inputs: Inputs, warn: (message: string) => void): Location[] {
  const home = inputs.home();
  const own = home === undefined ? undefined : inputs.owner(join(home, ".wiz"));
  const folders = inputs.folder === undefined ? [] : ancestors(inputs.folder).reverse();
  const real =
    prefix !== "/" && inputs.owner(prefix) ? (orNothing(() => realpathSync.native(prefix)) ?? prefix) : prefix;
  const isBelow = (folder: string, top: string): boolean => folder !== top && isInside(folder, top);
  return folders.flatMap((folder): Location[] => {
    if (!isBelow(folder, real) && !isBelow(inputs.asTaken(folder), prefix)) return [];
    const marker = join(folder, ".wiz");
    const stats = inputs.owner(marker);
    if (!stats || (stats.ino === own?.ino && stats.dev === own.dev)) return [];
    const path = join(marker, "registry");
    if (!inputs.owner(path)?.isDirectory()) return [];
    const reason = distrust(marker, inputs) ?? distrust(path, inputs);
    if (reason) warn(`skipped ${path}: ${reason}`);
    return reason ? [] : [{ path, role: "discovered" }];
  });
}

function isPresent(home: string, added: Added, inputs: Inputs, warn: (message: string) => void): boolean {
  const path = folderOf(home, added);
  if (inputs.owner(path)?.isDirectory()) return true;
  const step = "url" in added ? "To fetch it, run: wiz registry sync" : "To forget it, run: wiz registry remove";
  warn(`skipped the registry "${added.name}": ${path} is missing or out of reach. ${step} ${added.name}`);
  return false;
}

/** The registries, lowest layer first. */
export function findRegistries(discovery: Discovery, inputs: Inputs, warn: (message: string) => void): Location[] {
  const home = discovery.local ? inputs.home() : undefined;
  const added = home && inputs.file(addedListFile(home)) ? readAdded(home) : [];
  const found = added
    .filter((entry) => isPresent(home!, entry, inputs, warn))
    .map((entry): Location => ({ path: folderOf(home!, entry), format: entry.format, role: "added" }));
  for (const registry of discovery.named) {
    const { format, path } = splitFormat(registry);
    const stats = inputs.owner(path);
    if (stats?.isDirectory()) found.push({ path, format, role: "named" });
    else warn(`skipped the registry ${path}: ${stats ? "it is not a folder" : "it is missing or out of reach"}`);
  }
  if (discovery.prefix !== undefined) found.push(...discovered(discovery.prefix, inputs, warn));
  if (home && inputs.owner(localRegistry(home))?.isDirectory())
    found.push({ path: localRegistry(home), role: "local" });

  // A registry that was named and is missing still keeps the examples out of real work.
  const none = found.length + discovery.named.length + added.length === 0;
  if (discovery.examples === "unasked" ? none : discovery.examples) {
    found.unshift(...exampleRegistries().map((path): Location => ({ path, role: "example" })));
  }
  return found.filter(({ path }, position) => found.findLastIndex((other) => other.path === path) === position);
}
