// rez's queue of names, with the plain narrowing that shapes it. docs/from-rez.md has the rule.
import { decodeBits, type Bits } from "../../../../core/model/bits.ts";
import type { Catalog } from "../../../../core/model/catalog.ts";
import type { Request } from "../../../../core/model/request.ts";
import type { Shelf } from "../../../../core/model/shelf.ts";
import { eachLine, type LinkKind } from "../../../../core/model/summary.ts";
import { NAME_PREFIX, listedRequest } from "../language/request.ts";

/** One requirement, weak requirement or conflict, with the candidates that list it. */
interface Line {
  readonly kind: LinkKind;
  readonly request: Request;
  readonly holders: Bits;
  /** The target's candidates that it leaves possible. */
  allowed: Bits | undefined;
}

/** All that the candidates of one name say of another. */
interface Link {
  readonly owner: Slot;
  readonly target: Slot;
  requirers: Bits;
  readonly lines: Line[];
}

/** One name, in the queue or not. */
export class Slot {
  /** The candidates that remain. */
  left: Bits = -1n;
  /** False while it only holds the place of a weak or conflict request. */
  required = false;
  /** The search has been told its choice. */
  settled = false;
  /** Negative outside the queue. */
  place = -1;
  shelf: Shelf | undefined;
  /** By the targets' names. Undefined until it is first required. */
  links: Link[] | undefined;
  readonly watchers: Link[] = [];

  constructor(readonly name: string) {}
}

type Change = Pick<Slot, "left" | "required" | "settled" | "place"> & { readonly slot: Slot; readonly level: number };

function allowedBy(line: Line, { shelf }: Slot): Bits {
  const matches = shelf ? shelf.matching(line.request) : 0n;
  return (line.allowed = line.kind === "conflict" ? ~matches : matches);
}

export class Queue {
  readonly slots: Slot[] = [];
  /** The number of decisions that the next changes rest on. */
  level = 0;
  private readonly byName = new Map<string, Slot>();
  private readonly changes: Change[] = [];
  /** Those whose common requirements must be looked at again, and those that the others must be held against. */
  private readonly unextracted = new Set<Slot>();
  private readonly unreduced = new Set<Slot>();
  private readonly joined: Slot[] = [];
  private isEmptied = false;

  constructor(private readonly catalog: Catalog) {}

  /** Returns false if a required name is left without a candidate. */
  start(requests: readonly Request[]): boolean {
    for (const request of requests) {
      const slot = this.enqueue(this.slot(request.identifier));
      this.keep(slot, slot.shelf?.matching(request) ?? 0n, !request.optional);
    }
    return this.spread();
  }

  /** The same, for holding a name to some of its candidates. */
  narrow(slot: Slot, candidates: Bits): boolean {
    this.keep(slot, candidates, true);
    return this.spread();
  }

  settle(slot: Slot): void {
    this.remember(slot);
    slot.settled = true;
  }

  /** Takes back what rests on more than `level` decisions. */
  backtrack(level: number): void {
    const { changes } = this;
    while (changes.length > 0 && changes[changes.length - 1]!.level > level) {
      const { slot, left, required, settled, place } = changes.pop()!;
      if (place !== slot.place) this.slots.pop();
      slot.left = left;
      slot.required = required;
      slot.settled = settled;
      slot.place = place;
    }
    this.level = level;
  }

  private slot(name: string): Slot {
    let found = this.byName.get(name);
    if (!found) this.byName.set(name, (found = new Slot(name)));
    return found;
  }

  private remember(slot: Slot): void {
    const { left, required, settled, place } = slot;
    this.changes.push({ slot, left, required, settled, place, level: this.level });
  }

  private enqueue(slot: Slot): Slot {
    if (slot.place >= 0) return slot;
    this.remember(slot);
    slot.place = this.slots.push(slot) - 1;
    slot.shelf ??= this.catalog.shelf(NAME_PREFIX + slot.name);
    return slot;
  }

  private keep(slot: Slot, candidates: Bits, requires: boolean): void {
    const left = slot.left & candidates;
    const joins = requires && !slot.required;
    if (left === slot.left && !joins) return;
    this.remember(slot);
    slot.left = left;
    this.unreduced.add(slot);
    if (joins) {
      slot.required = true;
      slot.links ??= this.linksOf(slot);
      this.joined.push(slot);
    }
    if (slot.required) this.unextracted.add(slot);
    if (slot.required && left === 0n) this.isEmptied = true;
  }

  private linksOf(owner: Slot): Link[] {
    if (!owner.shelf) return [];
    const links = new Map<string, Link>();
    eachLine(owner.shelf.summary, (kind, text, stored) => {
      const request = listedRequest(text);
      let link = links.get(request.identifier);
      if (!link) {
        link = { owner, target: this.slot(request.identifier), requirers: 0n, lines: [] };
        links.set(request.identifier, link);
        link.target.watchers.push(link);
      }
      const holders = decodeBits(stored);
      if (kind === "requirement") link.requirers |= holders;
      link.lines.push({ kind, request, holders, allowed: undefined });
    });
    return [...links.keys()].sort().map((name) => links.get(name)!);
  }

  private spread(): boolean {
    while (!this.isEmptied && this.unextracted.size + this.unreduced.size > 0) {
      while (!this.isEmptied && this.unextracted.size > 0) this.extract();
      this.reduce();
    }
    const holds = !this.isEmptied;
    this.isEmptied = false;
    this.unextracted.clear();
    this.unreduced.clear();
    this.joined.length = 0;
    return holds;
  }

  /** One round: the names that all of a name's candidates require join the queue, narrowed to what any of them allows. */
  private extract(): void {
    const round = [...this.unextracted].sort((a, b) => a.place - b.place);
    this.unextracted.clear();
    const found: { target: Slot; allowed: Bits }[] = [];
    for (let i = 0; i < round.length; i++) {
      const { left, links } = round[i]!;
      for (let j = 0; j < links!.length; j++) {
        const { requirers, lines, target } = links![j]!;
        if ((requirers & left) !== left) continue;
        this.enqueue(target);
        let allowed = 0n;
        for (let k = 0; k < lines.length; k++) {
          const line = lines[k]!;
          if ((line.holders & left) !== 0n) allowed |= line.allowed ?? allowedBy(line, target);
        }
        found.push({ target, allowed });
      }
    }
    for (let i = 0; i < found.length; i++) this.keep(found[i]!.target, found[i]!.allowed, true);
  }

  /** Drops each candidate with a line that a queued name can no longer meet. */
  private reduce(): void {
    for (const { links } of this.joined.splice(0)) this.dropUnmet(links!);
    for (const slot of this.unreduced) {
      this.unreduced.delete(slot);
      this.dropUnmet(slot.watchers);
    }
  }

  private dropUnmet(links: readonly Link[]): void {
    for (let i = 0; i < links.length && !this.isEmptied; i++) {
      const { owner, target, lines } = links[i]!;
      if (!owner.required || target.place < 0 || owner === target) continue;
      for (let k = 0; k < lines.length; k++) {
        const line = lines[k]!;
        if ((line.holders & owner.left) === 0n || (!target.required && line.kind !== "requirement")) continue;
        if (((line.allowed ?? allowedBy(line, target)) & target.left) === 0n) this.keep(owner, ~line.holders, true);
      }
    }
  }
}
