import { basename, extname } from "node:path";
import type * as Yaml from "js-yaml";
import { TomlError, parse as parseToml } from "smol-toml";
import { isRecord } from "../../support/data.ts";
import { FileError } from "../../support/errors.ts";
import { MAX_DEPTH, parseJson, repeatedKeys, type Repeat } from "../../support/files/json.ts";
import { lineAt, readText } from "../../support/files/text.ts";
import { requireLate } from "../../support/installation.ts";
import { lookalikeHint } from "../../support/text/lookalike.ts";
import { MAX_SETTINGS_BYTES, limitSettings, limitTomlTables, limitYamlAliases } from "./limits.ts";
import { leaves, type Origin } from "./settings.ts";

const HINT = "Correct that line.";

export interface SettingsFile {
  readonly table: Record<string, unknown>;
  readonly lineOf: NonNullable<Origin["lineOf"]>;
  /** Only JSON allows a key twice. */
  readonly repeats?: readonly Repeat[] | undefined;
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

/**
 * A number is read as its text, so that the version 8.10 is not 8.1. The parser keeps only its value, so it gets the
 * text once more with the position of each decimal in its place.
 */
function restoreDecimals(table: Record<string, unknown>, text: string): void {
  const written: string[] = [];
  const numbered = text.replace(
    /(?<==[ \t]{0,80})-?\d+\.\d+(?=[\s#,}]|$)/g,
    (number) => `${written.push(number) - 1}.5`,
  );
  if (written.length === 0) return;
  const positions = new Map(leaves(parseToml(numbered)).map(([key, position]) => [JSON.stringify(key), position]));
  for (const [key, value] of leaves(table)) {
    const original = typeof value === "number" ? written[Number(positions.get(JSON.stringify(key))) - 0.5] : undefined;
    if (original === undefined || Number(original) !== value) continue;
    key.slice(0, -1).reduce((above, name) => above[name] as typeof table, table)[key.at(-1)!] = original;
  }
}

function fromToml(text: string, file: string): unknown {
  limitTomlTables(text, file);
  try {
    const table = parseToml(text, { maxDepth: MAX_DEPTH });
    limitSettings(table, file);
    restoreDecimals(table, text);
    return table;
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.split("\n")[0]!.replace("Invalid TOML document: ", "");
    throw new FileError(file, error.line, `invalid TOML: ${reason}`, lookalikeHint(text, error.line) ?? HINT);
  }
}

function fromYaml(text: string, file: string): unknown {
  limitYamlAliases(text, file);
  const yaml = requireLate("js-yaml") as typeof Yaml;
  try {
    // Without YAML's numbers, 8.10 and 007 stay as written.
    const { types } = yaml as unknown as { types: Record<"null" | "bool" | "merge", Yaml.Type> };
    const schema = yaml.FAILSAFE_SCHEMA.extend({ implicit: [types.null, types.bool, types.merge] });
    return yaml.load(text, { schema }) ?? {};
  } catch (error) {
    if (!(error instanceof yaml.YAMLException)) throw new FileError(file, undefined, "its values nest without end");
    const line = (error.mark?.line ?? 0) + 1;
    throw new FileError(file, line, `invalid YAML: ${error.reason}`, lookalikeHint(text, line) ?? HINT);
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

function parse(text: string, file: string): Omit<SettingsFile, "table"> & { value: unknown } {
  const syntax = settingsSyntax(file, text);
  if (syntax === "json" && text.trim() !== "") {
    const document = parseJson(text, file, { numbersAsText: true });
    return { ...document, repeats: repeatedKeys(document) };
  }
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
  const { value, lineOf, repeats } = parse(readText(file, MAX_SETTINGS_BYTES).replace(/\r\n?/g, "\n"), file);
  const above = basename(file) === "package.json" ? ["wiz"] : [];
  const table = above.length === 0 ? value : isRecord(value) ? value.wiz : undefined;
  if (table === undefined) return undefined;
  if (!isRecord(table)) {
    throw new FileError(file, lineOf(above), "settings must be keys with values", 'For example, "use" with a list.');
  }
  limitSettings(table, file);
  const ours = repeats?.filter(({ path }) => above.every((key, i) => path[i] === key));
  return { table, repeats: ours, lineOf: (key) => lineOf([...above, ...key]) };
}
