import { byCodePoint } from "../../support/text/order.ts";
import type { Convention } from "./convention.ts";
import { aliasesOf, type Definition } from "./definition.ts";
import { byVersion, groupBy, type Layer, type Stack } from "./layer.ts";
import { parseRequest, qualify, type Request } from "./request.ts";
import { Shelf } from "./shelf.ts";
import { fitsSystem, type System } from "./system.ts";

/** A definition that is in a registry, and is no candidate. */
export interface Skipped {
  readonly definition: Definition;
  readonly reason: "disabled" | "system" | "replaced";
  readonly replacedBy?: Definition;
}

/** Layers seen as one registry, on one system. A name is worked out when it is first asked for. */
export class Catalog {
  private readonly shelves = new Map<string, Shelf | undefined>();
  private readonly namespaces = new Map<string, readonly string[]>();
  /** That of the layers, where they have one. */
  readonly convention: Convention | undefined;
  private edition: number | undefined;

  constructor(
    /** Lowest first. */
    readonly layers: readonly Layer[],
    /** Undefined keeps the definitions of every system, for listings. */
    readonly system: System | undefined,
  ) {
    this.convention = layers.find((layer) => layer.convention)?.convention;
    this.edition = this.convention?.edition;
  }

  /** Reads one of the user's words. */
  readonly request = (text: string): Request => this.convention?.read(text, this) ?? parseRequest(text);

  /** Forgets its shelves if the convention says that they no longer hold. Returns whether it did. */
  refresh(): boolean {
    if (this.edition === this.convention?.edition) return false;
    this.edition = this.convention?.edition;
    this.shelves.clear();
    this.namespaces.clear();
    return true;
  }

  get registries(): string[] {
    return this.layers.map((layer) => layer.path);
  }

  /** Undefined if the name has no usable definition. */
  shelf(name: string): Shelf | undefined {
    if (!this.shelves.has(name)) this.shelves.set(name, this.makeShelf(name));
    return this.shelves.get(name);
  }

  /** The namespaces in which an identifier has a usable definition, sorted. Empty text stands for none. */
  namespacesOf(identifier: string): readonly string[] {
    let found = this.namespaces.get(identifier);
    if (!found) {
      const written = this.gather((layer) => layer.namespacesOf(identifier));
      found = written.filter((namespace) => this.shelf(qualify(namespace, identifier)));
      this.namespaces.set(identifier, found);
    }
    return found;
  }

  /** Every name, sorted. Some may have no usable definition, and so no shelf. */
  names(): string[] {
    return this.gather((layer) => layer.names());
  }

  /** The same, where a definition's name, version, description or alias holds the text, in any letter case. */
  namesMentioning(text: string): string[] {
    return this.gather((layer) => layer.namesMentioning(text.toLowerCase()));
  }

  /** Every alias, sorted. Some may have no usable definition. */
  aliasNames(): string[] {
    return this.gather((layer) => [...layer.aliases().keys()]);
  }

  /** The usable definitions that have an alias, in order of discovery. */
  definersOf(alias: string): Definition[] {
    return this.gather((layer) => layer.aliases().get(alias) ?? [])
      .flatMap((name) => this.shelf(name)?.definitions() ?? [])
      .filter((definition) => aliasesOf(definition).includes(alias))
      .sort(this.byDiscovery);
  }

  /** The newest auto-use definition of each name that has one, last discovered first. */
  autoUse(): Definition[] {
    return this.gather((layer) => layer.autoUseNames())
      .map((name) => (this.shelf(name)?.definitions() ?? []).filter((definition) => definition.autoUse))
      .filter((definitions) => definitions.length > 0)
      .map((definitions) => ({ newest: definitions[0]!, first: definitions.sort(this.byDiscovery)[0]! }))
      .sort((a, b) => this.byDiscovery(b.first, a.first))
      .map(({ newest }) => newest);
  }

  /** What was left out under an identifier, in any namespace. */
  skipped(identifier: string): Skipped[] {
    return this.gather((layer) => layer.namespacesOf(identifier)).flatMap(
      (namespace) => this.sift(qualify(namespace, identifier)).skipped,
    );
  }

  private gather(pick: (layer: Layer) => readonly string[]): string[] {
    const all = this.layers.length === 1 ? pick(this.layers[0]!) : this.layers.flatMap(pick);
    return all.length < 2 ? all.slice() : [...new Set(all)].sort(byCodePoint);
  }

  private readonly byDiscovery = ({ source: a }: Definition, { source: b }: Definition): number =>
    this.registries.indexOf(a.registry) - this.registries.indexOf(b.registry) || byCodePoint(a.file, b.file);

  private stacks(name: string): Stack[] {
    return this.layers.map((layer) => layer.stack(name)).filter((stack) => stack !== undefined);
  }

  private schemeOf(name: string): Layer["scheme"] {
    return this.layers.findLast((layer) => layer.scheme && layer.stack(name))?.scheme;
  }

  private fits(wanted: Definition["system"]): boolean {
    return !this.system || fitsSystem(wanted, this.system);
  }

  private makeShelf(name: string): Shelf | undefined {
    const stacks = this.stacks(name);
    const ranked = stacks.length === 1 ? stacks[0]!.ranked : undefined;
    if (ranked?.summary.systems.every((wanted) => this.fits(wanted))) {
      return new Shelf(name, ranked.summary, ranked.definition, this.schemeOf(name));
    }
    const { kept } = this.sift(name);
    return kept.length > 0 ? Shelf.of(kept, this.schemeOf(name)) : undefined;
  }

  private sift(name: string): { kept: Definition[]; skipped: Skipped[] } {
    const usable: Definition[] = [];
    const skipped: Skipped[] = [];
    for (const definition of this.stacks(name).flatMap((stack) => stack.definitions())) {
      if (definition.disabled) skipped.push({ definition, reason: "disabled" });
      else if (!this.fits(definition.system)) skipped.push({ definition, reason: "system" });
      else usable.push(definition);
    }
    // Across all systems, a definition replaces only those for its own.
    const rivals = byVersion(usable, this.schemeOf(name)).flatMap((group) =>
      this.system ? [group] : [...groupBy(group, ({ system: s }) => [s?.platform, s?.arch, s?.os].join()).values()],
    );
    const kept = rivals.map((group) => {
      const replacedBy = group.pop()!;
      for (const definition of group) skipped.push({ definition, reason: "replaced", replacedBy });
      return replacedBy;
    });
    return { kept, skipped };
  }
}
