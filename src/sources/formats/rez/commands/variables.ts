// What rez sets before any package's commands run, and after them.
import { readlinkSync } from "node:fs";
import { resolve } from "node:path";
import type { Package } from "../../../../core/model/package.ts";
import { orNothing } from "../../../../support/errors.ts";
import type { Inputs } from "../../../../support/files/inputs.ts";
import { namesIn } from "../../../../support/files/listing.ts";
import { rangeText } from "../language/range.ts";
import { isEphemeral, mergedByName, type Requirement } from "../language/requirement.ts";
import { releaseOf, requirementsOf, variantOf } from "../repository/definition.ts";
import { isCombined } from "../repository/release.ts";

/** Both are null for a package in a combined file. */
export interface Folders {
  readonly base: string | null;
  readonly root: string | null;
}

function hashedFolder(base: string, entries: readonly string[], inputs: Inputs): string {
  const list = `[${entries.map((entry) => `'${entry}'`).join(", ")}]`;
  const hash = process.getBuiltinModule("node:crypto").createHash("sha1").update(list).digest("hex");
  const links = `${base}/_v`;
  const leadsThere = (name: string): boolean =>
    resolve(links, orNothing(() => readlinkSync(`${links}/${name}`)) ?? "") === `${base}/${hash}`;
  const link = inputs.file(links) && namesIn(links).find(leadsThere);
  return link ? `_v/${link}` : hash;
}

export function foldersOf(one: Package, inputs: Inputs): Folders {
  const release = releaseOf(one);
  if (isCombined(release)) return { base: null, root: null };
  const { file } = one.definition.source;
  const base = file.slice(0, file.lastIndexOf("/"));
  const entries = variantOf(one);
  if (!entries) return { base, root: base };
  return { base, root: [base, ...(release.hashed ? [hashedFolder(base, entries, inputs)] : entries)].join("/") };
}

function spelled(name: string): string {
  return name.toUpperCase().replaceAll(".", "_");
}

export function setPackageVariables(
  one: Package,
  { base, root }: Folders,
  set: (name: string, text: string) => void,
): void {
  const { identifier, version = "" } = one.definition;
  const prefix = `REZ_${spelled(identifier)}`;
  const tokens = version.split(/[.-]/);
  set(`${prefix}_VERSION`, version);
  set(`${prefix}_MAJOR_VERSION`, tokens[0]!);
  set(`${prefix}_MINOR_VERSION`, tokens[1] ?? "");
  set(`${prefix}_PATCH_VERSION`, tokens[2] ?? "");
  set(`${prefix}_BASE`, base ?? "None");
  set(`${prefix}_ROOT`, root ?? "None");
}

/** For each ephemeral that is required, what all its ranges have in common. */
export function ephemeralsOf(packages: readonly Package[], requests: readonly Requirement[]): Requirement[] {
  const isOne = ({ name }: Requirement): boolean => isEphemeral(name);
  const mentions = (one: Package): boolean =>
    [one.requirements, one.constraints, one.conflicts].some((list) => list.some(({ text }) => isEphemeral(text)));
  const all = [...requests, ...packages.filter(mentions).flatMap(requirementsOf)].filter(isOne);
  return mergedByName(all).flatMap((one) => (one.mark ? [] : { ...one, separator: "-" }));
}

export function ephemeralVariable({ name, range }: Requirement): [name: string, text: string] {
  return [`REZ_EPH_${spelled(name.slice(1))}_REQUEST`, rangeText(range)];
}
