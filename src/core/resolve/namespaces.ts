import { WizError } from "../../support/errors.ts";
import { lowest } from "../model/bits.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Package } from "../model/package.ts";
import { qualify, type Request } from "../model/request.ts";
import type { Shelf } from "../model/shelf.ts";

/** Why a request names nothing that can be chosen. */
export type Unusable =
  | { readonly kind: "unknown" }
  | { readonly kind: "ambiguous"; readonly names: readonly string[] }
  | { readonly kind: "mixed"; readonly name: string };

/** Decides which name a request means, given the user's requests. */
export class Namespaces {
  private readonly userHints = new Map<string, number>();
  private met: ReadonlySet<string> | undefined;

  constructor(
    private readonly catalog: Catalog,
    private readonly requests: readonly Request[],
    private readonly implicit: readonly Request[],
  ) {
    this.addHints(this.userHints, requests);
  }

  /** Whether the answer for this request can differ from one requiring package to the next. */
  dependsOnAsker(request: Request): boolean {
    return request.namespace === undefined && this.catalog.namespacesOf(request.identifier).length > 1;
  }

  /** For a requirement of `asker`, or for one of the user's requests. */
  target(written: Request, asker?: Package): Shelf | Unusable {
    const request = this.meaning(written);
    let remaining = this.narrow(request, asker);
    if (remaining.length > 1) {
      const met = (this.met ??= this.walk());
      const preferred = remaining.filter((namespace) => met.has(namespace));
      if (preferred.length > 0) remaining = preferred;
    }
    if (remaining.length > 1) {
      return { kind: "ambiguous", names: remaining.map((namespace) => qualify(namespace, request.identifier)) };
    }
    const shelf = remaining.length > 0 ? this.catalog.shelf(qualify(remaining[0], request.identifier)) : undefined;
    if (!shelf) return { kind: "unknown" };
    return shelf.mixed ? { kind: "mixed", name: shelf.name } : shelf;
  }

  /** For a condition, a constraint or a conflict, where a bare name matches in any namespace. */
  everyTarget(written: Request): Shelf[] {
    const request = this.meaning(written);
    return this.spelledOrPossible(request).flatMap((ns) => this.catalog.shelf(qualify(ns, request.identifier)) ?? []);
  }

  /** A definition of ours may name another format's package in that format's way, as in `maya-2024`. */
  private meaning(request: Request): Request {
    const { convention } = this.catalog;
    if (
      !convention ||
      request.accepts ||
      request.namespace === "" ||
      this.catalog.namespacesOf(request.identifier).length > 0
    )
      return request;
    try {
      return convention.read(request.text, this.catalog) ?? request;
    } catch (error) {
      if (error instanceof WizError) return request;
      throw error;
    }
  }

  private spelledOrPossible(request: Request): readonly string[] {
    return request.namespace === undefined ? this.catalog.namespacesOf(request.identifier) : [request.namespace];
  }

  private addHints(hints: Map<string, number>, requests: readonly Request[]): void {
    for (const namespace of requests.flatMap((request) => this.spelledOrPossible(request))) {
      hints.set(namespace, (hints.get(namespace) ?? 0) + 1);
    }
  }

  /** The namespaces that remain after counting hints. */
  private narrow(request: Request, asker: Package | undefined): readonly string[] {
    let possible = this.spelledOrPossible(request);
    if (possible.length > 1) possible = possible.filter((other) => other !== this.catalog.convention?.namespace);
    if (possible.length < 2) return possible;

    const hints = new Map(this.userHints);
    if (asker) {
      hints.set(asker.definition.namespace, (hints.get(asker.definition.namespace) ?? 0) + 1);
      this.addHints(hints, asker.requirements);
    }
    const named = possible.filter((namespace) => namespace !== "");
    const most = Math.max(...named.map((namespace) => hints.get(namespace) ?? 0));
    let remaining = named.filter((namespace) => (hints.get(namespace) ?? 0) === most);
    if (remaining.includes(request.identifier)) remaining = [request.identifier];
    return possible.includes("") && !(remaining.length === 1 && most >= 2) ? [""] : remaining;
  }

  /** The namespaces met on a walk through the newest match of each request that hints alone settle. */
  private walk(): Set<string> {
    const met = new Set<string>();
    const reached = new Set<Package>();
    const newest = (request: Request, asker?: Package): Package[] => {
      const remaining = this.narrow(request, asker);
      const shelf = remaining.length === 1 ? this.catalog.shelf(qualify(remaining[0], request.identifier)) : undefined;
      const matches = shelf?.matching(request);
      return shelf && matches ? [shelf.package(lowest(matches))] : [];
    };
    // An auto-use package that waits for a condition says nothing of what the user meant.
    const unconditional = this.implicit.flatMap((r) => newest(r)).filter((p) => p.definition.conditions.length === 0);
    for (const start of [...unconditional, ...this.requests.flatMap((r) => newest(r))]) reached.add(start);
    for (const current of reached) {
      met.add(current.definition.namespace).add(current.definition.identifier);
      for (const next of current.requirements.flatMap((r) => newest(r, current))) reached.add(next);
    }
    return met;
  }
}
