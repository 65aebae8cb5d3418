import { readFileSync } from "node:fs";
import { isRecord } from "../../../support/data.ts";
import type { Format } from "../format.ts";

const TELLING_KEYS = ["inherit", "vfetcher", "urls", "steps"];

/** Many projects have a `db` folder of JSON files, so the path alone is not enough. */
function looksLikeRecipe(file: string): boolean {
  try {
    const text = readFileSync(file, "latin1").replaceAll("\0", "");
    return text.includes('"versions"') && TELLING_KEYS.some((key) => text.includes(`"${key}"`));
  } catch {
    return false;
  }
}

export const homelinux: Format = {
  name: "homelinux",
  finds: (file) => /\/db\/[^/]+\/[^/]+\.json$/.test(file) && looksLikeRecipe(file),
  recognises: ({ value }) =>
    isRecord(value) && TELLING_KEYS.some((key) => key in value) && ("name" in value || "versions" in value),
};
