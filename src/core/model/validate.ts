import { DataError, asPythonWrites, isRecord, type DataPath } from "../../support/data.ts";
import { didYouMean, nearest } from "../../support/text/near.ts";
import { isPlainName } from "../../support/text/quote.ts";
import type { DefinitionData, VariantData } from "./definition.ts";
import { RequestError, isRequestable, parseRequest } from "./request.ts";
import { parseVersion } from "./version.ts";

type Check = (value: unknown, path: DataPath) => unknown;

function label(path: DataPath): string {
  if (path.length === 0) return "a definition";
  return `"${path.map((step, i) => (typeof step === "number" ? `[${step}]` : i > 0 ? `.${step}` : step)).join("")}"`;
}

function text(value: unknown, path: DataPath): string {
  if (typeof value === "number") return String(value);
  if (value === null) throw new DataError(path, `${label(path)} is null`, "Give it text, or remove it.");
  if (typeof value !== "string") throw new DataError(path, `${label(path)} must be text`, "Put it in double quotes.");
  if (value.includes("\0")) throw new DataError(path, `${label(path)} holds a NUL character`, "Remove it.");
  return value;
}

function flag(value: unknown, path: DataPath): boolean {
  if (typeof value !== "boolean") throw new DataError(path, `${label(path)} must be true or false, without quotes`);
  return value;
}

const NAME_HINT = "A name is not empty, and has no spaces and none of / \\ [ ] ( ) < > = ! ~ , ; : *";

function isName(word: string): boolean {
  return isRequestable(word) && !word.includes("/") && !/^\.\.?$/.test(word);
}

function name(value: unknown, path: DataPath): string {
  const result = text(value, path);
  if (isName(result)) return result;
  throw new DataError(path, `${label(path)} cannot be "${result}"`, NAME_HINT);
}

function namespace(value: unknown, path: DataPath): string {
  const result = text(value, path);
  if (result === "" || result.split("::").every(isName)) return result;
  throw new DataError(
    path,
    `${label(path)} cannot be "${result}"`,
    `Give a name, or several with "::" between. ${NAME_HINT}`,
  );
}

function variantName(value: unknown, path: DataPath): string {
  const result = text(value, path);
  if (!/^[^[\]\p{Cc}]+$/u.test(result) || result !== result.trim()) {
    throw new DataError(path, `${label(path)} cannot be "${result}"`, "A variant's name is text without brackets.");
  }
  return result;
}

function version(value: unknown, path: DataPath): string {
  const written = text(value, path);
  const parsed = parseVersion(written);
  if (!parsed) {
    throw new DataError(path, `"${written}" is not a PEP 440 version`, "Write one like 1.2.3, 2.0b1 or 1.0+studio.2.");
  }
  return parsed.text;
}

function request(value: unknown, path: DataPath): string {
  try {
    return parseRequest(text(value, path)).text;
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    throw new DataError(path, `malformed request "${error.text}" at column ${error.column + 1}: ${error.reason}`);
  }
}

function listOf(item: Check): (value: unknown, path: DataPath) => unknown[] {
  return (value, path) => {
    if (!Array.isArray(value)) throw new DataError(path, `${label(path)} must be a list`, "Put it in [ ].");
    return value.map((entry, index) => item(entry, [...path, index]));
  };
}

function record(value: unknown, path: DataPath): Record<string, unknown> {
  if (!isRecord(value)) throw new DataError(path, `${label(path)} must be an object`, 'Write { "key": "value" }.');
  return value;
}

/** Text, or an object with one of these keys. */
function textOr(forms: Record<string, Check>): Check {
  return (value, path) => {
    if (!isRecord(value)) return text(value, path);
    const [key = "", ...others] = Object.keys(value);
    if (others.length === 0 && Object.hasOwn(forms, key)) return { [key]: forms[key]!(value[key], [...path, key]) };
    const known = Object.keys(forms);
    const close = others.length === 0 ? didYouMean(nearest(key, known, 1)) : undefined;
    const message = `${label(path)} must be text, or an object with the one key "${known.join('" or "')}"`;
    throw new DataError(path, message, close ?? 'Write "text", or { "literal": "text" } to keep each $ as it is.');
  };
}

const piece = textOr({ literal: text });
const pieces = textOr({ literal: text, join: listOf(piece) });

function variableValue(value: unknown, path: DataPath): unknown {
  if (!Array.isArray(value)) return pieces(value, path);
  const hint = 'Join the entries with colons in one text, as in "/opt/a:${PATH}".';
  throw new DataError(path, `${label(path)} must be text, not a list`, hint);
}

function variableName(value: unknown, path: DataPath): string {
  const result = text(value, path);
  if (isPlainName(result)) return result;
  const hint = "Give a variable's name: letters, digits and _, with no $ and no digit first.";
  throw new DataError(path, `${label(path)} cannot be "${result}"`, hint);
}

function mapping(item: Check, value: unknown, path: DataPath): Record<string, unknown> {
  const present = Object.entries(record(value, path)).filter(([, entry]) => entry !== null);
  const entries = present.map(([key, entry]) => {
    if (!/^[^=\p{Cc}]+$/u.test(key)) {
      throw new DataError([...path, key], `"${key}" cannot be a name in ${label(path)}`, 'A name has no "=".');
    }
    return [key, item(asPythonWrites(entry), [...path, key])] as const;
  });
  return Object.fromEntries(entries);
}

/** Failing a misspelling, a key that starts alike, as "environment" and "requires" do. */
function nearestKey(key: string, known: readonly string[]): string[] {
  const close = nearest(key, known, 1);
  return close.length > 0 ? close : known.filter((other) => other.slice(0, 5) === key.slice(0, 5).toLowerCase());
}

function objectOf(keys: Record<string, Check>, spellings: Record<string, string> = {}): Check {
  return (value, path) => {
    const result: Record<string, unknown> = {};
    for (const [written, entry] of Object.entries(record(value, path))) {
      const key = Object.hasOwn(spellings, written) ? spellings[written]! : written;
      const here = [...path, written];
      if (!Object.hasOwn(keys, key)) {
        const known = Object.keys(keys);
        const hint = didYouMean(nearestKey(key, known)) ?? `The keys are: ${known.join(", ")}.`;
        throw new DataError(here, `unknown key ${label(here)}`, hint);
      }
      if (entry === null) continue;
      if (key in result) throw new DataError(here, `"${key}" is given twice, in two spellings`, "Keep one.");
      result[key] = keys[key]!(entry, here);
    }
    if ("identifier" in keys && !("identifier" in result)) {
      throw new DataError(path, `${label(path)} needs an "identifier"`, 'Add one, as in "identifier": "maya".');
    }
    return result;
  };
}

/** A definition or a variant. */
function partOf(keys: Record<string, Check>, spellings: Record<string, string>): Check {
  const object = objectOf(keys, spellings);
  return (value, path) => {
    const part = object(value, path) as VariantData;
    const both = part.unset?.findIndex((name) => Object.hasOwn(part.environ ?? {}, name)) ?? -1;
    if (both < 0) return part;
    const hint = "Keep one. A value that does not name its own variable replaces the old one.";
    throw new DataError([...path, "unset", both], `${part.unset![both]} is in both "environ" and "unset"`, hint);
  };
}

const PART_KEYS = {
  "install-location": text,
  environ: (value: unknown, path: DataPath): unknown => mapping(variableValue, value, path),
  unset: listOf(variableName),
  command: (value: unknown, path: DataPath): unknown => mapping(piece, value, path),
  requirements: listOf(request),
  constraints: listOf(request),
  conflicts: listOf(request),
};

const SYSTEM_KEYS = { platform: text, arch: text, os: request };
const VARIANT_KEYS = { identifier: variantName, ...PART_KEYS };
const variantList = listOf(partOf(VARIANT_KEYS, { requirement: "requirements" }));

function variants(value: unknown, path: DataPath): unknown[] {
  const list = variantList(value, path) as { identifier: string }[];
  const seen = new Set<string>();
  list.forEach(({ identifier }, index) => {
    if (seen.has(identifier)) throw new DataError([...path, index], `two variants are called "${identifier}"`);
    seen.add(identifier);
  });
  return list;
}

const DEFINITION_KEYS = {
  $schema: text,
  identifier: name,
  namespace,
  version,
  description: text,
  system: objectOf(SYSTEM_KEYS),
  "install-root": text,
  ...PART_KEYS,
  conditions: listOf(request),
  variants,
  "auto-use": flag,
  disabled: flag,
};

/** Other spellings of keys, which the examples of wiz 3.7 use. */
export const SPELLINGS = { definition: "identifier", requirement: "requirements", variant: "variants" };

export const KNOWN_KEYS = {
  definition: Object.keys(DEFINITION_KEYS),
  variant: Object.keys(VARIANT_KEYS),
  system: Object.keys(SYSTEM_KEYS),
};

const definition = partOf(DEFINITION_KEYS, SPELLINGS);

/** Returns the data in its usual spellings, or throws a `DataError` for the first fault. */
export function validateDefinition(value: unknown): DefinitionData {
  return definition(value, []) as DefinitionData;
}
