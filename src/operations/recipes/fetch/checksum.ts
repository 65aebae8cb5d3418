import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { own } from "../../../sources/formats/homelinux/fields.ts";
import type { RecipeData } from "../../../sources/formats/homelinux/recipe-data.ts";

const ALGORITHMS = ["sha256", "md5"] as const;

export type Checksums = readonly (readonly [algorithm: string, expected: string])[];

/** A recipe keys them by version, or by the archive's name. */
export function checksumsFor(data: RecipeData, version: string, archive: string): Checksums {
  return ALGORITHMS.flatMap((algorithm) => {
    const expected = own(data[algorithm], basename(archive)) || own(data[algorithm], version);
    return expected ? [[algorithm, expected.trim().toLowerCase()] as const] : [];
  });
}

export async function hashFile(file: string, algorithm: string): Promise<string> {
  const hash = createHash(algorithm);
  for await (const chunk of createReadStream(file)) hash.update(chunk as Buffer);
  return hash.digest("hex");
}

/** Undefined if all agree. */
export async function findMismatch(file: string, checksums: Checksums): Promise<string | undefined> {
  for (const [algorithm, expected] of checksums) {
    const actual = await hashFile(file, algorithm);
    if (actual !== expected) return `wrong checksum: its ${algorithm} is ${actual}, and the recipe has ${expected}`;
  }
  return undefined;
}
