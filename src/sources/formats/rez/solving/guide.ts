import { bit, lowest, type Bits } from "../../../../core/model/bits.ts";
import type { Catalog } from "../../../../core/model/catalog.ts";
import type { Guide } from "../../../../core/model/convention.ts";
import type { Request } from "../../../../core/model/request.ts";
import type { Candidates, Shelf } from "../../../../core/model/shelf.ts";
import { isEphemeral } from "../language/requirement.ts";
import { Queue, type Slot } from "./queue.ts";
import type { VariantOrder } from "./variants.ts";

function isSingle(candidates: Bits): boolean {
  return (candidates & (candidates - 1n)) === 0n;
}

/** Walks the tree that rez would, and leaves it to the search to refuse the branches that hold no solution. */
export class RezGuide implements Guide {
  private queue: Queue | undefined;
  /** The level from which the queue is known to have no solution, and so need not be kept in order. */
  private hopelessFrom = Infinity;

  constructor(
    private readonly catalog: Catalog,
    private readonly requests: readonly Request[],
    private readonly variants: VariantOrder,
    private readonly prefer: ReadonlyMap<string, Request> | undefined,
  ) {}

  next(level: number, possible: (shelf: Shelf) => Bits): Candidates | undefined {
    if (!this.queue && !(this.queue = new Queue(this.catalog)).start(this.requests)) this.hopelessFrom = 0;
    const { queue } = this;
    queue.level = level;
    for (let slot; (slot = this.firstOpen());) {
      const shelf = slot.shelf!;
      const domain = possible(shelf);
      if ((slot.left & domain) === 0n) this.hopelessFrom = Math.min(this.hopelessFrom, level);
      if (this.hopelessFrom <= level) {
        // Any choice will do to have the search find the conflict, and learn from it.
        if (domain > 0n) queue.level = level + 1;
        queue.settle(slot);
        if (domain > 0n) return { shelf, candidates: domain & -domain };
        continue;
      }
      const candidates = isSingle(slot.left) ? slot.left : this.bestGroup(slot, shelf);
      if ((candidates & domain) !== 0n) {
        queue.level = level + 1;
        if (isSingle(candidates)) queue.settle(slot);
        if (candidates === slot.left || queue.narrow(slot, candidates)) return { shelf, candidates };
        queue.backtrack(level);
      }
      if (!queue.narrow(slot, ~candidates)) this.hopelessFrom = level;
    }
    return undefined;
  }

  backtrack(level: number): void {
    this.queue?.backtrack(level);
    if (level < this.hopelessFrom) this.hopelessFrom = Infinity;
  }

  private firstOpen(): Slot | undefined {
    const { slots } = this.queue!;
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i]!;
      if (!slot.settled && slot.required && slot.shelf && !isEphemeral(slot.name)) return slot;
    }
    return undefined;
  }

  /** The best candidate, with those after it for as long as they share a name that not all of the rest require. */
  private bestGroup({ left, links }: Slot, shelf: Shelf): Bits {
    const preference = this.prefer?.get(shelf.name);
    const preferred = preference ? left & shelf.matching(preference) : 0n;
    if (preferred !== 0n && preferred !== left) return preferred;

    // Only the version in which the group ends needs its variants ranked.
    let last = shelf.positionOf(lowest(left));
    let sharing: Bits[] = [];
    const newest = left & shelf.candidatesAt(last);
    for (let i = 0; i < links!.length; i++) {
      const { requirers } = links![i]!;
      if ((requirers & newest) === 0n || (requirers & left) === left) continue;
      const end = shelf.positionOf(lowest(left & ~requirers));
      if (end > last) [last, sharing] = [end, []];
      if (end === last) sharing.push(requirers);
    }
    let group = left & shelf.candidatesAt(0, last);
    for (const candidate of this.variants.best(shelf, last, left)) {
      sharing = sharing.filter((requirers) => (requirers & bit(candidate)) !== 0n);
      if (sharing.length === 0) return group || bit(candidate);
      group |= bit(candidate);
    }
    return group;
  }
}
