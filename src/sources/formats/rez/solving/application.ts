import { bit, lowest, type Bits } from "../../../../core/model/bits.ts";

/**
 * rez's order of application: the requested names and then the rest sorted, each after all that it depends on at any
 * depth. Takes the names that each one requires. A cycle, which rez refuses, is cut where it closes.
 */
export function inOrderOfApplication(
  requested: readonly string[],
  requires: ReadonlyMap<string, readonly string[]>,
): string[] {
  const names = [...new Set([...requested.filter((name) => requires.has(name)), ...[...requires.keys()].sort()])];
  const places = new Map(names.map((name, place) => [name, place]));
  const reached: (Bits | undefined)[] = [];
  const below = (place: number): Bits => {
    let found = reached[place];
    if (found !== undefined) return found;
    found = reached[place] = 0n;
    const own = requires.get(names[place]!)!;
    for (let i = 0; i < own.length; i++) {
      const other = places.get(own[i]!);
      if (other !== undefined) found |= bit(other) | below(other);
    }
    return (reached[place] = found);
  };

  const ordered: string[] = [];
  let waiting = bit(names.length) - 1n;
  const emit = (place: number): void => {
    waiting ^= bit(place);
    for (let first; (first = below(place) & waiting) !== 0n;) emit(lowest(first));
    ordered.push(names[place]!);
  };
  while (waiting !== 0n) emit(lowest(waiting));
  return ordered;
}
