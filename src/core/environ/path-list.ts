// Variables that are lists of entries between colons, after somebody else has edited them.
import { textOf, type Value } from "./value.ts";

function entriesOf(text: string | null): string[] {
  return text ? text.split(":") : [];
}

/** The entries of a list up to the last one in which a part from one of these origins has a share. */
export function leadingEntries(value: Value, origins: ReadonlySet<string>): string[] {
  const last = value.findLastIndex(({ origin, text }) => origins.has(origin) && /[^:]/.test(text));
  const count = entriesOf(textOf(value.slice(0, last + 1)).replace(/:+$/, "")).length;
  return entriesOf(textOf(value)).slice(0, count);
}

export function withEntriesFirst(first: readonly string[], text: string): string {
  const moved = new Set(first);
  return [...first, ...entriesOf(text).filter((entry) => !moved.has(entry))].join(":");
}

/** Undoes the change from `before` to `after`, and keeps what has been added to or taken from the list since. */
export function revertList(before: string | null, after: string, current: string): string | null {
  const at = `:${current}:`.indexOf(`:${after}:`);
  let entries: string[];
  if (at >= 0) {
    const ahead = at > 0 ? current.slice(0, at - 1).split(":") : [];
    const behind = current.slice(at + after.length).split(":");
    entries = [...ahead, ...entriesOf(before), ...behind.slice(1)];
  } else {
    const [loaded, now] = [new Set(entriesOf(after)), new Set(entriesOf(current))];
    entries = entriesOf(before).filter((entry) => now.has(entry) || !loaded.has(entry));
    let next = 0;
    for (const entry of entriesOf(current)) {
      const position = entries.indexOf(entry, next);
      if (position >= 0) next = position + 1;
      else if (!loaded.has(entry)) entries.splice(next++, 0, entry);
    }
  }
  return entries.length === 0 && before === null ? null : entries.join(":");
}
