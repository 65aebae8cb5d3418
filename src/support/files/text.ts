import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { FileError, WizError, reasonOf, systemErrorCode } from "../errors.ts";

export const MAX_FILE_BYTES = 4 * 1024 * 1024;

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n|\r|\n/).length;
}

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

export function encodingOf(bytes: Uint8Array): Encoding {
  const [first, second] = bytes;
  // Without a mark, UTF-16 shows in the zero byte of its first character, which is ASCII in every format that we read.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark. A legacy code page is refused, never guessed. */
export function decodeText(bytes: Buffer, file: string): string {
  const hint = "Save it as UTF-8.";
  const encoding = encodingOf(bytes);
  let text: string;
  if (encoding === "utf-8") {
    text = bytes.toString();
    if (!isUtf8(bytes)) {
      const reason = "the text is not UTF-8; it looks like Latin-1 or another legacy code page";
      throw new FileError(file, lineAt(text, text.indexOf("\ufffd")), reason, hint);
    }
  } else {
    if (bytes.length % 2 === 1) throw new FileError(file, undefined, "the UTF-16 text is cut short", hint);
    text = (encoding === "utf-16be" ? Buffer.from(bytes).swap16() : bytes).toString("utf16le");
    if (text.startsWith("\ufeff\0")) throw new FileError(file, undefined, "the text is UTF-32", hint);
  }
  return text.charCodeAt(0) === 0xfeff ? text.replace(/^\ufeff+/, "") : text;
}

/** A pipe does not tell its size, and may have no end. */
function readAtMost(file: string, most: number): Buffer {
  const bytes = Buffer.allocUnsafe(most);
  const descriptor = openSync(file, "r");
  try {
    let size = 0;
    for (let got; size < most && (got = readSync(descriptor, bytes, size, most - size, null)) > 0;) size += got;
    return bytes.subarray(0, size);
  } finally {
    closeSync(descriptor);
  }
}

/** Throws a `FileError` for what is in the file, and a plain `WizError` if it cannot be read. */
export function readText(file: string, limit = MAX_FILE_BYTES): string {
  const tooLarge = (): FileError =>
    new FileError(file, undefined, `the file is larger than ${limit / 1024 / 1024} MiB`, "Split it, or move it away.");
  let bytes: Buffer | undefined;
  try {
    const stats = statSync(file);
    if (!stats.isFile()) bytes = readAtMost(file, limit + 1);
    else if (stats.size <= limit) bytes = readFileSync(file);
  } catch (error) {
    const isFolder = systemErrorCode(error) === "EISDIR";
    const hint = isFolder ? "Name a file." : "Check the path and its permissions.";
    throw new WizError(`cannot read ${file}: ${isFolder ? "it is a folder" : reasonOf(error)}`, {
      code: "unreadable-file",
      hint,
    });
  }
  if (!bytes || bytes.length > limit) throw tooLarge();
  return decodeText(bytes, file);
}
