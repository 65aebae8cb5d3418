import { readlinkSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { orNothing } from "../errors.ts";
import { ancestors } from "./folders.ts";

/** As in Linux. */
const MAX_LINKS = 40;

/** A path, and what it becomes as each symbolic link in it is followed. The last is real, and need not exist. */
export function spellingsOf(path: string): string[] {
  const spellings = [resolve(path)];
  for (const spelling of spellings) {
    if (spellings.length > MAX_LINKS) break;
    for (const part of ancestors(spelling).reverse()) {
      const target = orNothing(() => readlinkSync(part));
      if (target === undefined) continue;
      spellings.push(join(resolve(dirname(part), target), spelling.slice(part.length)));
      break;
    }
  }
  return spellings;
}

/** Unlike `realpath`, it also serves for a file that is yet to be made, or a link that leads to one. */
export function realPathOf(path: string): string {
  return spellingsOf(path).at(-1)!;
}
