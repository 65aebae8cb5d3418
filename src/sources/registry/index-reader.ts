import fs from "node:fs";
import { constants } from "node:os";
import { dirname } from "node:path";
import { WizError, reasonOf } from "../../support/errors.ts";
import { FIRST_LINE_BYTES, INDEX_VERSION, type Extent, type Header } from "./index-format.ts";

/** Smaller files are read whole. */
const SMALL_BYTES = 64 * 1024;

// A large index stays open, so that a reader keeps its own version when the file is replaced.
const openFiles = new FinalizationRegistry<number>((descriptor) => fs.closeSync(descriptor));

export class DamagedIndex extends WizError {
  constructor(
    readonly file: string,
    readonly reason: string,
    /** Another host has replaced the file, and NFS has dropped the old one although it is open here. */
    readonly isStale = false,
  ) {
    super(`cannot use the index ${file}: ${reason}`, {
      code: "damaged-index",
      hint: `Run: wiz index ${dirname(file)}`,
    });
  }
}

function unreadable(file: string, error: unknown): DamagedIndex {
  if (error instanceof DamagedIndex) return error;
  // libuv has no name for it.
  const isStale = (error as NodeJS.ErrnoException).errno === -constants.errno.ESTALE;
  return new DamagedIndex(file, error instanceof SyntaxError ? "it is damaged" : reasonOf(error), isStale);
}

/** Decodes single records of an index. */
export class IndexReader {
  readonly header: Header;
  private scratch = Buffer.allocUnsafe(0);

  /** Takes the whole index, or a descriptor of it. */
  constructor(
    readonly file: string,
    private readonly source: Buffer | number,
    private readonly size: number = (source as Buffer).length,
  ) {
    const [, version, offset, total] = /^wiz-index (\d+) (?:(\d+) (\d+))?/.exec(this.text(0, FIRST_LINE_BYTES)) ?? [];
    if (version && !(Number(version) >= 1 && Number(version) <= INDEX_VERSION)) {
      throw new DamagedIndex(file, `it has format ${version}, and this wiz reads format ${INDEX_VERSION}`);
    }
    if (Number(total) !== size) throw new DamagedIndex(file, "it is cut short or damaged");
    this.header = this.record([Number(offset), size - Number(offset)]);
  }

  /** Throws a `DamagedIndex` if the file cannot be used. */
  static open(file: string, attempts = 5): IndexReader {
    let descriptor: number | undefined;
    try {
      descriptor = fs.openSync(file, "r");
      const { size } = fs.fstatSync(descriptor);
      if (size <= SMALL_BYTES) return new IndexReader(file, fs.readFileSync(descriptor));
      const reader = new IndexReader(file, descriptor, size);
      openFiles.register(reader, descriptor);
      descriptor = undefined;
      return reader;
    } catch (error) {
      const fault = unreadable(file, error);
      if (fault.isStale && attempts > 1) return IndexReader.open(file, attempts - 1);
      throw fault;
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    }
  }

  record<T>(extent: Extent): T {
    try {
      return JSON.parse(this.text(extent[0], extent[1])) as T;
    } catch (error) {
      throw unreadable(this.file, error);
    }
  }

  /** The record that runs from one of some offsets to the next. */
  between<T>(offsets: readonly number[], position: number): T {
    return this.record([offsets[position]!, offsets[position + 1]! - offsets[position]!]);
  }

  /** The whole index, as it was when it was opened. */
  bytes(): Buffer {
    if (typeof this.source !== "number") return this.source;
    try {
      const bytes = Buffer.allocUnsafe(this.size);
      if (fs.readSync(this.source, bytes, 0, this.size, 0) === this.size) return bytes;
      throw new DamagedIndex(this.file, "it is cut short or damaged");
    } catch (error) {
      throw unreadable(this.file, error);
    }
  }

  text(offset: number, length: number): string {
    if (typeof this.source !== "number") return this.source.toString("utf8", offset, offset + length);
    if (this.scratch.length < length) this.scratch = Buffer.allocUnsafe(Math.max(length, SMALL_BYTES));
    return this.scratch.toString("utf8", 0, fs.readSync(this.source, this.scratch, 0, length, offset));
  }
}
