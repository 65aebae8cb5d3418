// A mount inside a registry changes no file's time, so `find -cnewer` cannot see it.
import { readFileSync, realpathSync } from "node:fs";
import { dirname } from "node:path";
import type { Inputs, Tree } from "../../support/files/inputs.ts";
import { posixQuote } from "../../support/text/quote.ts";

/** A path as Linux writes it in the table. */
function escaped(path: string): string {
  return path.replace(/[ \t\n\\]/g, (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`);
}

function unescaped(field: string): string {
  return field.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
}

/** Where there is no table, the likely places for a mount: the folders at the top, and the empty ones. */
function watchLikelyPlaces({ roots, entries }: Tree, inputs: Inputs): void {
  const parents = new Set(entries.map((path) => dirname(path)));
  for (const path of entries) {
    if (!path.endsWith(".json") && (!parents.has(path) || roots.includes(dirname(path)))) inputs.owner(path);
  }
}

/** Lines of sh that return unless the same things are mounted inside these registries. */
export function mountChecks(trees: readonly Tree[], inputs: Inputs): string[] {
  if (trees.length === 0) return [];
  let table: string[];
  let starts: string[];
  try {
    table = readFileSync("/proc/self/mounts", "utf8").split("\n");
    starts = trees.flatMap(({ roots }) => roots.map((root) => ` ${escaped(realpathSync.native(root))}/`));
  } catch {
    for (const tree of trees) watchLikelyPlaces(tree, inputs);
    return [];
  }
  const inside = table.filter((line) => starts.some((start) => line.includes(start)));
  // Their number stays the same if one takes the place of another. Hidden ones are a filer's snapshots.
  const points = inside.map((line) => unescaped(line.split(" ")[1]!));
  for (const point of points) if (!/\/\.(snapshot|zfs)(\/|$)/.test(point)) inputs.file(point);
  return [`_wiz_has_mounts ${inside.length} ${starts.map((start) => `-e ${posixQuote(start)}`).join(" ")} || return`];
}
