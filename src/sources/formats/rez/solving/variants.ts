import { members, type Bits } from "../../../../core/model/bits.ts";
import type { Shelf } from "../../../../core/model/shelf.ts";
import { complement, type Range } from "../language/range.ts";
import type { Requirement } from "../language/requirement.ts";
import { requirementsOf } from "../repository/definition.ts";

type Key = number | string | readonly Key[];

/** As Python compares tuples. */
function compare(a: Key, b: Key): number {
  if (typeof a !== "object" || typeof b !== "object") return a < b ? -1 : Number(a > b);
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = compare(a[i]!, b[i]!);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

function rangeKey(range: Range): Key {
  return range.map(({ key }) => key);
}

/** Which variant of a version rez prefers, given the requests. */
export class VariantOrder {
  private readonly known = new Map<Shelf, number[][]>();
  /** For each name that is asked for, the place of its request. */
  private readonly places = new Map<string, number>();

  /** `countsFirst` is rez's `intersection_priority`. */
  constructor(
    requests: readonly Requirement[],
    private readonly countsFirst: boolean,
  ) {
    requests.forEach(({ mark, name }, place) => mark || this.places.set(name, place));
  }

  /** The candidates of one version that are among some, the best first. */
  best(shelf: Shelf, position: number, among: Bits): number[] {
    const all = shelf.candidatesAt(position);
    const own = members(all & among);
    if (own.length < 2) return own;
    let ofShelf = this.known.get(shelf);
    if (!ofShelf) this.known.set(shelf, (ofShelf = []));
    ofShelf[position] ??= members(all)
      .map((candidate) => ({ candidate, key: this.key(shelf, candidate) }))
      .sort((a, b) => compare(b.key, a.key))
      .map(({ candidate }) => candidate);
    return ofShelf[position].filter((candidate) => own.includes(candidate));
  }

  private key(shelf: Shelf, candidate: number): Key {
    const requested: [number, Key][] = [];
    const others: Key[] = [];
    for (const { mark, name, range } of requirementsOf(shelf.package(candidate))) {
      const place = this.places.get(name);
      // rez ranks a weak requirement on a requested name by the versions that it rules out.
      if (place !== undefined) requested.push([-place, rangeKey(mark === "~" ? complement(range) : range)]);
      else if (!mark) others.push([rangeKey(range), name]);
    }
    requested.sort((a, b) => b[0] - a[0]);
    return [this.countsFirst ? requested.length : 0, requested, -others.length, others, candidate];
  }
}
