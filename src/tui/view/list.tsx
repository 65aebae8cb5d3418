import type { ReactNode } from "react";
import { aliasText, type Marks, type Match } from "../state/fuzzy.ts";
import type { Area } from "../state/layout.ts";
import { inView, type List } from "../state/list.ts";
import type { MenuItem } from "../state/menu.ts";
import type { Choice, Entry } from "../state/protocol.ts";
import { cell, marked, widthOf, type Line, type Span, type Tone } from "../state/text/line.ts";
import { Rows } from "./text.tsx";

type Listed = Entry | MenuItem;

const MAX_VERSION_COLUMNS = 16;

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
  const choiceOf = (item: Listed): Choice | undefined =>
    "request" in item
      ? selection.find(({ name, request }) => (exact ? request === item.request : name === item.name))
      : undefined;
  const signOf = (item: Listed): Span =>
    choiceOf(item) ? ["*", "good"] : "request" in item && blocked?.has(item.request) ? ["x", "bad"] : [" "];
  /** What is asked of a selected package stands in for its newest version. */
  const versionOf = (item: Listed): Span => {
    const asked = exact ? undefined : /[[<>=!~].*/.exec(choiceOf(item)?.request ?? "")?.[0];
    return asked ? [asked, "good"] : [item.version];
  };

  const matches = inView(list, rows);
  const labelTexts = matches.map(({ item }) => item.label);
  const versionTexts = matches.map(({ item }) => versionOf(item)[0]);
  const labels = columnFor(labelTexts, Math.floor(columns * 0.6));
  const versions = columnFor(versionTexts, MAX_VERSION_COLUMNS);
  const lines = matches.map((match, i): Line => {
    const { item, marks } = match;
    const atCursor = list.top + i === list.cursor;
    const sign = signOf(item);
    const label = marked(item.label, marks[0], atCursor ? "strong" : sign[1] === "bad" ? "quiet" : "plain");
    const start: Line = [atCursor ? [">", "accent"] : [" "], sign, [" "], ...cell(label, labels), ["  "]];
    const version = versions > 0 ? [...cell([versionOf(item)], versions), [" "] as const] : [];
    return [...start, ...version, ...notes(match, Math.max(0, columns - labels - versions - 6))];
  });
  return <Rows lines={lines} columns={columns} />;
}
