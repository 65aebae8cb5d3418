import type { Catalog } from "../../../core/model/catalog.ts";
import type { Definition } from "../../../core/model/definition.ts";
import { qualify } from "../../../core/model/request.ts";

// Namespaces are left aside: a new one can change what a bare name means, so all of one identifier change together.

/** The identifiers that a resolution may look at because of some definitions. */
export interface Mentions {
  /** Those that it may choose from, so that their own mentions count too. */
  readonly followed: readonly string[];
  /** Those of constraints and conflicts, whose versions are only compared. */
  readonly compared: readonly string[];
}

export function mentionsOf(definitions: readonly Definition[]): Mentions {
  const [followed, compared] = [new Set<string>(), new Set<string>()];
  for (const definition of definitions) {
    for (const { identifier } of definition.conditions) followed.add(identifier);
    for (const { requirements, constraints, conflicts } of [definition, ...definition.variants]) {
      for (const { identifier } of requirements) followed.add(identifier);
      for (const { identifier } of [...constraints, ...conflicts]) compared.add(identifier);
    }
  }
  return { followed: [...followed], compared: [...compared] };
}

/** One identifier's definitions, in every layer. */
export interface Imprint extends Mentions {
  readonly digest: string;
}

export type Imprints = ReadonlyMap<string, Imprint>;

/** Decodes the definitions only of the identifiers that have changed. */
export function imprintsOf(catalog: Catalog, digests: ReadonlyMap<string, string>, before: Imprints): Imprints {
  const imprint = (identifier: string, digest: string): Imprint => {
    const known = before.get(identifier);
    if (known?.digest === digest) return known;
    const names = catalog.namespacesOf(identifier).map((namespace) => qualify(namespace, identifier));
    return { digest, ...mentionsOf(names.flatMap((name) => catalog.shelf(name)!.definitions())) };
  };
  return new Map(Array.from(digests, ([identifier, digest]) => [identifier, imprint(identifier, digest)]));
}

/** What the differences between two states of the registries can affect. */
export class Reach {
  /** The identifiers that were added, edited or removed. */
  readonly changed: ReadonlySet<string>;
  /** The same, and all that lead to one of them. */
  readonly reached: ReadonlySet<string>;

  constructor(before: Imprints, now: Imprints) {
    const all = [...before.keys(), ...now.keys()];
    this.changed = new Set(all.filter((id) => before.get(id)?.digest !== now.get(id)?.digest));
    const reached = new Set(this.changed);
    const askers = new Map<string, string[]>();
    for (const [asker, { followed, compared }] of now) {
      if (compared.some((id) => this.changed.has(id))) reached.add(asker);
      for (const id of followed) (askers.get(id) ?? askers.set(id, []).get(id)!).push(asker);
    }
    for (const id of reached) for (const asker of askers.get(id) ?? []) reached.add(asker);
    this.reached = reached;
  }

  touches({ followed, compared }: Mentions): boolean {
    return followed.some((id) => this.reached.has(id)) || compared.some((id) => this.changed.has(id));
  }
}
