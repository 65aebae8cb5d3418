// An index of families: a first line, a header with the offsets of the buckets, the families, and the buckets.
// A reader decodes one bucket and one family for each name that it reaches. docs/from-rez.md describes it.
import fs from "node:fs";
import { reasonOf } from "../../../../support/errors.ts";
import { quickHash } from "../../../../support/text/hash.ts";
import { DamagedIndex } from "../../../registry/index-reader.ts";
import { Family } from "./family.ts";

export const INDEX_VERSION = 1;

/** The name of the index in a sealed repository. No family can have it. */
export const SEAL_NAME = ".wiz-rez-index";

const FIRST_LINE_BYTES = 48;
const NAMES_IN_A_BUCKET = 8;

type Entry = readonly [name: string, offset: number, length: number];

interface Header {
  /** For an index in the cache, what it was made by and from. */
  readonly owner: string;
  /** Where each bucket starts, and then where the last one ends. Offsets count from the end of the header. */
  readonly buckets: readonly number[];
}

// It stays open, so that a reader keeps its own version when the file is replaced.
const openFiles = new FinalizationRegistry<number>((descriptor) => fs.closeSync(descriptor));

/** Takes the stored form of each family. */
export function indexBytes(families: ReadonlyMap<string, string>, owner: string): Buffer {
  const buckets = Array.from({ length: Math.ceil(families.size / NAMES_IN_A_BUCKET) || 1 }, (): Entry[] => []);
  const parts: Buffer[] = [];
  let size = 0;
  const add = (text: string): number => (size += parts[parts.push(Buffer.from(`${text}\n`)) - 1]!.length);
  for (const name of [...families.keys()].sort()) {
    const start = size;
    buckets[quickHash(name) % buckets.length]!.push([name, start, add(families.get(name)!) - start - 1]);
  }
  const offsets = [size, ...buckets.map((bucket) => add(JSON.stringify(bucket)))];
  const header = Buffer.from(`${JSON.stringify({ owner, buckets: offsets } satisfies Header)}\n`);
  const first = `wiz-rez-index ${INDEX_VERSION} ${header.length} ${FIRST_LINE_BYTES + header.length + size}`;
  return Buffer.concat([Buffer.from(`${first.padEnd(FIRST_LINE_BYTES - 1)}\n`), header, ...parts]);
}

/** Throws a `DamagedIndex` wherever the file cannot be used. */
export class IndexFile {
  readonly owner: string;
  private readonly descriptor: number;
  private readonly offsets: readonly number[];
  private readonly buckets: (readonly Entry[] | undefined)[] = [];
  private scratch = Buffer.allocUnsafe(64 * 1024);
  private start = 0;

  constructor(private readonly file: string) {
    this.descriptor = this.guarded(() => fs.openSync(file, "r"));
    openFiles.register(this, this.descriptor);
    const [, version, length, size] =
      /^wiz-rez-index (\d+) (?:(\d+) (\d+))?/.exec(this.text(0, FIRST_LINE_BYTES)) ?? [];
    if (version && Number(version) !== INDEX_VERSION) {
      throw new DamagedIndex(file, `it has format ${version}, and this wiz reads format ${INDEX_VERSION}`);
    }
    if (Number(size) !== fs.fstatSync(this.descriptor).size) throw new DamagedIndex(file, "it is cut short or damaged");
    const header = this.decode(this.text(FIRST_LINE_BYTES, Number(length))) as Header;
    this.owner = header.owner;
    this.offsets = header.buckets;
    this.start = FIRST_LINE_BYTES + Number(length);
  }

  family(name: string): Family | undefined {
    const entry = this.bucket(quickHash(name) % (this.offsets.length - 1)).find((other) => other[0] === name);
    return entry && new Family(name, this.text(entry[1], entry[2]), this.decode);
  }

  /** The stored form of each family. */
  all(): Map<string, string> {
    const entries = this.offsets.slice(1).flatMap((_, position) => this.bucket(position));
    return new Map(entries.map(([name, offset, length]) => [name, this.text(offset, length)]));
  }

  private bucket(position: number): readonly Entry[] {
    const start = this.offsets[position]!;
    return (this.buckets[position] ??= this.decode(this.text(start, this.offsets[position + 1]! - start)) as Entry[]);
  }

  private readonly decode = (text: string): unknown => this.guarded((): unknown => JSON.parse(text));

  private text(offset: number, length: number): string {
    return this.guarded(() => {
      if (this.scratch.length < length) this.scratch = Buffer.allocUnsafe(length);
      return this.scratch.toString(
        "utf8",
        0,
        fs.readSync(this.descriptor, this.scratch, 0, length, this.start + offset),
      );
    });
  }

  private guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw new DamagedIndex(this.file, error instanceof SyntaxError ? "it is damaged" : reasonOf(error));
    }
  }
}
