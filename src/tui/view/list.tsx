import type { ReactNode } from "react";
import type { Area } from "../layout.ts";
import type { Choice, Entry } from "../protocol.ts";
import { aliasText, type Marks, type Match } from "../state/fuzzy.ts";
import { inView, type List } from "../state/list.ts";
import type { MenuItem } from "../state/menu.ts";
import { cell, marked, widthOf, type Line, type Span, type Tone } from "./line.ts";
import { Rows } from "./text.tsx";

type Listed = Entry | MenuItem;

const MAX_VERSION_COLUMNS = 14;

/** Starts nearer to the first match if that would be out of sight. */
function excerpt(text: string, marks: Marks, columns: number, tone: Tone): Line {
  const first = Math.min(...marks);
  const isHidden = marks.length > 0 && widthOf(text.slice(0, Math.max(...marks))) > columns - 3;
  const start = isHidden ? text.lastIndexOf(" ", first) + 1 || first : 0;
  const moved = marks.map((mark) => mark - start);
  return [[start > 0 ? ".." : "", tone], ...marked(text.slice(start, start + 4 * columns), moved, tone)];
}

/** The aliases, and then the description. Where only the description matched, it comes first. */
function notes({ item, marks: [, inAliases, inDescription] }: Match<Listed>, columns: number): Line {
  const description = excerpt(item.description, inDescription, columns, "quiet");
  if (item.aliases.length === 0) return description;
  const aliases: Line = [["(", "accent"], ...excerpt(aliasText(item), inAliases, columns, "accent"), [")", "accent"]];
  return inAliases.length > 0 ? [...aliases, [" "], ...description] : [...description, [" "], ...aliases];
}

/** Columns change their width in steps, so that they seldom move while the list scrolls. */
function columnFor(texts: readonly string[], most: number): number {
  return Math.min(most, Math.ceil(Math.max(0, ...texts.map(widthOf)) / 8) * 8);
}

interface ListProps {
  readonly area: Area;
  readonly list: List<Listed>;
  readonly selection: readonly Choice[];
  /** Whether a row stands for one request, as a version does, and not for every request of its name. */
  readonly exact: boolean;
  readonly blocked: ReadonlyMap<string, string> | undefined;
}

export function ListView({ area: { columns, rows }, list, selection, exact, blocked }: ListProps): ReactNode {
  const matches = inView(list, rows);
  const items = matches.map(({ item }) => item);
  const labels = columnFor(
    items.map(({ label }) => label),
    Math.floor(columns * 0.6),
  );
  const versions = columnFor(
    items.map(({ version }) => version),
    MAX_VERSION_COLUMNS,
  );
  const signOf = (item: Listed): Span => {
    if (!("request" in item)) return [" "];
    const isSelected = selection.some(({ name, request }) => (exact ? request === item.request : name === item.name));
    return isSelected ? ["*", "good"] : blocked?.has(item.request) ? ["x", "bad"] : [" "];
  };
  const lines = matches.map((match, i): Line => {
    const { item, marks } = match;
    const atCursor = list.top + i === list.cursor;
    const sign = signOf(item);
    const label = marked(item.label, marks[0], atCursor ? "strong" : sign[1] === "bad" ? "quiet" : "plain");
    const start: Line = [atCursor ? [">", "accent"] : [" "], sign, [" "], ...cell(label, labels), ["  "]];
    const version = versions > 0 ? cell([[item.version]], versions + 1) : [];
    return [...start, ...version, ...notes(match, Math.max(0, columns - labels - versions - 6))];
  });
  return <Rows lines={lines} columns={columns} />;
}
