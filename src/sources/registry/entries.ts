import { FileError, WizError } from "../../support/errors.ts";
import { readText } from "../../support/files/text.ts";
import { examineDefinition } from "./definition-file.ts";
import type { Body, Entry, FileRecord } from "./index-format.ts";
import type { IndexReader } from "./index-reader.ts";
import type { FoundFile } from "./scan.ts";

export type OnProgress = (done: number, total: number) => void;

export function readEntry(root: string, { path, stamp }: FoundFile): Entry {
  const file = `${root}/${path}`;
  try {
    return { path, stamp, ...examineDefinition(readText(file), file) };
  } catch (error) {
    if (error instanceof FileError) {
      return { path, stamp, problem: { path, line: error.line, reason: error.reason, hint: error.hint } };
    }
    if (!(error instanceof WizError)) throw error;
    // Without a stamp it is tried again next time: the cause may pass while the file stays the same.
    const reason = `cannot read it: ${error.message.split(": ").at(-1)}`;
    return { path, stamp: "", unreadable: true, problem: { path, reason, hint: error.hint } };
  }
}

export function fileRecords(index: IndexReader): FileRecord[] {
  return index.record(index.header.files);
}

export function storedEntry(index: IndexReader, [path, stamp, body]: FileRecord): Entry {
  if (!body) return { path, stamp, problem: index.header.problems.find((problem) => problem.path === path)! };
  const [, data, remarks = []] = index.record<Body>(body);
  return { path, stamp, data, remarks };
}

export function isCurrent(records: readonly FileRecord[], files: readonly FoundFile[]): boolean {
  const same = ({ path, stamp }: FoundFile, i: number): boolean =>
    stamp !== "" && records[i]![0] === path && records[i]![1] === stamp;
  return records.length === files.length && files.every(same);
}

/** Reads the files, but for those that an earlier index holds unchanged. */
export function readEntries(
  root: string,
  files: readonly FoundFile[],
  earlier?: IndexReader,
  onProgress?: OnProgress,
): Entry[] {
  const records = new Map(earlier && fileRecords(earlier).map((record) => [record[0], record]));
  return files.map((file, done) => {
    onProgress?.(done, files.length);
    const record = records.get(file.path);
    return file.stamp !== "" && record?.[1] === file.stamp ? storedEntry(earlier!, record) : readEntry(root, file);
  });
}
