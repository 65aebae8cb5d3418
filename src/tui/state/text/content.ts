// What the panes say. The report shows the same, in full.
import type { Details, Resolved } from "../protocol.ts";
import { cell, fit, lineWidth, widthOf, wrap, type Line, type Tone } from "./line.ts";

const HEADING_COLUMNS = 10;

export function paragraph(text: string, columns: number, tone?: Tone, most?: number): Line[] {
  return wrap(text, columns, most).map((line) => [[line, tone]]);
}

/** The end of a path says more than its start. */
function pathEnd(path: string, columns: number): string {
  if (widthOf(path) <= columns) return path;
  const ends = Array.from(path.matchAll(/\//g), ({ index }) => `..${path.slice(index)}`);
  return ends.find((end) => widthOf(end) <= columns) ?? ends.at(-1) ?? path;
}

/** Every field gets a line, and then they take turns at the rows that are left. The description goes first. */
export function detailLines({ description, fields }: Details, columns: number, rows = Infinity): Line[] {
  const room = columns - HEADING_COLUMNS;
  const blocks = fields.map(([heading, values]) => {
    const text = values.slice(0, rows * columns).join(", ");
    const lines = heading === "registry" && rows < Infinity ? [pathEnd(text, room)] : wrap(text, room, rows + 1);
    return { heading, lines, shown: 1 };
  });
  if (description && rows > blocks.length) {
    blocks.unshift({ heading: "", lines: wrap(description, columns, rows + 1), shown: 1 });
  }
  for (let spare = rows - blocks.length, grew = true; grew;) {
    const growing = blocks.filter(({ lines, shown }) => shown < lines.length).slice(0, Math.max(0, spare));
    for (const block of growing) block.shown++;
    spare -= growing.length;
    grew = growing.length > 0;
  }
  return blocks.flatMap(({ heading, lines, shown }) =>
    lines.slice(0, shown).map((text, i): Line => {
      const rest = i === shown - 1 && shown < lines.length ? " .." : "";
      return [[(i === 0 ? heading : "").padEnd(heading ? HEADING_COLUMNS : 0), "quiet"], [text + rest]];
    }),
  );
}

/** The reasons stand in a column where there is room for one. */
export function packageLines(packages: Resolved["packages"], columns: number): Line[] {
  const widest = (texts: readonly string[]): number => texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);
  const ids = widest(packages.map(({ id }) => id));
  const isAligned = ids + 2 + widest(packages.map(({ why }) => why)) <= columns;
  return packages.map(({ id, why }) => {
    const name = fit([[id, why === "requested" ? "strong" : "plain"]], columns);
    return [...cell(name, isAligned ? ids + 1 : lineWidth(name)), [` ${why}`, "quiet"]];
  });
}

export function variableLines(variables: Resolved["variables"]): Line[] {
  return variables.map(([name, value]) => [[name, "accent"], [`=${value}`]]);
}
