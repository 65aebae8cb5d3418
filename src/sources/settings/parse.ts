import { basename, extname } from "node:path";
import type * as Yaml from "js-yaml";
import { TomlError, parse as parseToml } from "smol-toml";
import { isRecord } from "../../support/data.ts";
import { FileError } from "../../support/errors.ts";
import { MAX_DEPTH, parseJson } from "../../support/files/json.ts";
import { lineAt, readText } from "../../support/files/text.ts";
import { requireLate } from "../../support/installation.ts";
import { leaves, type Origin } from "./settings.ts";

const MAX_SETTINGS_BYTES = 1024 * 1024;
const MAX_KEYS = 10_000;
const HINT = "Correct that line.";

export interface SettingsFile {
  readonly table: Record<string, unknown>;
  readonly lineOf: NonNullable<Origin["lineOf"]>;
}

/** Finds each part of a key after the one before, which serves both TOML and YAML. */
function findKey(text: string, key: readonly string[]): number | undefined {
  let offset = 0;
  for (const part of key) {
    const pattern = new RegExp(`^[ \\t]*#.*|(?<![\\w-])(${part.replace(/\W/g, "\\W")})["']?\\s*[.=:\\]]`, "gm");
    let match: RegExpExecArray | null;
    pattern.lastIndex = offset;
    do match = pattern.exec(text);
    while (match && match[1] === undefined);
    if (!match) return undefined;
    offset = match.index + part.length;
  }
  return offset;
}

/** A number is read as its text, so that the version 8.10 is not 8.1. The parser keeps only its value. */
function restoreDecimals(table: Record<string, unknown>, text: string): void {
  for (const [key, value] of leaves(table).slice(0, MAX_KEYS)) {
    const offset = typeof value === "number" ? findKey(text, key) : undefined;
    const written = offset === undefined ? undefined : /^["']?\s*=\s*(-?\d+\.\d+)/.exec(text.slice(offset))?.[1];
    if (Number(written) !== value) continue;
    key.slice(0, -1).reduce((above, name) => above[name] as typeof table, table)[key.at(-1)!] = written;
  }
}

function fromToml(text: string, file: string): unknown {
  try {
    const table = parseToml(text, { maxDepth: MAX_DEPTH });
    restoreDecimals(table, text);
    return table;
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.split("\n")[0]!.replace("Invalid TOML document: ", "");
    throw new FileError(file, error.line, `invalid TOML: ${reason}`, HINT);
  }
}

function fromYaml(text: string, file: string): unknown {
  const yaml = requireLate("js-yaml") as typeof Yaml;
  try {
    // Without YAML's numbers, 8.10 and 007 stay as written.
    const { types } = yaml as unknown as { types: Record<"null" | "bool" | "merge", Yaml.Type> };
    const schema = yaml.FAILSAFE_SCHEMA.extend({ implicit: [types.null, types.bool, types.merge] });
    const value = yaml.load(text, { schema }) ?? {};
    // Anchors can multiply a small file many times over.
    let count = 0;
    JSON.stringify(value, (_, entry: unknown) => {
      if (++count > MAX_SETTINGS_BYTES) throw new RangeError("too many values");
      return entry;
    });
    return value;
  } catch (error) {
    if (!(error instanceof yaml.YAMLException)) throw new FileError(file, undefined, "its values nest without end");
    throw new FileError(file, (error.mark?.line ?? 0) + 1, `invalid YAML: ${error.reason}`, HINT);
  }
}

export function settingsSyntax(file: string, text: string): "toml" | "json" | "yaml" {
  const extension = extname(file).toLowerCase();
  if (extension === ".json") return "json";
  if (extension === ".yaml" || extension === ".yml") return "yaml";
  if (basename(file) !== ".wizrc") return "toml";
  if (/^\s*(\{|\/\/|\/\*)/.test(text)) return "json";
  // The first line that is no comment tells, since a later one may lie inside a value.
  return /^(\[|[\w."'-]+\s*=)/.test(/^[ \t]*([^#\s].*)/m.exec(text)?.[1] ?? "") ? "toml" : "yaml";
}

function nestsDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => nestsDeeperThan(levels - 1, inner));
}

function parse(text: string, file: string): { value: unknown; lineOf: SettingsFile["lineOf"] } {
  const syntax = settingsSyntax(file, text);
  if (syntax === "json" && text.trim() !== "") return parseJson(text, file, { numbersAsText: true });
  return {
    value: syntax === "yaml" ? fromYaml(text, file) : fromToml(text, file),
    lineOf(key) {
      const offset = findKey(text, key);
      return offset === undefined ? undefined : lineAt(text, offset);
    },
  };
}

/** Reads data only: no kind of settings file can run code. Undefined for a package.json without a `wiz` key. */
export function readSettingsFile(file: string): SettingsFile | undefined {
  const { value, lineOf } = parse(readText(file, MAX_SETTINGS_BYTES).replace(/\r\n?/g, "\n"), file);
  const above = basename(file) === "package.json" ? ["wiz"] : [];
  const table = above.length === 0 ? value : isRecord(value) ? value.wiz : undefined;
  if (table === undefined) return undefined;
  if (!isRecord(table)) {
    throw new FileError(file, lineOf(above), "settings must be keys with values", 'For example, "use" with a list.');
  }
  if (nestsDeeperThan(MAX_DEPTH, table)) throw new FileError(file, undefined, `it nests more than ${MAX_DEPTH} deep`);
  if (leaves(table).length > MAX_KEYS) throw new FileError(file, undefined, `it has more than ${MAX_KEYS} settings`);
  return { table, lineOf: (key) => lineOf([...above, ...key]) };
}
