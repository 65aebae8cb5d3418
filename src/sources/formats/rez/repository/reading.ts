import { isRecord } from "../../../../support/data.ts";
import { FileError, WizError } from "../../../../support/errors.ts";
import { lineAt, readText } from "../../../../support/files/text.ts";
import { requireLate } from "../../../../support/installation.ts";
import type { Problem } from "../../../registry/scan.ts";
import { readLiteral } from "./literal.ts";
import { PHASES, releasesIn, type Fault, type Keys, type PackageFile, type Release } from "./release.ts";

/** A function under one of these names would have to be run. */
const INDEXED_KEYS = ["requires", "variants", "hashed_variants", "description", "tools", "timestamp", "versions"];

/** YAML's aliases let a small file stand for a huge value. */
const MAX_YAML_VALUES = 200_000;

export type Reading = { readonly releases: readonly Release[] } | { readonly problem: Problem };

const YAML_TRUE = /^(yes|Yes|YES|true|True|TRUE|on|On|ON)$/;
const YAML_FALSE = /^(no|No|NO|false|False|FALSE|off|Off|OFF)$/;

interface Yaml {
  load(text: string, options: object): unknown;
  readonly CORE_SCHEMA: { extend(types: object): unknown };
  readonly Type: new (tag: string, options: object) => unknown;
  readonly types: { readonly merge: unknown };
}

let knownSchema: unknown;

/** rez reads YAML 1.1, where `yes` is true, and its old releases wrote Python's tags for text. */
function schemaOfRez({ CORE_SCHEMA, Type, types }: Yaml): unknown {
  const scalar = (tag: string, options = {}): unknown =>
    new Type(`tag:yaml.org,2002:${tag}`, { kind: "scalar", ...options });
  const truth = scalar("bool", {
    resolve: (text: string) => YAML_TRUE.test(text) || YAML_FALSE.test(text),
    construct: (text: string) => YAML_TRUE.test(text),
  });
  return CORE_SCHEMA.extend({
    implicit: [truth, types.merge],
    explicit: [scalar("python/str"), scalar("python/unicode")],
  });
}

export function readYaml(path: string, text = readText(path)): Keys {
  const yaml = requireLate("js-yaml") as Yaml;
  let keys: unknown;
  try {
    keys = yaml.load(text, { json: true, schema: (knownSchema ??= schemaOfRez(yaml)) }) ?? {};
    let count = 0;
    JSON.stringify(keys, (_, value: unknown) => {
      if (++count > MAX_YAML_VALUES) throw new RangeError(`it has more than ${MAX_YAML_VALUES} values`);
      return value;
    });
  } catch (error) {
    const { reason, mark, message } = error as { reason?: string; mark?: { line: number }; message: string };
    throw new FileError(path, mark && mark.line + 1, `it is not valid YAML: ${reason ?? message.split("\n")[0]}`);
  }
  if (!isRecord(keys)) throw new FileError(path, 1, "it must hold keys with their values");
  return keys;
}

function literalKeys(text: string): Keys | undefined {
  const literal = readLiteral(text);
  if (!literal || INDEXED_KEYS.some((key) => literal.functions.has(key))) return undefined;
  for (const phase of PHASES) if (literal.functions.has(phase)) literal.values.set(phase, "a function");
  return Object.fromEntries(literal.values);
}

function faultIn(path: string): Fault {
  return (reason, key, quoted) => {
    const text = readText(path);
    const start = text.search(new RegExp(`^(def )?${key}\\b`, "m"));
    const at = Math.max(start, quoted === undefined ? -1 : text.indexOf(quoted, start));
    return new FileError(path, at < 0 ? undefined : lineAt(text, at), reason);
  };
}

function orProblem<T>({ file }: PackageFile, read: () => T): T | { problem: Problem } {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof WizError)) throw error;
    const { line, reason } = error instanceof FileError ? error : { line: undefined, reason: error.message };
    return { problem: { path: file, line, reason, hint: error.hint } };
  }
}

/** From the keys that Python found in a file. */
export function readingOf(root: string, found: PackageFile, keys: Keys): Reading {
  return orProblem(found, () => ({ releases: releasesIn(keys, found, faultIn(`${root}/${found.file}`)) }));
}

/** Undefined if the file has to be run. */
export function readWithoutRunning(root: string, found: PackageFile): Reading | undefined {
  const path = `${root}/${found.file}`;
  return orProblem(found, () => {
    let keys: Keys | undefined;
    try {
      keys = path.endsWith(".yaml") ? readYaml(path) : literalKeys(readText(path));
    } catch (error) {
      // Python knows more encodings, and a file may name its own.
      if (!(error instanceof FileError && path.endsWith(".py") && error.reason.includes("not UTF-8"))) throw error;
    }
    return keys && readingOf(root, found, keys);
  });
}
