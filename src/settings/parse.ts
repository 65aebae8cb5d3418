import { createRequire } from "node:module";
import { basename, extname } from "node:path";
import type * as Yaml from "js-yaml";
import { TomlError, parse as parseToml } from "smol-toml";
import { FileError } from "../errors.ts";
import { parseJson } from "../files/json.ts";
import { lineAt, readText } from "../files/text.ts";
import { isRecord } from "../model/validate.ts";
import type { Origin } from "./settings.ts";

const MAX_SETTINGS_BYTES = 1024 * 1024;
const HINT = "Correct that line.";

export interface SettingsFile {
  readonly table: Record<string, unknown>;
  readonly lineOf: NonNullable<Origin["lineOf"]>;
}

function fromToml(text: string, file: string): unknown {
  try {
    return parseToml(text.replace(/\r\n?/g, "\n"), { maxDepth: 64 });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.split("\n")[0]!.replace("Invalid TOML document: ", "");
    throw new FileError(file, error.line, `invalid TOML: ${reason}`, HINT);
  }
}

function fromYaml(text: string, file: string): unknown {
  const yaml = createRequire(import.meta.url)("js-yaml") as typeof Yaml;
  try {
    const value = yaml.load(text, { schema: yaml.CORE_SCHEMA }) ?? {};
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
  const extension = extname(file);
  if (extension === ".json") return "json";
  if (extension === ".yaml" || extension === ".yml") return "yaml";
  if (basename(file) !== ".wizrc") return "toml";
  if (/^\s*(\{|\/\/|\/\*)/.test(text)) return "json";
  return /^(\[[\w.]+\]|[\w.]+\s*=)/m.test(text) ? "toml" : "yaml";
}

/** Finds each part of a key after the one before, which serves all three syntaxes. */
function findLine(text: string, key: readonly string[]): number | undefined {
  let offset = 0;
  for (const part of key) {
    const found = text.slice(offset).search(new RegExp(`\\b${part.replace(/\W/g, "\\W")}["']?\\s*[.=:\\]]`));
    if (found < 0) return undefined;
    offset += found;
  }
  return lineAt(text, offset);
}

/** Reads data only: no kind of settings file can run code. Undefined for a package.json without a `wiz` key. */
export function readSettingsFile(file: string): SettingsFile | undefined {
  const shared = basename(file) === "package.json";
  const text = readText(file, MAX_SETTINGS_BYTES);
  const syntax = settingsSyntax(file, text);
  let table: unknown = {};
  if (syntax === "toml") table = fromToml(text, file);
  else if (syntax === "yaml") table = fromYaml(text, file);
  else if (text.trim() !== "") table = parseJson(text, file, { numbersAsText: true }).value;
  if (shared) table = isRecord(table) ? table.wiz : undefined;
  if (shared && table === undefined) return undefined;
  if (!isRecord(table))
    throw new FileError(file, 1, "settings must be keys with values", 'For example: use = ["maya"]');
  return { table, lineOf: (key) => findLine(text, key) };
}
