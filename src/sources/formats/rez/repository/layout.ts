// Where a repository keeps its files.
import { readdirSync, statSync, type BigIntStats, type Stats } from "node:fs";
import { orNothing, reasonOf } from "../../../../support/errors.ts";
import type { Inputs } from "../../../../support/files/inputs.ts";
import { namesIn } from "../../../../support/files/listing.ts";
import type { Problem } from "../../../registry/scan.ts";
import { isFamilyName } from "../language/requirement.ts";
import { isVersion } from "../language/version.ts";
import type { PackageFile } from "./release.ts";

const EXTENSIONS = [".py", ".yaml"];

/** Where a family is: a folder, or a combined file. */
export interface Place {
  readonly name: string;
  /** Relative to the repository. */
  readonly path: string;
  readonly stats: BigIntStats;
}

export interface Listing {
  readonly files: PackageFile[];
  readonly problems: Problem[];
  /** All that was looked at below the place, by its path in the repository. */
  readonly seen: Map<string, Stats>;
}

/** Each may still turn out to hold no package. */
export function familyNames(root: string): string[] {
  const names = namesIn(root).map((entry) => entry.replace(/\.(py|yaml)$/, ""));
  return [...new Set(names)].filter((name) => isFamilyName(name) && name !== "__pycache__" && name !== "settings");
}

export function placeOf(root: string, name: string, inputs: Inputs): Place | undefined {
  // macOS would find "Foo" for "foo".
  if (!isFamilyName(name) || (process.platform === "darwin" && !familyNames(root).includes(name))) return undefined;
  const stats = inputs.file(`${root}/${name}`);
  if (stats?.isDirectory()) return { name, path: name, stats };
  for (const path of name === "settings" ? [] : EXTENSIONS.map((extension) => name + extension)) {
    const own = inputs.file(`${root}/${path}`);
    if (own?.isFile()) return { name, path, stats: own };
  }
  return undefined;
}

export function listFamily(root: string, { name, path, stats }: Place): Listing {
  const listing: Listing = { files: [], problems: [], seen: new Map() };
  const { files, problems, seen } = listing;
  if (!stats.isDirectory()) return { ...listing, files: [{ name, version: "", file: path }] };
  const look = (entry: string): Stats | undefined => {
    const found = orNothing(() => statSync(`${root}/${entry}`, { throwIfNoEntry: false }));
    if (found) seen.set(entry, found);
    return found;
  };
  const definitionIn = (folder: string): string | undefined =>
    EXTENSIONS.map((extension) => `${folder}/package${extension}`).find((file) => look(file)?.isFile());

  let entries: string[];
  try {
    entries = readdirSync(`${root}/${name}`).sort();
  } catch (error) {
    return { ...listing, problems: [{ path, reason: reasonOf(error), hint: "Check its permissions." }] };
  }
  const unversioned = entries.some((entry) => entry.startsWith("package.")) ? definitionIn(name) : undefined;
  if (unversioned) files.push({ name, version: "", file: unversioned });
  const marks = new Set(entries.filter((entry) => entry[0] === "."));
  for (const version of entries) {
    if (!look(`${name}/${version}`)?.isDirectory() || version[0] === ".") continue;
    const file = definitionIn(`${name}/${version}`);
    if (unversioned || marks.has(`.ignore${version}`) || (!file && marks.has(`.building${version}`))) continue;
    const folder = `${name}/${version}`;
    if (file && isVersion(version)) files.push({ name, version, file });
    else if (file) problems.push({ path: folder, reason: "its name is not a version", hint: "Rename the folder." });
    else if (isVersion(version)) {
      problems.push({
        path: folder,
        reason: "it has no package.py",
        hint: `Remove it, or add a file ${name}/.ignore${version}.`,
      });
    }
  }
  return listing;
}

/** Unlike a change time, it is the same on every mount and in a copy that keeps times. */
export function sealStamp({ path, stats }: Place): string {
  return `${path} ${stats.mtimeNs}`;
}
