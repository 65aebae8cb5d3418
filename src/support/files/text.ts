import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import { FileError, WizError, reasonOf, systemErrorCode } from "../errors.ts";

export const MAX_FILE_BYTES = 4 * 1024 * 1024;
const SCRATCH_BYTES = 64 * 1024;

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

/** Serves every file in turn, since a registry has thousands of small ones. */
let scratch: Buffer | undefined;

/** Good until the next call. It asks for no size, which costs a call, and which a pipe does not tell. */
function readAtMost(file: string, most: number): Buffer {
  let bytes = (scratch ??= Buffer.allocUnsafe(SCRATCH_BYTES));
  const descriptor = openSync(file, "r");
  try {
    let size = 0;
    for (let got; size < most && (got = readSync(descriptor, bytes, size, bytes.length - size, null)) > 0;) {
      size += got;
      if (size === bytes.length && size < most) bytes = Buffer.concat([bytes], Math.min(size * 8, most));
    }
    return bytes.subarray(0, size);
  } finally {
    closeSync(descriptor);
  }
}

/** Throws a `FileError` for what is in the file, and a plain `WizError` if it cannot be read. */
export function readText(file: string, limit = MAX_FILE_BYTES): string {
  const tooLarge = (): FileError =>
    new FileError(file, undefined, `the file is larger than ${limit / 1024 / 1024} MiB`, "Split it, or move it away.");
  let bytes: Buffer;
  try {
    bytes = readAtMost(file, limit + 1);
  } catch (error) {
    const isFolder = systemErrorCode(error) === "EISDIR";
    const hint = isFolder ? "Name a file." : "Check the path and its permissions.";
    throw new WizError(`cannot read ${file}: ${isFolder ? "it is a folder" : reasonOf(error)}`, {
      code: "unreadable-file",
      hint,
    });
  }
  if (bytes.length > limit) throw tooLarge();
  return decodeText(bytes, file);
}
