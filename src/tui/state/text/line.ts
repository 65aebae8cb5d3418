// Lines of styled text, measured in terminal columns. All that is drawn passes through `fit`, which makes it printable.
import stringWidth from "string-width";
import { printableLine } from "../../../support/text/printable.ts";
import type { Marks } from "../fuzzy.ts";

export type Tone = "plain" | "quiet" | "strong" | "accent" | "match" | "good" | "bad" | "warning" | "caret";

export type Span = readonly [text: string, tone?: Tone];

export type Line = readonly Span[];

const CUT = "..";

const graphemes = new Intl.Segmenter();

/** Every long text is cut to this many code units for each column before it is measured. */
const UNITS_PER_COLUMN = 16;

function isAscii(text: string): boolean {
  return /^[ -~]*$/.test(text);
}

export function widthOf(text: string): number {
  return isAscii(text) ? text.length : stringWidth(printableLine(text));
}

/** The longest start of a printable text that fits. */
function head(text: string, columns: number): string {
  if (isAscii(text)) return text.slice(0, Math.max(0, columns));
  let used = 0;
  for (const { segment, index } of graphemes.segment(text)) {
    if ((used += widthOf(segment)) > columns) return text.slice(0, index);
  }
  return text;
}

export function lineWidth(line: Line): number {
  return line.reduce((sum, [text]) => sum + widthOf(text), 0);
}

/** Cuts a line that is too long, and shows that it did. */
export function fit(line: Line, columns: number): Line {
  const spans = line.map(([text, tone]): Span => [printableLine(text.slice(0, columns * UNITS_PER_COLUMN)), tone]);
  if (lineWidth(spans) <= columns) return spans;
  let room = columns - CUT.length;
  const kept: Span[] = [];
  for (const [text, tone] of spans) {
    const part = head(text, room);
    if (part !== text) return [...kept, [part + head(CUT, columns), tone]];
    kept.push([text, tone]);
    room -= widthOf(text);
  }
  return kept;
}

/** Exactly this wide. */
export function cell(line: Line, columns: number): Line {
  const fitted = fit(line, columns);
  return [...fitted, [" ".repeat(Math.max(0, columns - lineWidth(fitted)))]];
}

/** After a comma if that leaves the line half full, and else at a space if there is one. */
function breakBefore(text: string, limit: number): number {
  const comma = text.lastIndexOf(", ", limit - 1) + 1;
  const space = text.lastIndexOf(" ", limit);
  return comma > limit / 2 ? comma : space > 0 ? space : limit;
}

/** A line's continuation is indented as the line is. Gives up after `most` lines. */
export function wrap(text: string, columns: number, most = Infinity): string[] {
  const lines: string[] = [];
  for (const paragraph of text.split("\n")) {
    const indent = /^ */.exec(paragraph)![0].slice(0, columns >> 1);
    const room = Math.max(2, columns - indent.length);
    let rest = printableLine(paragraph.trim());
    do {
      const part = head(rest.slice(0, room * UNITS_PER_COLUMN), room) || rest.slice(0, 1);
      const end = part === rest ? part.length : breakBefore(rest, part.length);
      lines.push(indent + rest.slice(0, end));
      rest = rest.slice(end).trimStart();
    } while (rest !== "" && lines.length < most);
    if (lines.length >= most) break;
  }
  return lines;
}

/** The text with its matched characters set off. An accent stays with its letter. */
export function marked(text: string, marks: Marks, tone: Tone): Line {
  if (marks.length === 0) return [[text, tone]];
  const offsets = new Set(marks);
  const spans: [string, Tone][] = [];
  for (const { 0: letter, index } of text.matchAll(/[^]\p{M}*/gu)) {
    const wanted = offsets.has(index) ? "match" : tone;
    const last = spans.at(-1);
    if (last?.[1] === wanted) last[0] += letter;
    else spans.push([letter, wanted]);
  }
  return spans;
}
