// Where rez's settings come from: its defaults, its files, and its variables.
import { isRecord } from "../../../../support/data.ts";
import { FileError } from "../../../../support/errors.ts";
import type { Inputs } from "../../../../support/files/inputs.ts";
import { readText } from "../../../../support/files/text.ts";
import { askPython, type Surroundings } from "../python/python.ts";
import { readLiteral } from "../repository/literal.ts";
import { readYaml } from "../repository/reading.ts";
import type { Host } from "./host.ts";

export interface Setting {
  readonly value: unknown;
  /** A file or a variable. Undefined for a default. */
  readonly source?: string;
}

export const SETTINGS_HINT = "Correct rez's settings.";

const YES = /^(1|true|t|yes|y|on)$/i;
const NO = /^(0|false|f|no|n|off)$/i;

/** For each name, rez takes a `.py` of the same stem first. */
function settingsFiles(inputs: Inputs): string[] {
  const named = (inputs.variable("REZ_CONFIG_FILE") ?? "").split(":").filter(Boolean);
  const home = YES.test(inputs.variable("REZ_DISABLE_HOME_CONFIG") ?? "") ? undefined : inputs.home();
  return [...named.map((path) => inputs.absolute(path)), ...(home ? [`${home}/.rezconfig`] : [])].flatMap(
    (path) => [`${path.replace(/(?<=[^/])\.[^./]*$/, "")}.py`, path].find((file) => inputs.file(file)?.isFile()) ?? [],
  );
}

function readSettingsFile(
  file: string,
  keys: readonly string[],
  host: Host,
  session: Surroundings,
): Record<string, unknown> {
  if (!file.endsWith(".py")) return readYaml(file);
  const literal = readLiteral(readText(file));
  if (literal) return Object.fromEntries(literal.values);
  const question = { ask: "settings", system: host, jobs: [{ file, keys }] };
  const answer = askPython<Record<string, unknown>>(question, [file], session)[0]!;
  if ("value" in answer) return answer.value;
  throw new FileError(file, answer.failure.line ?? undefined, answer.failure.reason, SETTINGS_HINT);
}

/** Tables are merged. `$prepend` and `$load` are how the stand-ins for `ModifyList` and `DelayLoad` arrive. */
function over(lower: unknown, higher: unknown, inputs: Inputs): unknown {
  if (!isRecord(higher)) return higher;
  if ("$prepend" in higher) return [higher.$prepend, lower ?? [], higher.$append].flat();
  if (typeof higher.$load === "string") {
    const file = inputs.absolute(higher.$load.replace(/^~(?=\/)/, () => inputs.home() ?? "~"));
    inputs.file(file);
    return readYaml(file, `value:\n${readText(file).replace(/^/gm, " ")}`).value;
  }
  const base = isRecord(lower) ? lower : {};
  const changed = Object.entries(higher).map(([key, value]) => [key, over(base[key], value, inputs)] as const);
  return { ...base, ...Object.fromEntries(changed) };
}

function fromVariables(key: string, standard: unknown, inputs: Inputs): Setting | undefined {
  const name = `REZ_${key.toUpperCase()}`;
  const text = inputs.variable(name);
  if (text !== undefined) {
    let value: unknown = text;
    if (Array.isArray(standard)) value = text.split(/paths?$/.test(key) ? ":" : /[\s,]/).filter(Boolean);
    else if (typeof standard === "boolean") value = YES.test(text) || (NO.test(text) ? false : text);
    else if (isRecord(standard))
      value = Object.fromEntries(
        text
          .split(",")
          .filter(Boolean)
          .map((pair) => pair.split(/:(.*)/)),
      );
    return { value, source: name };
  }
  const source = `${name}_JSON`;
  const json = inputs.variable(source);
  try {
    return json === undefined ? undefined : { value: JSON.parse(json), source };
  } catch {
    throw new FileError(source, undefined, "it is not valid JSON", SETTINGS_HINT);
  }
}

/** The value of each key that has a default. */
export function layeredSettings(
  defaults: Readonly<Record<string, unknown>>,
  host: Host,
  session: Surroundings,
): Map<string, Setting> {
  const { inputs } = session;
  const keys = Object.keys(defaults);
  const settings = new Map(keys.map((key): [string, Setting] => [key, { value: defaults[key] }]));
  for (const source of settingsFiles(inputs)) {
    const found = readSettingsFile(source, keys, host, session);
    for (const key of keys.filter((one) => one in found)) {
      settings.set(key, { value: over(settings.get(key)!.value, found[key], inputs), source });
    }
  }
  for (const key of keys) settings.set(key, fromVariables(key, defaults[key], inputs) ?? settings.get(key)!);
  return settings;
}
