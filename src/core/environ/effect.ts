import { substitute, withoutReferences, type Part, type Value } from "./value.ts";

/** What something does to the variables. The values are read before any is set or removed, and no name is in both. */
export interface Effect {
  readonly environ: ReadonlyMap<string, Value>;
  readonly unset: ReadonlySet<string>;
}

/** One effect that does what these do in turn. A variable that none of them has touched yet stays a reference. */
export function combined(effects: readonly Effect[]): Effect {
  const environ = new Map<string, Value>();
  const unset = new Set<string>();
  // A reference to a removed variable must not find its old value, so it waits as text for a new one.
  const waiting = new Map<Part, string>();
  const wait = (part: Part): Part => {
    if (part.kind !== "reference" || !unset.has(part.name)) return part;
    const text: Part = { kind: "text", text: part.text, origin: part.origin };
    waiting.set(text, part.name);
    return text;
  };
  const read = (name: string, value: Value): Value => {
    const rest = unset.has(name) ? withoutReferences(value, name) : value;
    return substitute(rest.map(wait), (other) => environ.get(other));
  };

  for (const effect of effects) {
    for (const [name, value] of Array.from(effect.environ, ([name, value]) => [name, read(name, value)] as const)) {
      environ.set(name, value);
      unset.delete(name);
    }
    for (const name of effect.unset) {
      environ.delete(name);
      unset.add(name);
    }
  }
  if (waiting.size === 0) return { environ, unset };
  const found = (part: Part): Value => environ.get(waiting.get(part) ?? "") ?? [part];
  return { environ: new Map(Array.from(environ, ([name, value]) => [name, value.flatMap(found)])), unset };
}
