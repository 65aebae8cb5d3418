import type { Key } from "./keys.ts";
import { layoutFor, type Size } from "./layout.ts";
import { current, listOf, moveTo, pressInList, stepOf, type List } from "./list.ts";
import { menuItems, type MenuItem } from "./menu.ts";
import { withChoice, type Action, type Answer, type Choice, type Entry } from "./protocol.ts";
import { exactPreview, isWaiting, requestsInEffect, type State, type View } from "./state.ts";
import { pageLines } from "./text/pages.ts";

export type Event =
  Answer | { readonly kind: "key"; readonly key: Key } | { readonly kind: "resize"; readonly size: Size };

const PACKAGES: View = { kind: "packages" };

function finish(state: State, action: Action): State {
  return { ...state, outcome: { ...action, requests: requestsInEffect(state) } };
}

/** With no filter the selected packages come first, where they are easy to change. */
function selectedFirst(list: List<Entry>, selection: readonly Choice[]): List<Entry> {
  if (list.before + list.after !== "" || selection.length === 0) return list;
  const names = new Set(selection.map(({ name }) => name));
  const matches = list.matches.toSorted((a, b) => Number(names.has(b.item.name)) - Number(names.has(a.item.name)));
  return { ...list, matches };
}

function pressInPackages(state: State, key: Key): State {
  const { packages, selection } = state;
  const { rows } = state.layout.list;
  const entry = current(packages);
  if (key === "back") return { ...state, outcome: { kind: "cancel" } };
  if (key === "drop-last") return { ...state, selection: selection.slice(0, -1) };
  if (key === "accept") {
    const isEmpty = requestsInEffect(state).length === 0;
    return isEmpty ? { ...state, notice: "No package is selected." } : { ...state, view: { kind: "menu" } };
  }
  if (entry && (key === "toggle" || key === "toggle-up")) {
    const others = selection.filter(({ name }) => name !== entry.name);
    return {
      ...state,
      selection: others.length < selection.length ? others : withChoice(selection, entry),
      packages: moveTo(packages, packages.cursor + (key === "toggle" ? 1 : -1), rows),
    };
  }
  if (entry && key === "right" && packages.after === "") {
    return { ...state, view: { kind: "versions", name: entry.name } };
  }
  const next = pressInList(packages, key, rows);
  return { ...state, packages: next.matches === packages.matches ? next : selectedFirst(next, selection) };
}

function pressInVersions(state: State, name: string, list: List<Entry>, key: Key): State {
  const entry = current(list);
  if (key === "back" || (key === "left" && list.before === "")) return { ...state, view: PACKAGES };
  if (entry && (key === "accept" || key === "toggle")) {
    return { ...state, view: PACKAGES, selection: withChoice(state.selection, entry) };
  }
  return { ...state, view: { kind: "versions", name, list: pressInList(list, key, state.layout.list.rows) } };
}

function pressInMenu(state: State, list: List<MenuItem>, key: Key): State {
  const item = current(list);
  if (key === "back" || (key === "left" && list.before === "")) return { ...state, view: PACKAGES };
  if (item && key === "accept") return finish(state, item.action);
  return { ...state, view: { kind: "menu", list: pressInList(list, key, state.layout.list.rows) } };
}

function pressInPage(state: State, page: NonNullable<State["page"]>, key: Key): State {
  if (key === "back" || key === "accept" || key === page.kind) return { ...state, page: undefined };
  if (key === "help" || key === "report") return { ...state, page: { kind: key, top: 0 } };
  const rows = state.layout.page.rows - 1;
  const step = key === "start" ? -Infinity : key === "end" ? Infinity : (stepOf(key, rows) ?? 0);
  const last = pageLines(state, page.kind).length - rows;
  return { ...state, page: { ...page, top: Math.max(0, Math.min(page.top + step, last)) } };
}

/** Typing shows at once even before the packages are read. Any other key waits for the rows that it is meant for. */
function pressWhileWaiting(state: State, key: Key): State {
  const { loaded, held, packages } = state;
  if (key === "back") return loaded ? { ...state, view: PACKAGES, held: [] } : pressInPackages(state, key);
  const edits = typeof key !== "string" || key === "backspace" || key.startsWith("delete");
  if (!loaded && held.length === 0 && edits) return { ...state, packages: pressInList(packages, key, 1) };
  return { ...state, held: [...held, key] };
}

function press(state: State, key: Key): State {
  const { view, page } = state;
  if (key === "cancel") return { ...state, outcome: { kind: "cancel" } };
  if (page) return pressInPage(state, page, key);
  if (isWaiting(state)) return pressWhileWaiting(state, key);
  if (key === "help" || key === "report") return { ...state, page: { kind: key, top: 0 } };
  if (view.kind === "packages") return pressInPackages(state, key);
  return view.kind === "menu"
    ? pressInMenu(state, view.list!, key)
    : pressInVersions(state, view.name, view.list!, key);
}

function resize(state: State, size: Size): State {
  const layout = layoutFor(size);
  const { packages, view } = state;
  const refit = <T extends Entry | MenuItem>(list: List<T>): List<T> => moveTo(list, list.cursor, layout.list.rows);
  const resized = { ...state, layout, packages: refit(packages) };
  if (view.kind === "versions" && view.list) return { ...resized, view: { ...view, list: refit(view.list) } };
  return view.kind === "menu" && view.list ? { ...resized, view: { ...view, list: refit(view.list) } } : resized;
}

function apply(state: State, event: Event): State {
  switch (event.kind) {
    case "key":
      return press({ ...state, notice: undefined }, event.key);
    case "resize":
      return resize(state, event.size);
    case "progress":
      return { ...state, progress: event.text };
    case "slow":
      return { ...state, slow: event.key };
    case "preview":
      return { ...state, result: event, slow: undefined };
    case "blocked":
      return { ...state, blocked: event };
    case "loaded": {
      const { loaded } = event;
      const packages = listOf(loaded.entries, state.packages.before, state.packages.after);
      return { ...state, loaded, selection: loaded.selection, packages: selectedFirst(packages, loaded.selection) };
    }
    case "versions": {
      const { view, selection, layout } = state;
      if (view.kind !== "versions" || view.name !== event.name || view.list) return state;
      const chosen = event.entries.findIndex(({ request }) => selection.some((other) => other.request === request));
      return { ...state, view: { ...view, list: moveTo(listOf(event.entries), chosen, layout.list.rows) } };
    }
  }
}

/** Enter takes effect once the selection is known to resolve. */
function completeEnter(state: State): State {
  const { view, setup } = state;
  const preview = view.kind === "menu" && !view.list ? exactPreview(state) : undefined;
  if (!preview) return state;
  if ("conflict" in preview)
    return { ...state, view: PACKAGES, held: [], notice: "Mend the conflict first. Ctrl-X drops the last request." };
  if (setup.enter !== "menu") return finish(state, { kind: setup.enter === "print" ? "print" : "launch" });
  return { ...state, view: { kind: "menu", list: listOf(menuItems(setup, preview)) } };
}

export function reduce(before: State, event: Event): State {
  if (before.outcome) return before;
  const state = completeEnter(apply(before, event));
  if (isWaiting(state)) return state;
  return state.held.reduce((next: State, key) => reduce(next, { kind: "key", key }), { ...state, held: [] });
}
