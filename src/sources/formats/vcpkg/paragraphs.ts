import { FileError } from "../../../support/errors.ts";

/** `Key: value` lines up to a blank one, as in the status file and in CONTROL. */
export interface Paragraph {
  readonly file: string;
  readonly line: number;
  /** A value that goes on over several lines has newlines in it. */
  readonly values: Map<string, string>;
}

export function parseParagraphs(text: string, file: string, hint: string): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  let current: Map<string, string> | undefined;
  let lastKey = "";
  for (const [index, line] of text.split(/\r\n|\r|\n/).entries()) {
    if (line === "") current = undefined;
    else if (/^\s/.test(line)) current?.set(lastKey, `${current.get(lastKey)}\n${line.trim()}`.trim());
    else if (!line.startsWith("#")) {
      const [, key, value] = /^([\w-]+):(.*)$/s.exec(line) ?? [];
      if (!key) throw new FileError(file, index + 1, 'expected "Key: value"', hint);
      if (!current) paragraphs.push({ file, line: index + 1, values: (current = new Map<string, string>()) });
      current.set((lastKey = key), value!.trim());
    }
  }
  return paragraphs;
}
