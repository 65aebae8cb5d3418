import { parseTree, printParseErrorCode, visit, type JSONVisitor, type Node, type ParseError } from "jsonc-parser";
import { DataError, type DataPath } from "../data.ts";
import { FileError } from "../errors.ts";
import { lookalikeHint } from "../text/lookalike.ts";
import { lineAt, readText } from "./text.ts";

export const MAX_DEPTH = 64;

/** More of them in one file are not reported. */
const MAX_REPEATS = 10;

const SYNTAX = { allowTrailingComma: true };

export interface JsonOptions {
  /** Reads a number as its text, so that 1.10 is not 1.1. */
  readonly numbersAsText?: boolean;
}

/** A parsed file that can tell where each of its values stands. */
export interface JsonDocument {
  readonly file: string;
  readonly text: string;
  readonly value: unknown;
  /** The line of the value at a path, or of the nearest value around it. */
  lineOf(path: DataPath): number;
}

const FAULTS: Record<string, string> = {
  InvalidSymbol: "unexpected text; keys and text go in straight double quotes",
  InvalidNumberFormat: "malformed number",
  PropertyNameExpected: "expected a key in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: "expected a colon",
  CommaExpected: "expected a comma",
  CloseBraceExpected: 'expected "}"',
  CloseBracketExpected: 'expected "]"',
  EndOfFileExpected: "text follows the end of the document",
  UnexpectedEndOfComment: "a comment is not closed",
  UnexpectedEndOfString: "a quote is not closed",
  InvalidEscapeCharacter: "unknown escape; write a backslash as \\\\",
  InvalidUnicode: "\\u needs four hexadecimal digits; write a backslash as \\\\",
  InvalidCharacter: "a control character in text must be escaped",
};

function syntaxError({ error, offset, length }: ParseError, text: string, file: string): FileError {
  const end = text.trimEnd().length;
  if (end === 0) return new FileError(file, 1, "the file is empty", "Fill it in, or remove it.");
  const line = lineAt(text, Math.min(offset, end));
  const code = printParseErrorCode(error);
  const fault = FAULTS[code] ?? "malformed JSON";
  const isClosed = length > 0 && /[}\]]/.test(text[end - 1]!) && !code.startsWith("UnexpectedEnd");
  if (code !== "EndOfFileExpected" && offset > 0 && offset + length >= end && !isClosed) {
    return new FileError(file, line, `the JSON ends too early: ${fault}`, "Check whether the file was cut short.");
  }
  return new FileError(file, line, `invalid JSON: ${fault}`, lookalikeHint(text, line) ?? "Correct that line.");
}

/** Stops at the first fault, before a parser can run out of stack on what follows. */
function refuseDeepNesting(text: string, file: string): void {
  if ((text.match(/[[{]/g)?.length ?? 0) <= MAX_DEPTH) return;
  let depth = 0;
  const enter = (offset: number): void => {
    if (++depth <= MAX_DEPTH) return;
    throw new FileError(file, lineAt(text, offset), `nested more than ${MAX_DEPTH} deep`, "Flatten it.");
  };
  const leave = (): void => void depth--;
  const onError = (error: ParseError["error"], offset: number, length: number): never => {
    throw syntaxError({ error, offset, length }, text, file);
  };
  visit(text, { onObjectBegin: enter, onArrayBegin: enter, onObjectEnd: leave, onArrayEnd: leave, onError }, SYNTAX);
}

function toTree(text: string, file: string): Node {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, SYNTAX);
  if (errors[0]) throw syntaxError(errors[0], text, file);
  return tree!;
}

function valueOf(node: Node, text: string, options: JsonOptions): unknown {
  const children = node.children ?? [];
  if (node.type === "array") return children.map((child) => valueOf(child, text, options));
  if (node.type === "object") {
    return Object.fromEntries(children.map((p) => [p.children![0]!.value, valueOf(p.children![1]!, text, options)]));
  }
  return node.type === "number" && options.numbersAsText ? text.substr(node.offset, node.length) : node.value;
}

export function keysOf(object: Node): string[] {
  return object.children!.map((property) => property.children![0]!.value as string);
}

/** Of a key that is written twice the last counts, as it does when the file is read. */
export function childAt(parent: Node | undefined, step: string | number): Node | undefined {
  if (typeof step === "number") return parent?.type === "array" ? parent.children![step] : undefined;
  return parent?.type === "object" ? parent.children![keysOf(parent).lastIndexOf(step)]?.children![1] : undefined;
}

/** Parses JSON that may have comments and trailing commas. */
export function parseJson(text: string, file: string, options: JsonOptions = {}): JsonDocument {
  refuseDeepNesting(text, file);
  let tree: Node | undefined;
  let value: unknown;
  try {
    // The built-in parser is much quicker, and most files need no more.
    if (!options.numbersAsText || !/"\s*:\s*[-\d]|[[,]\s*[-\d]/.test(text)) value = JSON.parse(text);
  } catch {
    // The tolerant parser accepts the text, or says where it is wrong.
  }
  if (value === undefined) value = valueOf((tree = toTree(text, file)), text, options);

  const lineOf = (path: DataPath): number => {
    tree ??= toTree(text, file);
    let node = tree;
    for (const step of path) {
      const inner = childAt(node, step);
      if (!inner) break;
      node = inner;
    }
    return lineAt(text, node.parent?.type === "property" ? node.parent.offset : node.offset);
  };
  return { file, text, value, lineOf };
}

export interface Repeat {
  readonly path: DataPath;
  readonly line: number;
  readonly reason: string;
  readonly hint: string;
}

function countKeys(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  let count = 0;
  if (Array.isArray(value)) for (const item of value) count += countKeys(item);
  else for (const key in value) count += 1 + countKeys((value as Record<string, unknown>)[key]);
  return count;
}

/** Each place where a key of an object stands once more, and so replaces its earlier value. */
export function repeatedKeys({ text, value }: JsonDocument): Repeat[] {
  // Every key ends in one of these ways, so most files need no second parsing.
  if ((text.match(/"\s*(:|\/[/*])/g)?.length ?? 0) === countKeys(value)) return [];
  const found: Repeat[] = [];
  const open: Map<string, number>[] = [];
  const onObjectProperty: JSONVisitor["onObjectProperty"] = (key, _offset, _length, row, _column, above) => {
    const first = open.at(-1)!.get(key);
    open.at(-1)!.set(key, row + 1);
    if (first === undefined || found.length === MAX_REPEATS) return;
    const reason = `"${key}" stands twice, so the one on line ${first} is passed over`;
    found.push({ path: [...above(), key], line: row + 1, reason, hint: "Merge them into one." });
  };
  const [onObjectBegin, onObjectEnd] = [(): void => void open.push(new Map()), (): void => void open.pop()];
  visit(text, { onObjectBegin, onObjectEnd, onObjectProperty }, SYNTAX);
  return found;
}

export function readJson(file: string, options: JsonOptions = {}): JsonDocument {
  return parseJson(readText(file), file, options);
}

/** Runs a validator on a document, and gives the `DataError` that it throws a file and a line. */
export function validated<T>(document: JsonDocument, validate: (value: unknown) => T): T {
  try {
    return validate(document.value);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    throw new FileError(document.file, document.lineOf(error.path), error.message, error.hint);
  }
}
