// Which component stands where, for a state.
import type { ReactElement } from "react";
import { equivalentLine } from "../state/command-line.ts";
import type { Area } from "../state/layout.ts";
import { current } from "../state/list.ts";
import {
  blockedRequests,
  detailsInFocus,
  entryInFocus,
  isWaiting,
  requestsInEffect,
  shownPreview,
  type State,
} from "../state/state.ts";
import { pageLines } from "../state/text/pages.ts";
import { CommandLine, Hints, Prompt, type Hint } from "./bars.tsx";
import { ListView } from "./list.tsx";
import { DetailsPane, Message, PackagesPane, Page, TextPane, VariablesPane } from "./panes.tsx";

/** A component that fills its `area`. */
export type Placed = ReactElement<{ readonly area: Area }>;

const HELP: Hint = ["?", "help"];
const BACK: Hint = ["Esc", "back"];
const REPORT: Hint = ["Ctrl-R", "report"];
const inPackages = (enter: string): Hint[] => [
  ["Tab", "select"],
  ["Right", "versions"],
  ["Enter", enter],
  ["Esc", "cancel"],
  REPORT,
  ["Ctrl-X", "drop last"],
  HELP,
];
const HINTS = {
  packages: { menu: inPackages("go"), print: inPackages("print"), run: inPackages("run") },
  versions: [["Enter", "choose"], BACK, REPORT, HELP],
  menu: [["Enter", "do it"], BACK, REPORT, HELP],
  page: [["Up Down PgUp PgDn", "scroll"], BACK],
} as const;

function prompt(state: State): Placed {
  const { layout, view, selection, loaded } = state;
  const list = view.kind === "packages" ? state.packages : view.list;
  const preview = shownPreview(state);
  const warnings = typeof preview === "object" && "warnings" in preview ? preview.warnings.length : 0;
  const selected = selection.length > 0 ? `${selection.length} selected  ` : "";
  return (
    <Prompt
      area={layout.prompt}
      title={view.kind === "versions" ? `${view.name} version` : view.kind === "menu" ? "action" : "package"}
      before={list?.before ?? ""}
      after={list?.after ?? ""}
      count={list && loaded ? `${selected}${list.matches.length}/${list.items.length}` : ""}
      warnings={warnings + (loaded?.warnings.length ?? 0)}
    />
  );
}

function whyEmpty(state: State): string {
  const { loaded, view, progress } = state;
  if (!loaded) return progress ?? "Reading the registries";
  if (isWaiting(state)) return `${view.kind === "menu" ? "Solving" : "Reading the versions"}. Esc goes back.`;
  if (loaded.entries.length > 0) return "Nothing matches. Ctrl-U clears the filter.";
  const where = loaded.registries.length > 0 ? `in ${loaded.registries.join(", ")}` : "because there is no registry";
  return `No packages ${where}.\nName a registry with -r DIR, or try "wiz --examples pick".`;
}

function list(state: State): Placed {
  const { layout, view, selection } = state;
  const shown = view.kind === "packages" ? state.packages : view.list;
  if (!shown?.matches.length) return <Message area={layout.list} text={whyEmpty(state)} tone="plain" />;
  const marks = { selection, exact: view.kind === "versions", blocked: blockedRequests(state) };
  return <ListView area={layout.list} list={shown} {...marks} />;
}

function panes(state: State): Placed[] {
  const { layout, view } = state;
  const entry = entryInFocus(state);
  const preview = shownPreview(state);
  const details = detailsInFocus(state);
  const isWide = layout.details.top < layout.conflict.top;
  const shown = new Map<Area, Placed>();
  const show = (pane: Placed): unknown => shown.set(pane.props.area, pane);

  if (details) show(<DetailsPane area={layout.details} details={details} />);
  if (typeof preview === "object" && "conflict" in preview) {
    if (!isWide) shown.clear();
    show(<TextPane area={layout.conflict} title="Conflict" text={preview.conflict} tone="bad" />);
    return [...shown.values()];
  }
  if (preview === "solving") show(<TextPane area={layout.packages} title="Solving" text="" tone="quiet" />);
  else if (preview) {
    show(<PackagesPane area={layout.packages} resolved={preview} />);
    show(<VariablesPane area={layout.variables} resolved={preview} />);
  }
  const obstacle = entry && view.kind === "packages" && blockedRequests(state)?.get(entry.request);
  const spare = isWide ? layout.variables : layout.details;
  if (obstacle) show(<TextPane area={spare} title="Cannot join" text={obstacle} tone="bad" />);
  return [...shown.values()];
}

function footer(state: State): Placed[] {
  const { layout, view, setup, notice, page } = state;
  const action = view.kind === "menu" && view.list ? current(view.list)?.action : undefined;
  const line = equivalentLine(setup, requestsInEffect(state), action?.kind === "launch" ? action.alias : undefined);
  const hints = page ? HINTS.page : view.kind === "packages" ? HINTS.packages[setup.enter] : HINTS[view.kind];
  return [
    <CommandLine area={layout.command} text={line} />,
    notice ? <Message area={layout.hints} text={notice} tone="bad" /> : <Hints area={layout.hints} hints={hints} />,
  ];
}

export function screenOf(state: State): Placed[] {
  const { page, layout } = state;
  const title = page?.kind === "help" ? "Keys" : "Report";
  const main: Placed[] = page
    ? [<Page area={layout.page} title={title} lines={pageLines(state, page.kind)} top={page.top} />]
    : [prompt(state), list(state), ...panes(state)];
  return [...main, ...footer(state)].filter(({ props: { area } }) => area.rows > 0 && area.columns > 0);
}
