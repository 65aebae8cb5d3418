import { findNodeAtLocation, parseTree } from "jsonc-parser";
import { FileError } from "../../../support/errors.ts";
import { MAX_DEPTH, parseJson, type JsonDocument } from "../../../support/files/json.ts";
import { lineAt, readText } from "../../../support/files/text.ts";
import type { Warn } from "../format.ts";

/** So that a version of 3.10 without quotes is not 3.1. */
const AS_TEXT = { numbersAsText: true };

/** The only keys of a module that hold objects. */
const NESTING_KEYS = ["subs", "repo"];

/** Where a module starts inside another one, which can only mean that the other's `}` was left out. */
function unclosedModule(text: string): { name: string; before: number } | undefined {
  const tree = parseTree(text, [], { allowTrailingComma: true });
  for (const { children: [name, body] = [] } of (tree && findNodeAtLocation(tree, ["modules"]))?.children ?? []) {
    const stray = body?.children?.find(
      ({ children: [key, value] = [] }) => value?.type === "object" && !NESTING_KEYS.includes(key?.value as string),
    );
    if (stray) return { name: name!.value as string, before: stray.offset };
  }
  return undefined;
}

/** These files are written by hand. One missing `}` is put back, with a warning, if its place is beyond doubt. */
export function readDocument(file: string, warn?: Warn): JsonDocument {
  const text = readText(file);
  try {
    return parseJson(text, file, AS_TEXT);
  } catch (error) {
    const isShallow = error instanceof FileError && !error.reason.includes(`${MAX_DEPTH} deep`);
    const unclosed = isShallow ? unclosedModule(text) : undefined;
    if (!unclosed) throw error;
    const document = parseJson(`${text.slice(0, unclosed.before)}},${text.slice(unclosed.before)}`, file, AS_TEXT);
    warn?.(`${file}:${lineAt(text, unclosed.before)}: "${unclosed.name}" lacks its "}" before this line; add it`);
    return document;
  }
}
