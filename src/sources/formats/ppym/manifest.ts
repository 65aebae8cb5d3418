import { dirname, isAbsolute } from "node:path";
import { splitWords } from "../../../core/environ/words.ts";
import { readJson } from "../../../support/files/json.ts";
import { Field } from "../field.ts";
import type { Warn } from "../format.ts";
import {
  packageName,
  parseDependency,
  parsePythonRequirement,
  type Dependency,
  type PythonRequirement,
} from "./dependency.ts";
import { parseVersion, writeVersion } from "./version.ts";

export interface Needs {
  readonly packages: readonly Dependency[];
  readonly python: readonly PythonRequirement[];
}

export interface Manifest {
  readonly file: string;
  readonly folder: string;
  readonly name: string;
  /** With all three numbers. */
  readonly version: string;
  readonly description: string | undefined;
  readonly needs: Needs;
  readonly developmentNeeds: Needs;
  readonly engines: ReadonlyMap<string, string>;
  /** For each command, a module of the package. */
  readonly bin: ReadonlyMap<string, string>;
  /** Split into words. */
  readonly scripts: ReadonlyMap<string, readonly string[]>;
  readonly main: string | undefined;
  readonly resolveRoot: string;
  readonly vendorFolders: readonly string[];
  readonly includes: readonly string[];
  readonly excludes: readonly string[];
}

export const KEYS = [
  ...["name", "version", "description", "author", "license", "repository", "private", "engines", "bin", "scripts"],
  ...["dependencies", "dev-dependencies", "python-dependencies", "dev-python-dependencies", "dist"],
  ...["main", "resolve_root", "extensions", "vendor-directories"],
];

/** `wiz` holds our own settings. */
const FOREIGN_KEYS = ["wiz", "$schema"];

function table<T>(root: Field, key: string, read: (field: Field, name: string) => T): Map<string, T> {
  const entries = root.get(key)?.entries() ?? [];
  return new Map(entries.map(([name, field]) => [name, read(field, name)]));
}

function needsOf(root: Field, prefix: string, folder: string): Needs {
  const packages = table(root, `${prefix}dependencies`, (field, name) => parseDependency(name, field, folder));
  const python = table(root, `${prefix}python-dependencies`, (field, name) => parsePythonRequirement(name, field));
  return { packages: [...packages.values()], python: [...python.values()] };
}

function versionOf(field: Field): string {
  const version = parseVersion(field.text());
  if (!version) throw field.fault(`"${field.text()}" is not a version`, "Write one like 1.2.3 or 1.2.3-dev.");
  return writeVersion(version);
}

function innerPath(field: Field): string {
  const path = field.text();
  if (path !== "" && !isAbsolute(path) && !path.split("/").includes("..")) return path;
  throw field.fault(`${field.label} must be a path inside the package, not "${path}"`);
}

function command(field: Field, name: string): string {
  if (/^[^\s=/\p{Cc}]+$/u.test(name)) return innerPath(field);
  throw field.fault(`"${name}" cannot be a command's name`, 'A name has no spaces, "/" or "=".');
}

function script(field: Field): string[] {
  const words = splitWords(field.text().replace(/^\s*!\s*/, "!"));
  if (!words) throw field.fault(`${field.label} has a quote that is not closed`);
  if (/^!?$/.test(words[0] ?? "")) throw field.fault(`${field.label} is empty`, 'Name a module, or write "!COMMAND".');
  return words;
}

function checkRepository(field: Field | undefined): void {
  if (!field || (/^(ht|f)tps?:\/\/\S+$/i.test(field.text()) && URL.canParse(field.text()))) return;
  throw field.fault(
    `"${field.text()}" is not a valid URL`,
    "Write one that starts with https://, http://, ftp:// or ftps://.",
  );
}

export function readManifest(file: string, warn?: Warn): Manifest {
  const root = Field.root(readJson(file), warn);
  const folder = dirname(file);
  const engines = table(root, "engines", (field) => field.text());
  root.only(KEYS, (key) => FOREIGN_KEYS.includes(key) || engines.has(key));
  // An engine may have a table of its own.
  for (const engine of engines.keys()) if (!KEYS.includes(engine)) root.get(engine)?.entries();
  for (const key of ["author", "license"]) root.get(key)?.text();
  root.get("private")?.flag();
  root.get("extensions")?.texts();
  checkRepository(root.get("repository"));
  const dist = root.get("dist")?.only(["include_files", "exclude_files"]);
  const resolveRoot = root.get("resolve_root");
  return {
    file,
    folder,
    name: packageName(root.need("name", '"my-package"')),
    version: versionOf(root.need("version", '"1.0.0"')),
    description: root.get("description")?.text(),
    needs: needsOf(root, "", folder),
    developmentNeeds: needsOf(root, "dev-", folder),
    engines,
    bin: table(root, "bin", command),
    scripts: table(root, "scripts", script),
    main: root.get("main")?.text(),
    resolveRoot: resolveRoot?.text() ? innerPath(resolveRoot) : ".",
    vendorFolders: root.get("vendor-directories")?.texts() ?? [],
    includes: dist?.get("include_files")?.texts() ?? [],
    excludes: dist?.get("exclude_files")?.texts() ?? [],
  };
}

/** A development dependency takes the place of an ordinary one with its name. */
export function withDevelopment(manifest: Manifest): Manifest {
  const merged = <T extends { name: string }>(...lists: (readonly T[])[]): T[] => [
    ...new Map(lists.flat().map((entry) => [entry.name, entry])).values(),
  ];
  const { needs, developmentNeeds: more } = manifest;
  return {
    ...manifest,
    needs: { packages: merged(needs.packages, more.packages), python: merged(needs.python, more.python) },
  };
}
