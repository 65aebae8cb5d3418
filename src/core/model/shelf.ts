import { span, type Bits } from "./bits.ts";
import type { Definition } from "./definition.ts";
import { toPackage, type Package } from "./package.ts";
import { admitsVersion, type Request } from "./request.ts";
import {
  AUTO_USE,
  CONDITIONAL,
  PRERELEASE,
  TRAIT_PREFIX,
  holdersOf,
  summarise,
  variantNamesIn,
  type LinkKind,
  type Summary,
  type VersionScheme,
} from "./summary.ts";

/** The first position from 0 to `length` at which `test` holds. It must hold from there on. */
export function firstWhere(length: number, test: (position: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export interface Candidates {
  readonly shelf: Shelf;
  readonly candidates: Bits;
}

/**
 * The candidates for one name, numbered in order of preference: newest version first, then variants in their order.
 * A definition is decoded only when it is asked for.
 */
export class Shelf {
  readonly size: number;
  readonly all: Bits;
  readonly prereleases: Bits;
  readonly conditional: Bits;
  private readonly packages = new Map<number, Package>();
  private readonly matches = new Map<Request, Bits>();
  private readonly traits = new Map<string, Bits>();

  constructor(
    readonly name: string,
    readonly summary: Summary,
    /** The definition at a position in `versions`. */
    readonly definition: (position: number) => Definition,
    private readonly scheme?: VersionScheme,
  ) {
    this.size = summary.starts.at(-1)!;
    this.all = span(0, this.size);
    this.prereleases = holdersOf(summary, PRERELEASE);
    this.conditional = holdersOf(summary, CONDITIONAL);
  }

  /** Takes definitions of one name, in order of preference. */
  static of(definitions: readonly Definition[], scheme?: VersionScheme): Shelf {
    return new Shelf(
      definitions[0]!.name,
      summarise(definitions, scheme),
      (position) => definitions[position]!,
      scheme,
    );
  }

  /** One for each definition, newest first. Empty text stands for no version. */
  get versions(): readonly string[] {
    return this.summary.versions;
  }

  /** Has both versioned and unversioned definitions, which cannot be ranked. */
  get mixed(): boolean {
    return this.versions.at(-1) === "" && this.versions[0] !== "" && !this.scheme?.runs;
  }

  get variantNames(): string[] {
    return variantNamesIn(this.summary);
  }

  get autoUse(): Bits {
    return this.trait(AUTO_USE);
  }

  definitions(): Definition[] {
    return this.versions.map((_, position) => this.definition(position));
  }

  /** The position in `versions` of a candidate's definition. */
  positionOf(candidate: number): number {
    const { starts } = this.summary;
    return firstWhere(starts.length, (position) => starts[position]! > candidate) - 1;
  }

  /** The candidates of the definitions at positions `from` up to, and not including, `to`. */
  candidatesAt(from: number, to = from + 1): Bits {
    return span(this.summary.starts[from]!, this.summary.starts[to]!);
  }

  package(candidate: number): Package {
    let found = this.packages.get(candidate);
    if (!found) {
      const position = this.positionOf(candidate);
      const definition = this.definition(position);
      found = toPackage(definition, definition.variants[candidate - this.summary.starts[position]!]);
      this.packages.set(candidate, found);
    }
    return found;
  }

  /** The candidates that have the request's version and variant. Its name is not looked at. */
  matching(request: Request): Bits {
    let found = this.matches.get(request);
    if (found === undefined) {
      found = this.matchingVersions(request);
      if (request.variant !== undefined) found &= this.trait(TRAIT_PREFIX.variant + request.variant);
      this.matches.set(request, found);
    }
    return found;
  }

  /** The candidates that list this request. */
  sharing(kind: LinkKind, request: Request): Bits {
    return this.trait(TRAIT_PREFIX[kind] + request.text);
  }

  private trait(trait: string): Bits {
    let found = this.traits.get(trait);
    if (found === undefined) this.traits.set(trait, (found = holdersOf(this.summary, trait)));
    return found;
  }

  private matchingVersions(request: Request): Bits {
    const { keys, versions } = this.summary;
    const runs = this.scheme?.runs?.(request, this.summary);
    if (runs) {
      let admitted = 0n;
      for (let i = 0; i < runs.length; i += 2) admitted |= this.candidatesAt(runs[i]!, runs[i + 1]);
      return admitted;
    }
    if (!request.accepts && request.specifiers.length === 0) return this.all;
    if (!keys || request.accepts || versions.at(-1) === "" || request.specifiers.some((s) => s.literal)) {
      const admitted = (version: string): boolean => admitsVersion(request, version || undefined);
      return versions.reduce((set, version, i) => (admitted(version) ? set | this.candidatesAt(i) : set), 0n);
    }
    let found = this.all;
    for (const { low, high, negated } of request.specifiers) {
      const from = firstWhere(keys.length, (position) => keys[position]! < high);
      const to = firstWhere(keys.length, (position) => keys[position]! < low);
      found &= negated ? ~this.candidatesAt(from, to) : this.candidatesAt(from, to);
    }
    return found;
  }
}
