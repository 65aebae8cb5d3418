import type { Node } from "jsonc-parser";
import { SPELLINGS } from "../../core/model/validate.ts";
import { isRecord, type DataPath } from "../../support/data.ts";
import { FileError, WizError, usageError } from "../../support/errors.ts";
import { keysOf, parseJson } from "../../support/files/json.ts";
import { didYouMean, nearest } from "../../support/text/near.ts";
import { insertItem, nodeAt, removeValue, setValue } from "./json-text.ts";

/** One option of `wiz edit` with its words. */
export interface Operation {
  readonly name: string;
  readonly words: readonly string[];
}

/** The text of a definition, and a key in it. */
interface Place {
  readonly text: string;
  readonly key: string;
  readonly path: DataPath;
  readonly warn: (message: string) => void;
}

const FLAGS: unknown[] = ["auto-use", "disabled"];
/** The names in these may have dots. */
const MAPPINGS = ["environ", "command"];

function refusal(message: string, hint?: string): WizError {
  return new WizError(message, { code: "invalid-edit", hint });
}

/** The path to `key`, `key.key` or `variants.0.key`, in the spellings that this text uses. */
export function pathOf(text: string, key: string): DataPath {
  const path: (string | number)[] = [];
  const steps = key.split(".");
  for (const [i, step] of steps.entries()) {
    const parent = nodeAt(text, path);
    if (MAPPINGS.includes(steps[i - 1]!)) return [...path, steps.slice(i).join(".")];
    if (parent?.type === "array" || /^\d+$/.test(step)) {
      if (!nodeAt(text, [...path, Number(step)])) {
        throw refusal(`"${path.join(".")}" has no item ${step}`, "Items are counted from 0.");
      }
      path.push(Number(step));
    } else {
      const other = Object.entries(SPELLINGS).find(([, usual]) => usual === step)?.[0];
      path.push(other !== undefined && !nodeAt(text, [...path, step]) && nodeAt(text, [...path, other]) ? other : step);
    }
  }
  return path;
}

/** A list, an object, null or quoted text is JSON. All else is text, so that 1.10 stays 1.10. A variable may hold JSON as text. */
function valueOf(word: string, path: DataPath): unknown {
  if (path.length === 1 && FLAGS.includes(path[0]) && /^(true|false)$/i.test(word)) return /^t/i.test(word);
  const json = MAPPINGS.includes(String(path.at(-2))) ? /^\s*\{\s*"(literal|join)"\s*:/ : /^\s*[[{"]|^null$/;
  if (!json.test(word)) return word;
  // wiz 3.7 takes Python's spelling of a boolean too.
  const text = word.replace(/"(?:[^"\\]|\\.)*"|True|False/g, (part) =>
    part.startsWith('"') ? part : part.toLowerCase(),
  );
  try {
    return parseJson(text, "the value", { numbersAsText: true }).value;
  } catch (error) {
    if (error instanceof FileError) return word;
    throw error;
  }
}

function indexOf(word: string, length: number): number {
  if (!/^-?\d+$/.test(word)) {
    throw usageError(`INDEX must be a whole number, not "${word}"`, "0 is the first item, and -1 the last.");
  }
  return Number(word) < 0 ? length + Number(word) : Number(word);
}

function container({ text, key, path }: Place, type: "array" | "object"): Node | undefined {
  const node = nodeAt(text, path);
  if (!node || node.type === "null") return undefined;
  if (node.type === type) return node;
  throw refusal(`"${key}" is not ${type === "array" ? "a list" : "an object"}`, "Replace it with --set.");
}

function insertItems(place: Place, items: readonly unknown[], at?: string): string {
  const { text, path } = place;
  const length = container(place, "array")?.children!.length;
  const index = at === undefined ? Infinity : indexOf(at, length ?? 0);
  if (length === undefined) return setValue(text, path, items);
  const first = Math.max(0, Math.min(index, length));
  return items.reduce<string>((result, item, i) => insertItem(result, path, first + i, item), text);
}

function removeIfPresent({ text, warn }: Place, path: DataPath, what: string): string {
  if (nodeAt(text, path)) return removeValue(text, path);
  const parent = nodeAt(text, path.slice(0, -1));
  const hint = parent?.type === "object" ? didYouMean(nearest(String(path.at(-1)), keysOf(parent), 1)) : undefined;
  warn(`there is no ${what} to remove.${hint ? ` ${hint}` : ""}`);
  return text;
}

/** The key goes with its last entry, unless a comment is left in it. */
function removeEntry(place: Place, step: string | number, what: string): string {
  const text = removeIfPresent(place, [...place.path, step], `${what} in "${place.key}"`);
  const rest = text === place.text ? undefined : nodeAt(text, place.path);
  const isBare = rest && text.slice(rest.offset + 1, rest.offset + rest.length - 1).trim() === "";
  return isBare ? removeValue(text, place.path) : text;
}

const ACTIONS: Record<string, (place: Place, first: string, second: string) => string> = {
  set: ({ text, path }, word) => setValue(text, path, valueOf(word, path)),
  update(place, word) {
    const { text, path } = place;
    const entries = valueOf(word, path);
    if (!isRecord(entries)) {
      throw usageError(`--update needs a JSON object, not ${word}`, `For example: --update environ '{"KEY": "value"}'`);
    }
    container(place, "object");
    return Object.entries(entries).reduce((result, [name, value]) => setValue(result, [...path, name], value), text);
  },
  extend: (place, word) => insertItems(place, [valueOf(word, place.path)].flat()),
  insert: (place, word, index) => insertItems(place, [valueOf(word, place.path)].flat(), index),
  remove: (place) => removeIfPresent(place, place.path, `"${place.key}"`),
  "remove-key"(place, name) {
    container(place, "object");
    return removeEntry(place, name, `"${name}"`);
  },
  "remove-index": (place, index) =>
    removeEntry(place, indexOf(index, container(place, "array")?.children!.length ?? 0), `item ${index}`),
};

/** The text must be JSON, but need not be a valid definition: an operation may repair it. */
export function applyOperations(text: string, operations: readonly Operation[], warn: Place["warn"]): string {
  return operations.reduce((current, { name, words: [key = "", first = "", second = ""] }) => {
    return ACTIONS[name]!({ text: current, key, path: pathOf(current, key), warn }, first, second);
  }, text);
}
