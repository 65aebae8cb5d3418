import type { DefinitionData } from "../../core/model/definition.ts";
import type { Summary } from "../../core/model/summary.ts";
import { quickHash } from "../../support/text/hash.ts";
import type { Remark } from "./remarks.ts";
import type { Problem } from "./scan.ts";

// An index is one line, `wiz-index VERSION HEADER-OFFSET SIZE`, and then JSON records that refer to each other by
// offset. A reader decodes the header, one bucket and one record for each name that it reaches, and the definitions
// that it chooses. docs/registries.md describes it.

/** An index whose definitions are all plain and all in it has format 1, which every release reads. */
export const INDEX_VERSION = 2;
export const FIRST_LINE_BYTES = 40;

/** The name of the index in a sealed registry. */
export const SEAL_NAME = ".wiz-index";

export type Extent = readonly [offset: number, length: number];

export interface Header {
  /** For an index in the cache, the build and the registry that it is for. */
  readonly owner: string;
  readonly definitions: number;
  /** The level of the deepest file. */
  readonly depth: number;
  readonly problems: readonly Problem[];
  /** The files and folders that it leaves to each reader, since not all may read them. Not in format 1. */
  readonly apart?: readonly string[] | undefined;
  /** The symbolic links that were followed, by which a write elsewhere can tell that it concerns this seal. */
  readonly links?: readonly string[] | undefined;
  /** In the cache: a file is too new, or was unreadable, so that its stamp proves nothing. */
  readonly unsettled?: boolean | undefined;
  /** In the cache: the bytes that updates have added, in place of records that are now unused. */
  readonly added?: number;
  readonly autoUse: readonly string[];
  /** Where each bucket starts, and then where the last one ends. */
  readonly buckets: readonly number[];
  /** `string[]`. */
  readonly names: Extent;
  /** `string[]`, one for each name. */
  readonly haystacks: Extent;
  /** `[alias, names][]`. */
  readonly aliases: Extent;
  /** `[name, Headline][]`. Only in a seal, and not in those of every release. */
  readonly headlines?: Extent | undefined;
  /** `FileRecord[]`. */
  readonly files: Extent;
}

export type BucketEntry = readonly [identifier: string, namespace: string, ...record: Extent];

export interface NameRecord {
  /** Absent if a definition is disabled or replaces another. */
  readonly summary?: Summary | undefined;
  /** Where each `Body` starts, newest version first, and then where the last one ends. */
  readonly bodies: readonly number[];
}

export type Body = readonly [path: string, data: DefinitionData, remarks?: readonly Remark[]];

/** Has no extent if the file is invalid. */
export type FileRecord = readonly [path: string, stamp: string, body?: Extent];

/** One file of a registry, as read. */
export type Entry = { readonly path: string; readonly stamp: string } & (
  | { readonly data: DefinitionData; readonly remarks: readonly Remark[] }
  | { readonly problem: Problem; readonly unreadable?: true }
);

export function bucketOf(identifier: string, buckets: number): number {
  return quickHash(identifier) % buckets;
}
