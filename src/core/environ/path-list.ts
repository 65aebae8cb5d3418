// Variables that are lists of entries between colons, after somebody else has edited them.
import { LIST_DEFAULTS, type Value } from "./value.ts";

function entriesOf(text: string | null): string[] {
  return text ? text.split(":") : [];
}

/** Cuts a list after the last entry in which a part from one of these origins has a share. */
export function cutAfterEntries(value: Value, origins: ReadonlySet<string>): { first: Value; rest: Value } {
  const last = value.findLastIndex(
    ({ origin, text, kind }) => kind !== "caller" && origins.has(origin) && /[^:]/.test(text),
  );
  if (last < 0) return { first: [], rest: value };
  for (let at = last; at < value.length; at++) {
    const part = value[at]!;
    const colon = part.kind === "caller" ? -1 : part.text.search(at === last ? /:+$/ : /:/);
    if (colon < 0) continue;
    return {
      first: [...value.slice(0, at), { ...part, text: part.text.slice(0, colon) }],
      rest: [{ ...part, text: part.text.slice(colon) }, ...value.slice(at + 1)],
    };
  }
  return { first: value, rest: [] };
}

export function withEntriesFirst(first: string, text: string): string {
  if (first === "" || `${text}:`.startsWith(`${first}:`)) return text;
  const moved = new Set(entriesOf(first));
  return [first, ...entriesOf(text).filter((entry) => !moved.has(entry))].join(":");
}

/** What a list that was unset or empty stood for, if loading had to spell that out. */
function spelledDefault(name: string, after: string): string[] {
  const standard = LIST_DEFAULTS.get(name);
  return standard !== undefined && `:${after}:`.includes(`:${standard}:`) ? standard.split(":") : [];
}

/** Undoes the change from `before` to `after`, and keeps what has been added to or taken from the list since. */
export function revertList(name: string, before: string | null, after: string, current: string): string | null {
  const old = before ? entriesOf(before) : spelledDefault(name, after);
  const at = `:${current}:`.indexOf(`:${after}:`);
  let entries: string[];
  if (at >= 0) {
    const ahead = at > 0 ? current.slice(0, at - 1).split(":") : [];
    const behind = current.slice(at + after.length).split(":");
    entries = [...ahead, ...old, ...behind.slice(1)];
  } else {
    const [loaded, now] = [new Set(entriesOf(after)), new Set(entriesOf(current))];
    entries = old.filter((entry) => now.has(entry) || !loaded.has(entry));
    let next = 0;
    for (const entry of entriesOf(current)) {
      const position = entries.indexOf(entry, next);
      if (position >= 0) next = position + 1;
      else if (!loaded.has(entry)) entries.splice(next++, 0, entry);
    }
  }
  const text = entries.join(":");
  return !before && (text === "" || text === old.join(":")) ? before : text;
}
