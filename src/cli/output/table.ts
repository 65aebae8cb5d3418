import { printableLine } from "../../support/text/printable.ts";
import { STDOUT, print, styled, terminalWidth } from "./print.ts";

const GAP = "  ";
const MIN_COLUMN = 8;

export interface Column {
  readonly title: string;
  /** What happens to a cell that does not fit the terminal. The default is `wrap`, which loses nothing. */
  readonly overflow?: "wrap" | "cut";
}

type Measure = (text: string) => number;

/** Most text is ASCII, and then the tables of character widths need not be loaded. */
export async function measureFor(texts: readonly string[]): Promise<Measure> {
  const isAscii = (text: string): boolean => /^[ -~]*$/.test(text);
  if (texts.every(isAscii)) return (text) => text.length;
  const stringWidth = (await import("string-width")).default;
  return (text) => (isAscii(text) ? text.length : stringWidth(text));
}

/** Breaks after a space, colon or slash where there is one in the second half of a line. */
function wrap(text: string, width: number, measure: Measure): string[] {
  if (measure(text) <= width) return [text];
  const lines: string[] = [];
  let line = "";
  for (const character of text) {
    if (line !== "" && measure(line + character) > width) {
      const after = line.search(/[ :/][^ :/]*$/) + 1;
      const at = after > line.length / 2 ? after : line.length;
      lines.push(line.slice(0, at));
      line = line.slice(at);
    }
    line += character;
  }
  return [...lines, line];
}

/** Narrows the columns that may be cut, and then the others, widest first. */
function fit(natural: readonly number[], columns: readonly Column[], room: number): number[] {
  const widths = natural.map((width) => Math.min(width, room));
  const excess = (): number => widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length) - room;
  for (const [overflow, floor] of [["cut", 2 * MIN_COLUMN] as const, [undefined, MIN_COLUMN] as const]) {
    const open = [...widths.keys()].filter((i) => overflow === undefined || columns[i]!.overflow === overflow);
    while (excess() > 0 && open.some((i) => widths[i]! > floor)) {
      widths[open.reduce((widest, i) => (widths[i]! > widths[widest]! ? i : widest))]!--;
    }
  }
  return widths;
}

/** Prints rows of users' text in columns that fit the terminal. A pipe gets each row whole, on one line. */
export async function printTable(columns: readonly Column[], rows: readonly (readonly string[])[]): Promise<void> {
  const cells = [columns.map(({ title }) => title), ...rows.map((row) => row.map(printableLine))];
  const measure = await measureFor(cells.flat());
  const natural = columns.map((_, i) => cells.reduce((most, row) => Math.max(most, measure(row[i] ?? "")), 0));
  const widths = fit(natural, columns, terminalWidth(STDOUT) ?? Infinity);
  const pieces = (text: string, i: number): string[] => {
    if (columns[i]!.overflow !== "cut" || measure(text) <= widths[i]!) return wrap(text, widths[i]!, measure);
    return [`${wrap(text, widths[i]! - 1, measure)[0]!.trimEnd()}…`];
  };
  const pad = (text: string, i: number): string => text + " ".repeat(Math.max(0, widths[i]! - measure(text)));
  const [heading, ...body] = cells.map((row) => {
    const parts = row.map(pieces);
    const height = Math.max(...parts.map((lines) => lines.length));
    const line = (n: number): string => parts.map((lines, i) => pad(lines[n] ?? "", i)).join(GAP);
    return Array.from({ length: height }, (_, n) => line(n).trimEnd()).join("\n");
  });
  print([styled("bold", heading!), ...body].join("\n"));
}

/** Prints those that have rows, with a line between them. */
export async function printTables(tables: readonly (readonly [Column[], string[][]])[]): Promise<void> {
  for (const [position, [columns, rows]] of tables.filter(([, rows]) => rows.length > 0).entries()) {
    if (position > 0) print();
    await printTable(columns, rows);
  }
}

export function titled(...titles: string[]): Column[] {
  return titles.map((title) => ({ title }));
}
