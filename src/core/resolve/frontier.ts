import { byCodePoint } from "../../support/text/order.ts";
import { firstWhere } from "../model/shelf.ts";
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

function precedes(a: Place, b: Place): boolean {
  return a.distance === b.distance
    ? byCodePoint(a.variable.shelf.name, b.variable.shelf.name) < 0
    : a.distance < b.distance;
}

/** The graph that the decisions span. It tells which name is decided next, and can be wound back with the trail. */
export class Frontier {
  /** The next to decide comes last. A place that has been replaced stays until it gets there. */
  private readonly undecided: Place[] = [];
  /** The names whose choice has been one with conditions. */
  private readonly conditional = new Set<Variable>();
  private readonly changes: { readonly variable: Variable; readonly before: Place | undefined }[] = [];
  /** For each decision, the number of changes before it. */
  private readonly marks: number[] = [];

  constructor(requests: readonly Requirement[]) {
    this.spread(undefined, 0, requests);
  }

  /** Of every required name, in the order in which they were reached. */
  places(): Place[] {
    return this.changes.filter(({ before }) => !before).map(({ variable }) => variable.place!);
  }

  /** The undecided required name with the smallest distance, then the smallest name. */
  next(): Place | undefined {
    let place: Place | undefined;
    do place = this.undecided.pop();
    while (place && place.variable.place !== place);
    return place;
  }

  /** The names that are decided, and not active. */
  waiting(): Place[] {
    if (this.conditional.size === 0) return [];
    return [...this.conditional].flatMap(({ place }) => (place?.choice !== undefined && !place.edges ? place : []));
  }

  decide({ variable, distance, via, parent }: Place, choice: number, hasConditions: boolean): void {
    this.marks.push(this.changes.length);
    if (hasConditions) this.conditional.add(variable);
    this.record({ variable, distance, via, parent, choice, edges: undefined });
  }

  /** Counts a decision that is not one of its own. */
  skip(): void {
    this.marks.push(this.changes.length);
  }

  activate(variable: Variable, edges: readonly Requirement[]): void {
    const { distance, via, parent, choice } = variable.place!;
    this.record({ variable, distance, via, parent, choice, edges });
    this.spread(variable, distance, edges);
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
        const old = variable.place;
        if (old && distance > old.distance) continue;
        if (distance === old?.distance && (old.via.request.prerelease || !via.request.prerelease)) continue;
        this.record({ variable, distance, via, parent, choice: old?.choice, edges: old?.edges });
        if (old?.edges) queue.push({ parent: variable, base: distance, edges: old.edges });
      }
    }
  }

  private record(place: Place): void {
    this.changes.push({ variable: place.variable, before: place.variable.place });
    this.put(place.variable, place);
  }

  private put(variable: Variable, place: Place | undefined): void {
    variable.place = place;
    if (!place || place.choice !== undefined) return;
    const { undecided } = this;
    // After a conflict, the place that comes back is nearly always the next one.
    if (undecided.length === 0 || !precedes(undecided.at(-1)!, place)) undecided.push(place);
    else
      undecided.splice(
        firstWhere(undecided.length, (at) => precedes(undecided[at]!, place)),
        0,
        place,
      );
  }
}
