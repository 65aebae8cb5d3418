// Changes to valid JSON text that touch nothing else. jsonc-parser's own `modify` drops or moves the comments next to a
// change, and lays out its line anew.
import { applyEdits, createScanner, parseTree, type Edit, type Node } from "jsonc-parser";
import type { DataPath } from "../../support/data.ts";
import { childAt } from "../../support/files/json.ts";

/** The comments that follow on the same line, if nothing else does. */
const REST_OF_LINE = /(?:[ \t]*\/\*(?:(?!\*\/)[^\r\n])*\*\/)*[ \t]*(?:\/\/[^\r\n]*)?(?=[\r\n])/y;

const endOf = (node: Node): number => node.offset + node.length;
const insertion = (offset: number, content: string): Edit => ({ offset, length: 0, content });

export function nodeAt(text: string, path: DataPath): Node | undefined {
  return path.reduce(childAt, parseTree(text, [], { allowTrailingComma: true }));
}

function commaAfter(text: string, node: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(node));
  scanner.scan();
  return text[scanner.getTokenOffset()] === "," ? scanner.getTokenOffset() : undefined;
}

function lineStart(text: string, offset: number): number {
  return Math.max(text.lastIndexOf("\n", offset - 1), text.lastIndexOf("\r", offset - 1)) + 1;
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))![0];
}

const lineEnding = (text: string): string => /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";
const indentUnit = (text: string): string => /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";

/** On one line if there is no indentation to follow. */
function laidOut(text: string, value: unknown, indent: string | undefined): string {
  if (indent === undefined) return JSON.stringify(value, null, 1).replace(/\n */g, " ");
  return JSON.stringify(value, null, indentUnit(text)).replaceAll("\n", lineEnding(text) + indent);
}

function insertChild(text: string, parent: Node, index: number, label: string, value: unknown): string {
  const children = parent.children!;
  const previous = children[index - 1];
  const comma = previous && commaAfter(text, previous);
  const lacksComma = previous !== undefined && comma === undefined;
  const after = lacksComma ? endOf(previous) : (comma ?? parent.offset) + 1;
  const ending = index < children.length || comma !== undefined ? "," : "";
  const edits = lacksComma ? [insertion(after, ",")] : [];

  REST_OF_LINE.lastIndex = after;
  if (REST_OF_LINE.test(text)) {
    const sibling = children.find(({ offset }) => lineStart(text, offset) > parent.offset);
    const indent = sibling ? indentAt(text, sibling.offset) : indentAt(text, parent.offset) + indentUnit(text);
    const entry = label + laidOut(text, value, indent) + ending;
    edits.push(insertion(REST_OF_LINE.lastIndex, lineEnding(text) + indent + entry));
  } else {
    const entry = label + laidOut(text, value, undefined) + ending;
    const opensTightly = !previous && text[after] !== " ";
    edits.push(insertion(after, opensTightly ? entry + (ending && " ") : ` ${entry}`));
  }
  return applyEdits(text, edits);
}

/** The path leads to a list. */
export function insertItem(text: string, path: DataPath, index: number, value: unknown): string {
  return insertChild(text, nodeAt(text, path)!, index, "", value);
}

/** Replaces a value, or adds a key to an object, with the objects above it that are missing. */
export function setValue(text: string, path: DataPath, value: unknown): string {
  const old = nodeAt(text, path);
  if (old) {
    const content = laidOut(text, value, text.trim().includes("\n") ? indentAt(text, old.offset) : undefined);
    return applyEdits(text, [{ offset: old.offset, length: old.length, content }]);
  }
  const [above, key] = [path.slice(0, -1), path.at(-1)!];
  const parent = nodeAt(text, above);
  if (parent?.type !== "object") return setValue(text, above, { [key]: value });
  return insertChild(text, parent, parent.children!.length, `${JSON.stringify(key)}: `, value);
}

/** Takes a span out with the spaces beside it, and with its line if nothing else is there. */
function cut(text: string, from: number, to: number): string {
  const start = lineStart(text, from);
  const [before, after] = [text.slice(0, from), text.slice(to)];
  const opensLine = before.slice(start).trim() === "";
  const lineEnd = /^[ \t]*(\r\n|\r|\n)/.exec(after);
  if (opensLine && lineEnd) return text.slice(0, start) + after.slice(lineEnd[0].length);
  return opensLine || /[[{]$/.test(before) ? before + after.replace(/^ +/, "") : before.replace(/ +$/, "") + after;
}

/** Removes a key or an item that exists. */
export function removeValue(text: string, path: DataPath): string {
  const value = nodeAt(text, path)!;
  const entry = value.parent!.type === "property" ? value.parent! : value;
  const previous = entry.parent!.children![entry.parent!.children!.indexOf(entry) - 1];
  const own = commaAfter(text, entry);
  const comma = own ?? (previous && commaAfter(text, previous));
  const rest = comma === undefined ? text : text.slice(0, comma) + text.slice(comma + 1);
  const shift = comma !== undefined && own === undefined ? 1 : 0;
  const result = cut(rest, entry.offset - shift, endOf(entry) - shift);
  return entry !== value && nodeAt(result, path) ? removeValue(result, path) : result;
}
