import { createHash } from "node:crypto";
import { createReadStream, statSync } from "node:fs";
import { own } from "../../../sources/formats/homelinux/fields.ts";
import type { RecipeData } from "../../../sources/formats/homelinux/recipe-data.ts";
import { WizError } from "../../../support/errors.ts";

const ALGORITHMS = ["sha256", "md5"] as const;

export type Checksums = readonly (readonly [algorithm: string, expected: string])[];

/** A recipe keys them by one of the archive's names, or by version. */
export function checksumsFor(data: RecipeData, version: string, names: readonly string[]): Checksums {
  return ALGORITHMS.flatMap((algorithm) => {
    const expected = [...names, version].map((key) => own(data[algorithm], key)?.trim()).find(Boolean);
    return expected ? [[algorithm, expected.toLowerCase()] as const] : [];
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

/** For a file that was not downloaded just now, and so has no other address to try. */
export async function refuseMismatch(file: string, checksums: Checksums): Promise<void> {
  if (checksums.length === 0) return;
  const isFile = statSync(file, { throwIfNoEntry: false })?.isFile();
  const mismatch = isFile ? await findMismatch(file, checksums) : "it is no file, so its checksum cannot be tested";
  const hint = "Remove or replace that file, or correct the recipe.";
  if (mismatch) throw new WizError(`${file}: ${mismatch}`, { code: "wrong-checksum", hint });
}
