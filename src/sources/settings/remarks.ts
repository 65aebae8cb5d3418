// What a settings file says, or is called, that would otherwise be passed over in silence.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Inputs } from "../../support/files/inputs.ts";
import { didYouMean, listed, nearest } from "../../support/text/near.ts";
import { TILDE_HINT, startsPathWithTilde } from "../../support/text/tilde.ts";
import type { SettingsFile } from "./parse.ts";
import { leaves } from "./settings.ts";

const TOP_KEYS = ["use", "manifests"];
/** Any key outside our tables is kept, since plugins may read it, but one that nearly spells one of these gets a warning. */
const COMMON_KEYS = [
  ...TOP_KEYS,
  "registry.paths",
  "registry.discovery_prefix",
  "environ.initial",
  "environ.passthrough",
];

/** Each takes a search for its line. */
const MAX_WARNINGS = 20;

/** For a key in the wrong table, a table given as a value, or a misspelling. */
function intendedKeys(start: string): string[] {
  const misplaced = COMMON_KEYS.filter(
    (key) => key.split(".").at(-1) === start.split(".").at(-1) || key.startsWith(`${start}.`),
  );
  const misspelt = nearest(start, COMMON_KEYS, 1).filter((key) => Math.abs(key.length - start.length) <= 2);
  const table = start.split(".")[0]!;
  const isOurs = !start.includes(".") || COMMON_KEYS.some((key) => key.startsWith(`${table}.`));
  return misspelt.length > 0 || !isOurs ? misspelt : misplaced;
}

/** The part of a key that is at fault, and what to say of it. */
function remarkOn(key: readonly string[], value: unknown): [key: readonly string[], text: string] | undefined {
  const parts = key.join(".").split(".");
  const [start, table, last] = [parts.slice(0, 2).join("."), parts.slice(0, -1).join("."), parts.at(-1)!];
  const isKnown = COMMON_KEYS.includes(start);
  const hint = isKnown ? undefined : didYouMean(intendedKeys(start));
  if (hint) return [key.slice(0, 2), `unknown setting "${start}". ${hint}`];
  // In TOML, all that follows a table's heading is in that table.
  const own = COMMON_KEYS.find((known) => known.split(".").at(-1) === last && known !== parts.join("."));
  if (own && Array.isArray(value) && (TOP_KEYS.includes(own) || table === "environ.initial")) {
    const place = TOP_KEYS.includes(own) ? "above the first table" : `under [${own.split(".")[0]}]`;
    return [key, `"${last}" has no effect in the table "${table}". Move it ${place}.`];
  }
  if (table === "environ.initial" && typeof value === "string" && startsPathWithTilde(value)) {
    return [key, `the ~ in "${last}" is not expanded. ${TILDE_HINT}`];
  }
  if (isKnown && start !== "environ.initial" && parts.length > 2) {
    return [key.slice(0, 2), `"${start}" is a table here, and so has no effect. Give it its value after "=".`];
  }
  if (isKnown) return undefined;
  const siblings = COMMON_KEYS.filter((known) => known.startsWith(`${parts[0]}.`));
  const isVariable =
    parts.length === 2 && ["environ", "env", "environment"].includes(parts[0]!) && !Array.isArray(value);
  if (isVariable || (parts.length === 1 && /^[A-Z][A-Z\d_]+$/.test(last))) {
    return [key, `unknown setting "${start}". To set a variable, put it under [environ.initial].`];
  }
  const known = TOP_KEYS.includes(parts[0]!) ? `Write ${parts[0]} = ["…"].` : `That table has ${listed(siblings)}.`;
  return siblings.length > 0 || TOP_KEYS.includes(parts[0]!)
    ? [key.slice(0, 2), `unknown setting "${start}". ${known}`]
    : undefined;
}

export function remarksOnSettings(file: string, { table, lineOf, repeats = [] }: SettingsFile): string[] {
  const found = new Map<string, readonly string[]>();
  for (const [key, value] of leaves(table)) {
    const remark = value === null ? undefined : remarkOn(key, value);
    if (remark) found.set(remark[1], remark[0]);
    if (found.size === MAX_WARNINGS) break;
  }
  return [
    ...repeats.map(({ line, reason, hint }) => `${file}:${line}: ${reason}. ${hint}`),
    ...Array.from(found, ([text, key]) => `${file}:${lineOf(key) ?? 1}: ${text}`),
    ...(found.size === MAX_WARNINGS ? [`${file} may have more unknown settings than these`] : []),
  ];
}

/** For each name that is not read, the one that would be. */
type NearNames = Readonly<Record<string, string>>;

export const NEAR_PROJECT_FILES: NearNames = {
  ".wizrc.yml": ".wizrc.yaml",
  ".wizrc.toml": "wiz.toml",
  ".wiz.toml": "wiz.toml",
  "Wiz.toml": "wiz.toml",
  "wiz.toml.txt": "wiz.toml",
  "wiz.yaml": ".wizrc.yaml",
  "wiz.yml": ".wizrc.yaml",
  wizrc: ".wizrc",
};

export const NEAR_USER_FILES: NearNames = Object.fromEntries(
  ["config", "config.toml.txt", "config.yaml", "config.yml", "config.json", "wiz.toml"].map((name) => [
    name,
    "config.toml",
  ]),
);

/** For a folder without a settings file. A kept plan does not watch for these, since they change no result. */
export function misnamedFiles(folder: string, names: NearNames, inputs: Inputs): string[] {
  return Object.entries(names).flatMap(([name, right]) => {
    const file = join(folder, name);
    if (!existsSync(file) || !inputs.file(file)?.isFile()) return [];
    // The plan repeats the warning, which is true of this folder alone.
    inputs.usesFolder = true;
    return `skipped ${file}: wiz reads no file of that name. Make it ${join(folder, right)}.`;
  });
}
