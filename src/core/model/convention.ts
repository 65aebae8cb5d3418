import type { Bits } from "./bits.ts";
import type { Catalog } from "./catalog.ts";
import type { Package } from "./package.ts";
import type { Request } from "./request.ts";
import type { Candidates, Shelf } from "./shelf.ts";

/** Tells the search what to try next. The search alone finds out what permits a solution. */
export interface Guide {
  /**
   * The candidates that one name is to be held to, as the decision after the first `level`. Some of them must be among
   * the `possible` ones, which are negative while the name may still be absent. Undefined leaves the rest to our rule.
   */
  next(level: number, possible: (shelf: Shelf) => Bits): Candidates | undefined;
  /** Keeps the first `level` decisions. */
  backtrack(level: number): void;
}

/** What a convention makes of one problem. */
export interface Precedence {
  /** Requests that follow the user's. */
  readonly implicit: readonly Request[];
  /** The order of decisions and of variants. Undefined where ours applies. */
  readonly guide: Guide | undefined;
  /** Takes the packages in our order of application, and gives them in its own. */
  arrange(packages: readonly Package[]): Package[];
}

export interface ConventionOptions {
  readonly ignoreImplicit?: boolean | undefined;
  readonly prefer?: ReadonlyMap<string, Request> | undefined;
  readonly also?: readonly Request[] | undefined;
}

/** How a format with a resolver of its own spells requests, and which solution it takes. */
export interface Convention {
  /** That of all its packages. A bare name means one of them only if it means nothing else. */
  readonly namespace: string;
  /** Changes whenever the candidates that its layers gave out no longer hold. */
  readonly edition: number;
  /** Undefined if the word is not one of its requests. Throws if it is one, and is malformed. */
  read(text: string, catalog: Catalog): Request | undefined;
  /** Called before each search. */
  begin(catalog: Catalog, requests: readonly Request[], options: ConventionOptions): Precedence;
}
