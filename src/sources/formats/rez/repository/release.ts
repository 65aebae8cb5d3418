import { isRecord } from "../../../../support/data.ts";
import type { FileError } from "../../../../support/errors.ts";
import { holds, parseRange } from "../language/range.ts";
import { nameIn, parseRequirement, requirementText } from "../language/requirement.ts";
import { isVersion } from "../language/version.ts";

export const PHASES = ["pre_commands", "commands", "post_commands"] as const;

/** What the solver and the listings need of one version. A sealed index stores it as JSON. */
export interface Release {
  /** Empty if it has none. */
  readonly version: string;
  /** Relative to the repository. One with no folder in it is a combined file. */
  readonly file: string;
  /** In rez's own spelling. */
  readonly requires: readonly string[];
  readonly variants: readonly (readonly string[])[];
  /** Some package of it has two lines about one name. */
  readonly overlaps?: true | undefined;
  readonly hashed?: true | undefined;
  readonly description?: string | undefined;
  readonly tools?: readonly string[] | undefined;
  readonly timestamp?: number | undefined;
  /** Those for which it has code. */
  readonly phases?: readonly (typeof PHASES)[number][] | undefined;
}

export type Keys = Readonly<Record<string, unknown>>;

/** A file that defines a package, with the version that its folder gives. */
export interface PackageFile {
  readonly name: string;
  readonly version: string;
  readonly file: string;
}

/** Takes the key and the text that are to blame. */
export type Fault = (reason: string, key: string, text?: string) => FileError;

export function isCombined({ file }: { readonly file: string }): boolean {
  return !file.includes("/");
}

export function qualifiedName(name: string, version: string): string {
  return version ? `${name}-${version}` : name;
}

function texts(value: unknown, key: string, fault: Fault): string[] {
  if (value === undefined || value === null) return [];
  if (Array.isArray(value) && value.every((item) => typeof item === "string")) return value;
  throw fault(`"${key}" must hold ${key === "variants" ? "lists" : "a list"} of texts in quotes`, key);
}

function requirements(value: unknown, key: string, fault: Fault): string[] {
  return texts(value, key, fault).map((text) => {
    const requirement = parseRequirement(text);
    if (requirement) return requirementText(requirement);
    const cause = text.includes("*") ? "has a wildcard, which only rez-build can fill in" : "is not a rez request";
    throw fault(`"${text.slice(0, 100)}" in "${key}" ${cause}`, key, text);
  });
}

function toRelease(keys: Keys, version: string, file: string, fault: Fault): Release {
  const { description, timestamp } = keys;
  const variants = keys.variants ?? [];
  if (!Array.isArray(variants)) throw fault('"variants" must be a list of lists', "variants");
  const phases = PHASES.filter((phase) => keys[phase] !== undefined && keys[phase] !== null);
  const listed = phases.find((phase) => typeof keys[phase] !== "string");
  if (listed) throw fault(`"${listed}" must be a function or Python text, not a list of shell lines`, listed);
  // rez-env never looks at them, so no fault in them may change a resolve.
  const tools = [keys.tools].flat().filter((tool) => typeof tool === "string");
  const requires = requirements(keys.requires, "requires", fault);
  const lists = variants.map((variant) => requirements(variant, "variants", fault));
  const repeats = (own: readonly string[]): boolean =>
    new Set([...requires, ...own].map(nameIn)).size < requires.length + own.length;
  return {
    version,
    file,
    requires,
    variants: lists,
    overlaps: [[], ...lists].some(repeats) || undefined,
    hashed: keys.hashed_variants === true || undefined,
    description: (typeof description === "string" && description.trim().replace(/\s+/g, " ")) || undefined,
    tools: tools.length > 0 ? tools : undefined,
    timestamp: typeof timestamp === "number" ? timestamp : undefined,
    phases: phases.length > 0 ? phases : undefined,
  };
}

/** One, unless the file is a combined one. */
export function releasesIn(keys: Keys, { version, file }: PackageFile, fault: Fault): Release[] {
  if (!isCombined({ file })) return [toRelease(keys, version, file, fault)];
  const overrides = Object.entries(isRecord(keys.version_overrides) ? keys.version_overrides : {}).map(
    ([text, own]) => {
      const range = parseRange(text);
      if (range && isRecord(own)) return { range, own };
      throw fault(`"${text}" in "version_overrides" must be a range of versions with keys`, "version_overrides", text);
    },
  );
  const versions = texts(keys.versions, "versions", fault);
  const invalid = versions.find((text) => !isVersion(text));
  if (invalid !== undefined) throw fault(`"${invalid}" in "versions" is not a version`, "versions", invalid);
  return (versions.length > 0 ? versions : [""]).map((one) => {
    const own = overrides.reduce((all, next) => (holds(next.range, one) ? { ...all, ...next.own } : all), keys);
    return toRelease(own, one, file, fault);
  });
}
