// The picker's state, and what follows from it.
import type { Key } from "./keys.ts";
import { layoutFor, type Layout, type Size } from "./layout.ts";
import { current, inView, listOf, type List } from "./list.ts";
import type { MenuItem } from "./menu.ts";
import {
  keyOf,
  requestsOf,
  withChoice,
  type Answer,
  type Choice,
  type Details,
  type Entry,
  type Loaded,
  type Outcome,
  type Preview,
  type Question,
  type Setup,
} from "./protocol.ts";

type Told<Kind> = Extract<Answer, { kind: Kind }>;

/** What the list shows. Where `list` is missing, it waits for the worker. */
export type View =
  | { readonly kind: "packages" }
  | { readonly kind: "versions"; readonly name: string; readonly list?: List<Entry> }
  | { readonly kind: "menu"; readonly list?: List<MenuItem> };

export interface State {
  readonly setup: Setup;
  readonly layout: Layout;
  readonly packages: List<Entry>;
  readonly selection: readonly Choice[];
  readonly view: View;
  /** A text that covers the view. */
  readonly page?: { readonly kind: "help" | "report"; readonly top: number } | undefined;
  /** Keys that were typed ahead, for rows that have not come yet. */
  readonly held: readonly Key[];
  /** Shown until the next key. */
  readonly notice?: string | undefined;
  readonly progress?: string;
  readonly loaded?: Loaded;
  readonly slow?: string | undefined;
  readonly result?: Told<"preview">;
  readonly blocked?: Told<"blocked">;
  readonly outcome?: Outcome;
}

export function initialState(setup: Setup, size: Size): State {
  const packages = listOf<Entry>([], setup.filter.replace(/\s+/g, " "));
  return { setup, layout: layoutFor(size), packages, selection: [], view: { kind: "packages" }, held: [] };
}

export function isWaiting({ loaded, view }: State): boolean {
  return !loaded || (view.kind !== "packages" && !view.list);
}

/** The package or the version under the cursor. The menu is about the selection, so there it is the first of that. */
export function entryInFocus({ view, packages, selection: [first] }: State): Entry | undefined {
  if (view.kind === "menu" && first) return packages.items.find(({ name }) => name === first.name);
  return current((view.kind === "versions" && view.list) || packages);
}

/** What Enter would take: the selection with the version under the cursor, or with none selected, that row. */
export function requestsInEffect(state: State): string[] {
  const { view, selection } = state;
  const entry = entryInFocus(state);
  const counts = selection.length === 0 || (view.kind === "versions" && view.list);
  return requestsOf(entry && counts ? withChoice(selection, entry) : selection);
}

/** Undefined until the worker has solved what is in effect. */
export function exactPreview(state: State): Preview | undefined {
  return state.result?.key === keyOf(requestsInEffect(state)) ? state.result.preview : undefined;
}

/** The last result stays for the moment that a quick solve takes, so that the panes do not flicker. */
export function shownPreview(state: State): Preview | "solving" | undefined {
  const requests = requestsInEffect(state);
  if (requests.length === 0) return undefined;
  return exactPreview(state) ?? (state.slow === keyOf(requests) ? undefined : state.result?.preview) ?? "solving";
}

/** A selected package is described as it was resolved, which need not be its newest version. */
export function detailsInFocus(state: State): Details | undefined {
  const entry = entryInFocus(state);
  const preview = shownPreview(state);
  const isSelected = state.view.kind !== "versions" && state.selection.some(({ name }) => name === entry?.name);
  const resolved = entry && isSelected && typeof preview === "object" && "details" in preview;
  return (resolved ? preview.details.get(entry.name) : undefined) ?? entry?.details;
}

export function blockedRequests({ blocked, selection }: State): ReadonlyMap<string, string> | undefined {
  return blocked?.key === keyOf(requestsOf(selection)) ? blocked.reasons : undefined;
}

export function questionOf(state: State): Question {
  const { view, selection, layout } = state;
  const list = view.kind === "packages" ? state.packages : view.kind === "versions" ? view.list : undefined;
  const rows = list ? [current(list), ...inView(list, layout.list.rows).map(({ item }) => item)] : [];
  return {
    requests: requestsInEffect(state),
    versionsOf: view.kind === "versions" && !view.list ? view.name : undefined,
    selection,
    candidates: [...new Set(rows)].flatMap((row) => (row ? [{ name: row.name, request: row.request }] : [])),
  };
}
