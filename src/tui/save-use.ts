// Sets the `use` list of a project file, and leaves every other byte of it as it is.
import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { applyEdits, modify } from "jsonc-parser";
import { parse as parseToml } from "smol-toml";
import { readSettingsFile, settingsSyntax } from "../sources/settings/parse.ts";
import { isRecord } from "../support/data.ts";
import { FileError } from "../support/errors.ts";
import { writeAtomically } from "../support/files/atomic.ts";
import { parseJson } from "../support/files/json.ts";
import { encodingOf, readText } from "../support/files/text.ts";

/** Bounds the work on a file whose list is written in a way that no edit here fits. */
const MAX_ATTEMPTS = 500;

/** For each syntax: what stands before the list, and each character with which the list may end. */
const PLAIN_SYNTAXES = {
  toml: { assignment: "use =", key: /^[ \t]*(["']?)use\1[ \t]*=/gm, end: /\]/g },
  yaml: { assignment: "use:", key: /^[ \t]*(["']?)use\1[ \t]*:/gm, end: /\]|.$/gm },
};

function* plainEdits(text: string, syntax: "toml" | "yaml", use: readonly string[], eol: string): Generator<string> {
  const { assignment, key, end } = PLAIN_SYNTAXES[syntax];
  const list = `[${use.map((request) => JSON.stringify(request)).join(", ")}]`;
  // Below the comments that head the file. Anything later might belong to a table.
  const top = /^(?:(?:#.*|---[ \t]*)(?:\r\n?|\n))*/.exec(text)![0];
  const rest = text.slice(top.length);
  yield `${top}${assignment} ${list}${eol}${rest.startsWith("[") ? eol : ""}${rest}`;
  for (const found of text.matchAll(key)) {
    const start = found.index + found[0].length;
    for (const { index } of text.slice(start).matchAll(end)) {
      yield `${text.slice(0, start)} ${list}${text.slice(start + index + 1)}`;
    }
  }
}

function jsonEdit(text: string, path: string[], use: readonly string[], eol: string): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = { insertSpaces: !indent.startsWith("\t"), tabSize: indent.length, eol };
  return applyEdits(text, modify(text, path, use, { formattingOptions }));
}

async function parserFor(syntax: ReturnType<typeof settingsSyntax>): Promise<(text: string) => unknown> {
  if (syntax === "toml") return (text) => parseToml(text.replace(/\r\n?/g, "\n"));
  if (syntax === "json") return (text) => (text.trim() === "" ? {} : parseJson(text, "").value);
  const { load, CORE_SCHEMA } = await import("js-yaml");
  return (text) => load(text, { schema: CORE_SCHEMA }) ?? {};
}

function withValue(table: unknown, [key, ...below]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  const old = isRecord(table) ? table : {};
  return { ...old, [key]: withValue(old[key], below, value) };
}

/** The first edit after which the file says what it did, but for the list. The parser is the judge of that. */
async function editedText(file: string, text: string, use: readonly string[]): Promise<string> {
  const eol = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const syntax = settingsSyntax(file, text);
  const path = basename(file) === "package.json" ? ["wiz", "use"] : ["use"];
  const parse = await parserFor(syntax);
  const wanted = structuredClone(withValue(parse(text), path, use));
  const isRight = (edited: string): boolean => {
    try {
      return isDeepStrictEqual(structuredClone(parse(edited)), wanted);
    } catch {
      return false;
    }
  };
  let attempts = 0;
  for (const edited of syntax === "json" ? [jsonEdit(text, path, use, eol)] : plainEdits(text, syntax, use, eol)) {
    if (isRight(edited)) return edited;
    if (++attempts > MAX_ATTEMPTS) break;
  }
  const hint = "Nothing was changed. Put the list there with an editor.";
  throw new FileError(file, undefined, 'cannot set "use" without rewriting the rest', hint);
}

/** In the encoding of the old bytes, with their byte-order mark. */
function encodedLike(old: Buffer, text: string): Buffer {
  const encoding = encodingOf(old);
  const isMarked = new TextDecoder(encoding, { ignoreBOM: true }).decode(old.subarray(0, 4)).startsWith("\ufeff");
  const bytes = Buffer.from(isMarked ? `\ufeff${text}` : text, encoding === "utf-8" ? "utf8" : "utf16le");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}

/** Makes the file if there is none. */
export async function saveUseList(file: string, use: readonly string[]): Promise<void> {
  if (!existsSync(file)) return writeAtomically(file, await editedText(file, "", use));
  // This says what is wrong with a file that has been spoiled since the picker opened.
  readSettingsFile(file);
  const edited = await editedText(file, readText(file), use);
  writeAtomically(file, encodedLike(readFileSync(file), edited));
}
