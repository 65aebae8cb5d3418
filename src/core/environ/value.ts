/** A piece of a value. `origin` is the id of the package that wrote it, or else says where it came from. */
export type Part =
  | { readonly kind: "text"; readonly text: string; readonly origin: string }
  /** `${NAME}` or `$NAME`, not yet substituted. */
  | { readonly kind: "reference"; readonly text: string; readonly origin: string; readonly name: string }
  /** One of the caller's variables. It is data, and a kept plan reads it anew at each launch. */
  | { readonly kind: "caller"; readonly text: string; readonly origin: string; readonly name: string };

export type Value = readonly Part[];

export type Lookup = (name: string) => Value | undefined;

/** Text in which `$` means nothing. */
export function literal(text: string, origin: string): Value {
  return text === "" ? [] : [{ kind: "text", text, origin }];
}

export function template(text: string, origin: string): Value {
  const parts: Part[] = [];
  let end = 0;
  for (const match of text.includes("$") ? text.matchAll(/\$\{(\w+)\}|\$(\w+)/g) : []) {
    parts.push(...literal(text.slice(end, match.index), origin));
    parts.push({ kind: "reference", text: match[0], name: match[1] ?? match[2]!, origin });
    end = match.index + match[0].length;
  }
  return parts.concat(literal(text.slice(end), origin));
}

/** One pass: what is put in is not looked at again. Unknown names stay as written. */
export function substitute(value: Value, lookup: Lookup): Value {
  let result: Part[] = [];
  for (const part of value) {
    const found = part.kind === "reference" ? lookup(part.name) : undefined;
    if (found) result = result.concat(found);
    else result.push(part);
  }
  return result;
}

export function refersTo(value: Value, name: string): boolean {
  return value.some((part) => part.kind === "reference" && part.name === name);
}

export function textOf(value: Value): string {
  return value.length === 1 ? value[0]!.text : value.map((part) => part.text).join("");
}

/** What these lists stand for while they are unset. In the first two, an empty entry says so. */
export const LIST_DEFAULTS: ReadonlyMap<string, string> = new Map([
  ["MANPATH", ""],
  ["INFOPATH", ""],
  ["XDG_DATA_DIRS", "/usr/local/share:/usr/share"],
  ["XDG_CONFIG_DIRS", "/etc/xdg"],
]);

/**
 * Removes the references to a name, each with the colon after it or, failing that, the one before. A list that has a
 * default gets that in their place.
 */
export function withoutReferences(value: Value, name: string): Value {
  const standard = LIST_DEFAULTS.get(name);
  if (standard !== undefined)
    return substitute(value, (other) => (other === name ? literal(standard, "wiz") : undefined));
  const parts = [...value];
  const result: Part[] = [];
  for (let i = 0; i < parts.length; i++) {
    const part = parts[i]!;
    if (part.kind !== "reference" || part.name !== name) {
      if (part.text !== "" || part.kind === "caller") result.push(part);
      continue;
    }
    const after = parts[i + 1];
    const before = result.at(-1);
    if (after?.kind === "text" && after.text.startsWith(":")) {
      parts[i + 1] = { ...after, text: after.text.slice(1) };
    } else if (before?.kind === "text" && before.text.endsWith(":")) {
      result.splice(-1, 1, ...literal(before.text.slice(0, -1), before.origin));
    }
  }
  return result;
}
