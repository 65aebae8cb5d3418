// The two texts that take the whole screen.
import { equivalentLine } from "../command-line.ts";
import { blockedRequests, detailsInFocus, entryInFocus, exactPreview, requestsInEffect, type State } from "../state.ts";
import { detailLines, packageLines, paragraph } from "./content.ts";
import { wrap, type Line } from "./line.ts";

const KEY_COLUMNS = 18;

const HELP = [
  ["Typing", "Filter by name, namespace, alias and description"],
  ["Up, Down", "Move. So do Ctrl-P and Ctrl-N, Ctrl-K and Ctrl-J"],
  ["PgUp, PgDn", "Move by a page"],
  ["Tab, Shift-Tab", "Select or drop a package, and move down or up"],
  ["Right", "Choose a version and a variant"],
  ["Ctrl-X", "Drop the last request"],
  ["Enter", "Go on with the selection or, if there is none, with the row under the cursor"],
  ["Ctrl-R", "Read the result, the details and any warnings in full"],
  ["Ctrl-W, Ctrl-U", "Delete a word, or the filter"],
  ["Esc", "Go back, or cancel"],
  ["Ctrl-C", "Cancel"],
  ["* before a row", "It is selected"],
  ["x before a row", "It cannot join the selection. Move to it to see why"],
] as const;

function helpLines(columns: number): Line[] {
  return HELP.flatMap(([keys, effect]) =>
    wrap(effect, columns - KEY_COLUMNS).map((text, i): Line => [
      [(i === 0 ? keys : "").padEnd(KEY_COLUMNS), "accent"],
      [text],
    ]),
  );
}

function reportLines(state: State, columns: number): Line[] {
  const section = (title: string, lines: readonly Line[]): Line[] =>
    lines.length === 0 ? [] : [[[title, "strong"]], ...lines.map((line): Line => [["  "], ...line]), []];
  const room = columns - 2;
  const texts = (title: string, all: readonly string[]): Line[] =>
    section(
      title,
      all.flatMap((text) => (text ? paragraph(text, room) : [])),
    );
  const preview = exactPreview(state);
  const resolved = preview && "packages" in preview ? preview : undefined;
  const entry = entryInFocus(state);
  const details = detailsInFocus(state);
  const conflict = preview && "conflict" in preview ? preview.conflict : "";
  const obstacle = (entry && blockedRequests(state)?.get(entry.request)) ?? "";
  return [
    ...texts("Conflict", [conflict]),
    ...texts(`Why ${entry?.request} cannot join`, [obstacle === conflict ? "" : obstacle]),
    ...texts("Warnings", [...(resolved?.warnings ?? []), ...(state.loaded?.warnings ?? [])]),
    ...texts("Command", [equivalentLine(state.setup, requestsInEffect(state))]),
    ...(details ? section(details.title, detailLines(details, room)) : []),
    ...section("Packages", packageLines(resolved?.packages ?? [], room)),
    ...texts("Aliases", resolved?.aliases.map(({ name, command }) => `${name}: ${command}`) ?? []),
    ...texts("Variables", resolved?.variables.map((pair) => pair.join("=")) ?? []),
    ...texts("Registries", state.loaded?.registries ?? []),
  ].slice(0, -1);
}

export function pageLines(state: State, kind: "help" | "report"): Line[] {
  const { columns } = state.layout.page;
  return kind === "help" ? helpLines(columns) : reportLines(state, columns);
}
