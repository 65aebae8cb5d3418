import { substitute, withoutReferences, type Part, type Value } from "./value.ts";

/** What something does to the variables. The values are read before any is set or removed, and no name is in both. */
export interface Effect {
  readonly environ: ReadonlyMap<string, Value>;
  readonly unset: ReadonlySet<string>;
}

/** A reference to a removed variable must not find its old value, so it waits under a name that starts with this. */
const WAITS = "=";

function renamed(value: Value, rename: (name: string) => string): Value {
  return value.map((part) => (part.kind === "reference" ? { ...part, name: rename(part.name) } : part));
}

/** Does for the waiting references what `compose` does last for all. */
function settled(environ: ReadonlyMap<string, Value>): Map<string, Value> {
  const finished = new Map<string, Value>();
  for (const [name, value] of environ) {
    const swap = (other: string): string => (other === name ? WAITS + name : other === WAITS + name ? name : other);
    finished.set(WAITS + name, renamed(withoutReferences(renamed(value, swap), name), swap));
  }
  const asText = (part: Part): Part =>
    part.kind === "reference" && part.name.startsWith(WAITS)
      ? { kind: "text", text: part.text, origin: part.origin }
      : part;
  const valueOf = (name: string): Value =>
    substitute(finished.get(WAITS + name)!, (other) => finished.get(other)).map(asText);
  return new Map(Array.from(environ.keys(), (name) => [name, valueOf(name)]));
}

/** One effect that does what these do in turn. A variable that none of them has touched yet stays a reference. */
export function combined(effects: readonly Effect[]): Effect {
  const environ = new Map<string, Value>();
  const unset = new Set<string>();
  const wait = (name: string): string => (unset.has(name) ? WAITS + name : name);
  const read = (value: Value): Value =>
    substitute(unset.size > 0 ? renamed(value, wait) : value, (name) => environ.get(name));
  for (const effect of effects) {
    for (const [name, value] of Array.from(effect.environ, ([name, value]) => [name, read(value)] as const)) {
      environ.set(name, value);
      unset.delete(name);
    }
    for (const name of effect.unset) {
      environ.delete(name);
      unset.add(name);
    }
  }
  return { environ: effects.some((effect) => effect.unset.size > 0) ? settled(environ) : environ, unset };
}
