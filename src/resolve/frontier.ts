import { byCodePoint } from "../text/order.ts";
import type { Variable } from "./clause.ts";
import type { Requirement } from "./rules.ts";

/** What the decisions so far say of one required name. */
export interface Place {
  readonly variable: Variable;
  readonly distance: number;
  /** The last edge of a shortest path: one that spells a pre-release, if any does. */
  readonly via: Requirement;
  /** Where that edge starts. Undefined is the root. */
  readonly parent: Variable | undefined;
  readonly choice: number | undefined;
  /** The requirements of the choice, once it is active. */
  readonly edges: readonly Requirement[] | undefined;
}

/** The graph that the decisions span. It tells which name is decided next, and can be wound back with the trail. */
export class Frontier {
  readonly places = new Map<Variable, Place>();
  private readonly undecided = new Set<Place>();
  private readonly dormant = new Set<Place>();
  private readonly changes: { readonly variable: Variable; readonly before: Place | undefined }[] = [];
  /** For each decision, the number of changes before it. */
  private readonly marks: number[] = [];

  constructor(requests: readonly Requirement[]) {
    this.spread(undefined, 0, requests);
  }

  /** The undecided required name with the smallest distance, then the smallest name. */
  next(): Place | undefined {
    let best: Place | undefined;
    for (const place of this.undecided) {
      if (best && place.distance > best.distance) continue;
      const tied = place.distance === best?.distance;
      if (!tied || byCodePoint(place.variable.shelf.name, best!.variable.shelf.name) < 0) best = place;
    }
    return best;
  }

  /** The names that are decided, and not active. */
  waiting(): Place[] {
    return [...this.dormant];
  }

  decide(place: Place, choice: number): void {
    this.marks.push(this.changes.length);
    this.record({ ...place, choice });
  }

  activate(variable: Variable, edges: readonly Requirement[]): void {
    const place = this.places.get(variable)!;
    this.record({ ...place, edges });
    this.spread(variable, place.distance, edges);
  }

  /** Keeps the first `level` decisions. */
  backtrack(level: number): void {
    const kept = this.marks[level] ?? this.changes.length;
    while (this.changes.length > kept) {
      const { variable, before } = this.changes.pop()!;
      this.put(variable, before);
    }
    this.marks.length = level;
  }

  /** A package that wakes late can shorten the path to names that are already active, so this goes on through them. */
  private spread(start: Variable | undefined, startDistance: number, startEdges: readonly Requirement[]): void {
    const queue = [{ parent: start, base: startDistance, edges: startEdges }];
    for (const { parent, base, edges } of queue) {
      for (let i = 0; i < edges.length; i++) {
        const via = edges[i]!;
        const variable = via.target;
        if (!variable) continue;
        const distance = base + i + 1;
        const old = this.places.get(variable);
        if (old && distance > old.distance) continue;
        if (distance === old?.distance && (old.via.request.prerelease || !via.request.prerelease)) continue;
        this.record({ variable, distance, via, parent, choice: old?.choice, edges: old?.edges });
        if (old?.edges) queue.push({ parent: variable, base: distance, edges: old.edges });
      }
    }
  }

  private record(place: Place): void {
    this.changes.push({ variable: place.variable, before: this.places.get(place.variable) });
    this.put(place.variable, place);
  }

  private put(variable: Variable, place: Place | undefined): void {
    const old = this.places.get(variable);
    if (old) this.groupOf(old)?.delete(old);
    if (!place) return void this.places.delete(variable);
    this.places.set(variable, place);
    this.groupOf(place)?.add(place);
  }

  private groupOf(place: Place): Set<Place> | undefined {
    return place.choice === undefined ? this.undecided : place.edges ? undefined : this.dormant;
  }
}
