import { basename, dirname } from "node:path";
import { isRecord } from "../../../support/data.ts";
import { readJson, type JsonDocument } from "../../../support/files/json.ts";
import { Field } from "../field.ts";
import type { Warn } from "../format.ts";
import { checkLicense } from "./license.ts";
import { parsePlatform, type Platform } from "./platform.ts";
import { EXAMPLES, SCHEMES, fitsScheme, parseRevision, type Revision, type Scheme } from "./version.ts";

/** A feature that is asked for, perhaps on some platforms only. */
export interface FeatureReference {
  readonly name: string;
  readonly platform: Platform | undefined;
  readonly field: Field;
}

export interface Dependency extends FeatureReference {
  readonly features: readonly FeatureReference[];
  readonly defaultFeatures: boolean;
  readonly host: boolean;
  readonly minimum: Revision | undefined;
}

export interface Override extends Revision {
  readonly field: Field;
}

/** A feature, or the core of a manifest. */
export interface Part {
  readonly dependencies: readonly Dependency[];
  readonly supports: Platform | undefined;
}

export interface Manifest extends Part {
  readonly file: string;
  readonly name: string | undefined;
  readonly version: (Revision & { readonly scheme: Scheme }) | undefined;
  readonly description: string | undefined;
  readonly features: ReadonlyMap<string, Part>;
  readonly defaultFeatures: readonly FeatureReference[];
  readonly overrides: ReadonlyMap<string, Override>;
  readonly baseline: Field | undefined;
  readonly configuration: Field | undefined;
}

export interface Port extends Manifest {
  readonly name: string;
  readonly version: NonNullable<Manifest["version"]>;
}

const PART_KEYS = ["description", "dependencies", "supports", "license"];
const VERSION_KEYS = [...SCHEMES, "port-version"];
const KEYS = [
  ...["name", ...VERSION_KEYS, ...PART_KEYS, "summary", "maintainers", "contacts", "homepage", "documentation"],
  ...["features", "default-features", "overrides", "builtin-baseline", "configuration", "vcpkg-configuration"],
];
const DEPENDENCY_KEYS = ["name", "features", "default-features", "host", "platform", "version>="];

export function isComment(key: string): boolean {
  return key.startsWith("$");
}

function nameOf(field: Field, name = field.text()): string {
  if (name === "core" || name === "default") {
    throw field.fault(`"${name}" is reserved`, 'To do without default features, write "default-features": false.');
  }
  if (/^(prn|aux|nul|con|com\d|lpt\d)$/.test(name)) throw field.fault(`"${name}" is reserved`, "Choose another name.");
  if (!/^[a-z\d]([a-z\d-]*[a-z\d])?$/.test(name) && name !== "all_modules") {
    throw field.fault(`"${name}" cannot be a name`, "Use lower-case letters and digits, with hyphens between them.");
  }
  if (name.includes("--")) field.warn(`vcpkg itself refuses the doubled hyphen in "${name}"`);
  return name;
}

function lines(field: Field | undefined): string[] {
  return !field ? [] : Array.isArray(field.value) ? field.texts() : [field.text()];
}

function optional<T>(field: Field | undefined, read: (field: Field) => T): T | undefined {
  return field && read(field);
}

function reference(field: Field, keys = ["name", "platform"]): FeatureReference {
  if (!isRecord(field.value)) return { name: nameOf(field), platform: undefined, field };
  field.only(keys, isComment);
  return {
    name: nameOf(field.need("name", '"zlib"')),
    platform: optional(field.get("platform"), parsePlatform),
    field,
  };
}

function references(field: Field | undefined): FeatureReference[] {
  return field?.list().map((entry) => reference(entry)) ?? [];
}

function revision(field: Field): Revision {
  const parsed = parseRevision(field.text());
  if (!parsed)
    throw field.fault(`"${field.text()}" is not a version`, 'Write "1.2.3", or "1.2.3#4" for a port-version.');
  return parsed;
}

function dependency(field: Field): Dependency {
  const get = (key: string): Field | undefined => (isRecord(field.value) ? field.get(key) : undefined);
  return {
    ...reference(field, DEPENDENCY_KEYS),
    features: references(get("features")),
    defaultFeatures: get("default-features")?.flag() ?? true,
    host: get("host")?.flag() ?? false,
    minimum: optional(get("version>="), revision),
  };
}

function part(field: Field): Part {
  lines(field.get("description"));
  checkLicense(field.get("license"));
  return {
    dependencies: field.get("dependencies")?.list().map(dependency) ?? [],
    supports: optional(field.get("supports"), parsePlatform),
  };
}

function portVersion(field: Field): number {
  const { value } = field;
  if (typeof value === "number" && Number.isInteger(value) && value >= 0 && value < 1e9) return value;
  throw field.fault(`${field.label} must be a whole number from 0 up, without quotes`);
}

export function portVersionIn(owner: Field): number {
  return optional(owner.get("port-version"), portVersion) ?? 0;
}

function schemeIn(field: Field): Scheme | undefined {
  const [scheme, second] = SCHEMES.filter((key) => field.get(key));
  if (second) throw field.get(second)!.fault(`both "${scheme}" and "${second}" are given`, "Keep one.");
  if (!scheme && field.get("port-version")) field.need("version", '"1.0.0"');
  return scheme;
}

function versionOf(root: Field): Manifest["version"] {
  const scheme = schemeIn(root);
  if (!scheme) return undefined;
  const field = root.get(scheme)!;
  const text = field.text();
  if (!fitsScheme(scheme, text)) {
    const other = text.includes("#") ? 'put the number after # in "port-version"' : 'use "version-string" for any text';
    throw field.fault(`"${text}" is not a valid "${scheme}"`, `Write one like ${EXAMPLES[scheme]}, or ${other}.`);
  }
  return { scheme, text, port: portVersionIn(root) };
}

function overridesOf(root: Field): Map<string, Override> {
  const overrides = new Map<string, Override>();
  for (const field of root.get("overrides")?.list() ?? []) {
    const name = nameOf(field.only(["name", ...VERSION_KEYS], isComment).need("name", '"zlib"'));
    if (overrides.has(name)) throw field.fault(`${name} is overridden twice`, "Keep one.");
    const written = field.need(schemeIn(field) ?? "version", '"1.0.0"');
    const port = field.get("port-version");
    if (port && written.text().includes("#")) throw port.fault("the port-version is given twice", "Keep one.");
    overrides.set(name, { ...revision(written), ...(port && { port: portVersion(port) }), field: written });
  }
  return overrides;
}

function featuresOf(root: Field): Map<string, Part> {
  const entries = root.get("features")?.entries() ?? [];
  const features = entries
    .filter(([name]) => !isComment(name))
    .map(([name, field]) => {
      field.only(PART_KEYS, isComment).need("description", '"What it adds"');
      return [nameOf(field, name), part(field)] as const;
    });
  return new Map(features);
}

export function commitOf(field: Field): string {
  if (/^[\da-f]{40}$/i.test(field.text())) return field.text().toLowerCase();
  throw field.fault(`${field.label} must be a commit of 40 hexadecimal digits`, "Run: vcpkg x-update-baseline");
}

function toManifest(file: string, root: Field): Manifest {
  root.only(KEYS, isComment);
  for (const key of ["homepage", "documentation"]) root.get(key)?.text();
  lines(root.get("maintainers"));
  root.get("contacts")?.entries();
  const summary = lines(root.get("summary"))[0];
  const [configuration, second] = ["configuration", "vcpkg-configuration"].flatMap((key) => root.get(key) ?? []);
  if (second) throw second.fault('both "configuration" and "vcpkg-configuration" are given', "Keep one.");
  optional(root.get("builtin-baseline"), commitOf);
  const features = featuresOf(root);
  const defaultFeatures = references(root.get("default-features"));
  const stray = defaultFeatures.find(({ name }) => !features.has(name));
  if (stray) throw stray.field.fault(`the default feature "${stray.name}" is not defined`, 'Add it to "features".');
  return {
    ...part(root),
    file,
    name: optional(root.get("name"), nameOf),
    version: versionOf(root),
    description: summary ?? lines(root.get("description"))[0],
    features,
    defaultFeatures,
    overrides: overridesOf(root),
    baseline: root.get("builtin-baseline"),
    configuration,
  };
}

export function readManifest(file: string, warn?: Warn): Manifest {
  return toManifest(file, Field.root(readJson(file), warn));
}

/** A port needs a name and a version. In a folder of ports, its name is that of its own folder. */
export function toPort(document: JsonDocument, { inFolder }: { inFolder: boolean }, warn?: Warn): Port {
  const { file } = document;
  const root = Field.root(document, warn);
  const manifest = toManifest(file, root);
  const folder = basename(dirname(file));
  const name = root.need("name", `"${folder}"`);
  if (inFolder && name.text() !== folder) {
    throw name.fault(`the port "${name.text()}" lies in the folder "${folder}"`, "Give both the same name.");
  }
  if (!manifest.version) root.need("version", '"1.0.0"');
  return manifest as Port;
}
