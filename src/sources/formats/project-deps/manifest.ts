import { didYouMean, listed, nearest } from "../../../support/text/near.ts";
import { Field } from "../field.ts";
import type { Warn } from "../format.ts";
import { parseBounds, type Bounds } from "./bounds.ts";
import { readDocument } from "./document.ts";

/** From the strictest down. */
export const STATUSES = ["required", "testing", "optional", "ignore"] as const;

export type Status = (typeof STATUSES)[number];

/** What a new file has in place of a status. */
export const UNDECIDED = "###-UNKNOWN-###";

export interface Module {
  /** As it is imported: `PyQt5.QtGui`. */
  readonly name: string;
  readonly status: Status;
  readonly group: string | undefined;
  readonly os: string | undefined;
  readonly bounds: Bounds | undefined;
  readonly versionSource: Readonly<Record<"vmod" | "vstr" | "vfunc", string | undefined>>;
  readonly notes: string | undefined;
  /** For each repository, such as `pypi`, the package that has the module. */
  readonly hints: ReadonlyMap<string, string>;
  readonly subs: readonly Module[];
}

export interface Group {
  readonly id: string;
  readonly name: string;
  readonly status: Status;
  readonly members: readonly Module[];
}

export interface Manifest {
  readonly name: string | undefined;
  readonly python: Bounds | undefined;
  /** Those that are in no group. */
  readonly modules: readonly Module[];
  readonly groups: readonly Group[];
}

const NEWEST_FORMAT = 1;
const ROOT_KEYS = ["version", "name", "proper", "project_version", "git_version", "language", "groups", "modules"];
const MODULE_KEYS = [
  "status",
  "group",
  "groups",
  "os",
  "version",
  "vmod",
  "vfunc",
  "vstr",
  "notes",
  "subs",
  "repo",
  "check",
];
const PLATFORMS = { lin: "linux", dar: "mac", win: "windows" };
const DOTTED_NAME = /^[\p{L}\p{N}_-]+(\.[\p{L}\p{N}_-]+)*$/u;

function platformOf(os: string): string | undefined {
  return Object.entries(PLATFORMS).find(([prefix]) => os.startsWith(prefix))?.[1];
}

export function isFor({ os }: Module, platform: string): boolean {
  return os === undefined || platformOf(os) === platform;
}

function textOrNull(field: Field | undefined): string | undefined {
  return field?.value === null ? undefined : field?.text();
}

function warnOfKeys(field: Field, keys: readonly string[]): void {
  for (const [key, entry] of field.entries().filter(([key]) => !keys.includes(key) && !key.startsWith("$"))) {
    entry.warn(`unknown key ${entry.label}. ${didYouMean(nearest(key, keys, 1)) ?? "It is ignored."}`);
  }
}

function statusOf(owner: Field): Status {
  const field = owner.get("status");
  const text = field?.text() ?? "required";
  const status = STATUSES.find((known) => known === text);
  if (status) return status;
  if (text !== UNDECIDED) {
    throw field!.fault(
      `"${text}" is not a status`,
      didYouMean(nearest(text, STATUSES, 1)) ?? `Write ${listed(STATUSES, "or")}.`,
    );
  }
  field!.warn(`${owner.label} has no status yet, and counts as required`);
  return "required";
}

function pythonName(field: Field, name: string): string {
  if (DOTTED_NAME.test(name) && name.length < 1000) return name;
  throw field.fault(`"${name}" is not a Python name`, 'Write it as it is imported, such as "PIL" or "PyQt5.QtCore".');
}

/** They stand on the module itself, or under `repo`. So any other key is a repository's name, or a slip. */
function hintsOf(field: Field): Map<string, string> {
  const own = field.entries().filter(([key]) => !MODULE_KEYS.includes(key) && !key.startsWith("$"));
  for (const [key, entry] of own) {
    const slip = didYouMean(nearest(key, MODULE_KEYS, 1));
    if (slip && typeof entry.value !== "string") throw entry.fault(`unknown key ${entry.label}`, slip);
    if (slip) entry.warn(`${entry.label} is taken for the name of a repository. ${slip}`);
  }
  const hints = [...own, ...(field.get("repo")?.entries() ?? [])];
  return new Map(
    hints.map(([key, entry]) => [key.replace(/:$/, ""), textOrNull(entry) ?? ""] as const).filter(([, name]) => name),
  );
}

function toModule(name: string, field: Field, groups: readonly string[]): Module {
  const [group, os] = [field.get("group") ?? field.get("groups"), field.get("os")];
  if (group && !groups.includes(group.text())) {
    const hint = didYouMean(nearest(group.text(), groups)) ?? 'Add it to "groups".';
    throw group.fault(`there is no group "${group.text()}"`, hint);
  }
  if (os && !platformOf(os.text())) os.warn(`"${os.text()}" matches no system: write linux, darwin or win`);
  const [vmod, vstr, vfunc] = ["vmod", "vstr", "vfunc"].map((key) => {
    const text = textOrNull(field.get(key));
    return text === undefined ? undefined : pythonName(field.get(key)!, text);
  });
  return {
    name: pythonName(field, name),
    status: statusOf(field),
    group: group?.text(),
    os: os?.text(),
    bounds: parseBounds(field.get("version")),
    versionSource: { vmod, vstr, vfunc },
    notes: textOrNull(field.get("notes")),
    hints: hintsOf(field),
    subs: (field.get("subs")?.entries() ?? []).map(([sub, entry]) => toModule(`${name}.${sub}`, entry, groups)),
  };
}

function toGroup(id: string, field: Field, modules: readonly Module[]): Group {
  warnOfKeys(field, ["name", "status", "group", "notes"]);
  const kind = field.get("group");
  if (kind && kind.text() !== "select") throw kind.fault(`"${kind.text()}" is not a kind of group`, 'Write "select".');
  const everyModule = (module: Module): Module[] => [module, ...module.subs.flatMap(everyModule)];
  const members = modules.flatMap(everyModule).filter(({ group }) => group === id);
  return { id, name: textOrNull(field.get("name")) ?? id, status: statusOf(field), members };
}

function checkFormat(field: Field | undefined): void {
  if (!field) return;
  if (typeof field.value !== "string" || !/^\d+(\.0)?$/.test(field.value)) {
    throw field.fault(
      '"version" must be the number of the format',
      `Write ${NEWEST_FORMAT}. The project's is "project_version".`,
    );
  }
  if (Number(field.value) > NEWEST_FORMAT) {
    throw field.fault(`this is format ${field.value}, and wiz reads up to ${NEWEST_FORMAT}`, "Use a newer wiz.");
  }
}

export function readManifest(file: string, warn?: Warn): Manifest {
  const root = Field.root(readDocument(file, warn), warn);
  checkFormat(root.get("version"));
  warnOfKeys(root, ROOT_KEYS);
  for (const key of ["proper", "project_version", "git_version"]) textOrNull(root.get(key));
  const language = root.get("language");
  if (language) warnOfKeys(language, ["python"]);
  const groups = root.get("groups")?.entries() ?? [];
  const ids = groups.map(([id]) => id);
  const modules = root
    .need("modules", '{ "requests": { "status": "required" } }')
    .entries()
    .map(([name, field]) => toModule(name, field, ids));
  return {
    name: textOrNull(root.get("name")),
    python: parseBounds(language?.get("python")?.get("version")),
    modules: modules.filter(({ group }) => group === undefined),
    groups: groups.map(([id, field]) => toGroup(id, field, modules)),
  };
}
