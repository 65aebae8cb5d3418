// The plain data that passes between the command line, the screen and the worker thread that solves.
import type { StartOptions } from "../../core/environ/start.ts";
import type { SessionOptions } from "../../session/session.ts";

/** A request, with the name that it means. A selection has one for each name. */
export interface Choice {
  readonly name: string;
  readonly request: string;
}

/** A row of a list. The filter looks in its label, aliases and description. */
export interface Item {
  readonly label: string;
  readonly version: string;
  readonly aliases: readonly string[];
  readonly description: string;
}

export interface Details {
  readonly title: string;
  readonly description: string;
  readonly fields: readonly (readonly [heading: string, values: readonly string[]])[];
}

/** A package, or one of its versions and variants. */
export interface Entry extends Item, Choice {
  readonly details: Details;
}

export interface Resolved {
  /** The nearest to the requests first. */
  readonly packages: readonly { readonly id: string; readonly why: string }[];
  readonly variables: readonly (readonly [name: string, value: string])[];
  readonly aliases: readonly { readonly name: string; readonly command: string; readonly owner: string }[];
  readonly warnings: readonly string[];
  /** For each requested name, those of the package that was chosen. */
  readonly details: ReadonlyMap<string, Details>;
}

export type Preview = Resolved | { readonly conflict: string };

/** All that the screen would like to know at one moment. Each replaces the one before. */
export interface Question {
  readonly requests: readonly string[];
  readonly versionsOf: string | undefined;
  readonly selection: readonly Choice[];
  /** The rows to try with the selection, the one under the cursor first. */
  readonly candidates: readonly Choice[];
}

export interface Loaded {
  readonly entries: readonly Entry[];
  readonly selection: readonly Choice[];
  readonly registries: readonly string[];
  readonly warnings: readonly string[];
}

/** Each `key` is the `keyOf` the requests that were solved. */
export type Answer =
  | { readonly kind: "progress"; readonly text: string }
  | { readonly kind: "loaded"; readonly loaded: Loaded }
  | { readonly kind: "versions"; readonly name: string; readonly entries: readonly Entry[] }
  | { readonly kind: "slow"; readonly key: string }
  | { readonly kind: "preview"; readonly key: string; readonly preview: Preview }
  /** For each request that cannot join the selection, the explanation, or empty text until the cursor comes to it. */
  | { readonly kind: "blocked"; readonly key: string; readonly reasons: ReadonlyMap<string, string> };

export interface WorkerSetup {
  readonly options: SessionOptions;
  readonly mode: StartOptions["mode"];
  readonly requests: readonly string[];
  /** Shared memory, through which a busy worker sees that it has been overtaken. */
  readonly latest: Int32Array;
}

/** The places in `latest`: the serial number of the last question, and of the last that changed more than the rows. */
export const ANY_QUESTION = 0;
export const URGENT_QUESTION = 1;

export interface PendingQuestion {
  readonly serial: number;
  readonly question: Question;
}

/** What the command line tells the screen. */
export interface Setup {
  readonly filter: string;
  /** What Enter does. `menu` offers a choice. */
  readonly enter: "menu" | "print" | "run";
  /** For the equivalent command line. */
  readonly options: readonly string[];
  readonly tail: readonly string[];
  /** Where the selection would be saved, and the list that it would replace. */
  readonly project: { readonly file: string; readonly use: readonly string[] };
}

export type Action =
  { readonly kind: "launch"; readonly alias?: string } | { readonly kind: "print" } | { readonly kind: "save" };

export type Outcome = { readonly kind: "cancel" } | (Action & { readonly requests: readonly string[] });

export function keyOf(requests: readonly string[]): string {
  return requests.join("\n");
}

export function requestsOf(selection: readonly Choice[]): string[] {
  return selection.map(({ request }) => request);
}

/** A choice takes the place of the one with its name, or else goes last. */
export function withChoice(selection: readonly Choice[], { name, request }: Choice): Choice[] {
  const at = selection.findIndex((other) => other.name === name);
  return selection.toSpliced(at < 0 ? selection.length : at, 1, { name, request });
}
