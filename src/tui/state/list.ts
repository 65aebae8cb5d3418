import { filterItems, type Match } from "./fuzzy.ts";
import type { Key } from "./keys.ts";
import type { Item } from "./protocol.ts";

/** Longer text is cut. It is longer than any name. */
const MAX_FILTER = 200;

/** Rows under a filter, with a cursor. */
export interface List<T extends Item> {
  readonly items: readonly T[];
  /** The filter's text on each side of the caret. */
  readonly before: string;
  readonly after: string;
  readonly matches: readonly Match<T>[];
  readonly cursor: number;
  /** The first match in view. */
  readonly top: number;
}

export function listOf<T extends Item>(items: readonly T[], before = "", after = ""): List<T> {
  const kept = before.slice(0, MAX_FILTER - after.length).replace(/\p{Cs}$/u, "");
  return { items, before: kept, after, matches: filterItems(items, kept + after), cursor: 0, top: 0 };
}

export function current<T extends Item>({ matches, cursor }: List<T>): T | undefined {
  return matches[cursor]?.item;
}

export function inView<T extends Item>({ matches, top }: List<T>, rows: number): readonly Match<T>[] {
  return matches.slice(top, top + rows);
}

/** Scrolls no further than it must to keep the cursor in view. */
export function moveTo<T extends Item>(list: List<T>, position: number, rows: number): List<T> {
  const cursor = Math.max(0, Math.min(position, list.matches.length - 1));
  const top = Math.min(cursor, Math.max(list.top, cursor - rows + 1), Math.max(0, list.matches.length - rows));
  return { ...list, cursor, top };
}

/** How many rows a key moves, if it is one that moves. */
export function stepOf(key: Key, rows: number): number | undefined {
  const steps: Partial<Record<Key & string, number>> = { up: -1, down: 1, "page-up": -rows, "page-down": rows };
  return typeof key === "string" ? steps[key] : undefined;
}

function edit(before: string, after: string, key: Key): [before: string, after: string] | undefined {
  if (typeof key !== "string") return [before + key.text, after];
  const last = /.?$/u.exec(before)![0];
  const first = /^.?/u.exec(after)![0];
  const shorter = before.slice(0, before.length - last.length);
  const edits: Partial<Record<typeof key, [string, string]>> = {
    left: [shorter, last + after],
    right: [before + first, after.slice(first.length)],
    start: ["", before + after],
    end: [before + after, ""],
    backspace: [shorter, after],
    delete: [before, after.slice(first.length)],
    "delete-word": [before.replace(/\S*\s*$/, ""), after],
    "delete-line": ["", after],
  };
  return edits[key];
}

/** Moves the cursor or edits the filter. Any other key changes nothing. */
export function pressInList<T extends Item>(list: List<T>, key: Key, rows: number): List<T> {
  const step = stepOf(key, rows);
  if (step !== undefined) return moveTo(list, list.cursor + step, rows);
  const edited = edit(list.before, list.after, key);
  if (!edited) return list;
  const [before, after] = edited;
  return before + after === list.before + list.after ? { ...list, before, after } : listOf(list.items, before, after);
}
