// The lines at the top and the bottom of the screen.
import type { ReactNode } from "react";
import { counted } from "../../support/text/counted.ts";
import type { Area } from "../state/layout.ts";
import { cell, lineWidth, widthOf, wrap, type Line } from "../state/text/line.ts";
import { Row, Rows } from "./text.tsx";

interface PromptProps {
  readonly area: Area;
  readonly title: string;
  readonly before: string;
  readonly after: string;
  readonly count: string;
  readonly warnings: number;
}

export function Prompt({ area: { columns }, title, before, after, count, warnings }: PromptProps): ReactNode {
  const warned = warnings === 0 ? "" : `${counted(warnings, "warning")}, Ctrl-R  `;
  const status: Line = [[" "], [warned, "warning"], [count, "quiet"]];
  const room = Math.max(columns - lineWidth(status), Math.ceil(columns * 0.6));
  // A filter that is too long loses its start, so that the caret stays in view.
  const typed = Array.from(before);
  while (typed.length > 0 && widthOf(`${title}> ${typed.join("")}`) > room - 4) typed.shift();
  const [atCaret = " ", ...rest] = after;
  const input: Line = [[`${title}> `, "accent"], [typed.join("")], [atCaret, "caret"], [rest.join("")]];
  return <Row line={[...cell(input, room), ...status]} columns={columns} />;
}

export function CommandLine({ area: { columns, rows }, text }: { area: Area; text: string }): ReactNode {
  const wrapped = wrap(text, columns - 2);
  const shown = [...wrapped.slice(0, rows - 1), wrapped.slice(rows - 1).join(" ")].filter(Boolean);
  const lines = shown.map((part, i): Line => [
    [i === 0 ? "$ " : "  ", "quiet"],
    [part, "strong"],
  ]);
  return <Rows lines={[...Array<Line>(rows - lines.length).fill([]), ...lines]} columns={columns} />;
}

export type Hint = readonly [key: string, effect: string];

/** Where they do not all fit, those just before the last are left out. */
export function Hints({ area: { columns }, hints }: { area: Area; hints: readonly Hint[] }): ReactNode {
  const lineOf = (some: readonly Hint[]): Line =>
    some.flatMap(([key, effect], i): Line => [
      [i === 0 ? key : `  ${key}`, "accent"],
      [` ${effect}`, "quiet"],
    ]);
  let shown = hints;
  while (shown.length > 1 && lineWidth(lineOf(shown)) > columns) shown = shown.toSpliced(-2, 1);
  return <Row line={lineOf(shown)} columns={columns} />;
}
