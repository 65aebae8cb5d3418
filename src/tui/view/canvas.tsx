import { renderToString } from "ink";
import type { Area } from "../state/layout.ts";
import type { Placed } from "./screen.tsx";
import { ThemeContext, type Theme } from "./text.tsx";

interface Painted {
  readonly element: Placed;
  readonly lines: readonly string[];
}

function isSame(a: Placed, b: Placed): boolean {
  const other: Readonly<Record<string, unknown>> = b.props;
  return a.type === b.type && Object.entries(a.props).every(([name, value]) => value === other[name]);
}

/** Blanks the row of the area, and writes the text there. */
function paintRow({ left, top, columns }: Area, row: number, text: string): string {
  return `\x1b[${top + row + 1};${left + 1}H\x1b[${columns}X${text}`;
}

/**
 * Turns placed components into terminal output. Ink spends time on every cell of a tree at each render, and clears the
 * terminal and its history if the tree is as tall as the screen. So each area is a tree of its own, rendered only when
 * its props change, and only the rows that differ are written.
 */
export class Canvas {
  private painted = new Map<Area, Painted>();

  constructor(private readonly theme: Theme) {}

  /** Starts again from a blank screen. */
  clear(): string {
    this.painted.clear();
    return "\x1b[H\x1b[J";
  }

  paint(elements: readonly Placed[]): string {
    const before = this.painted;
    this.painted = new Map(elements.map((element) => [element.props.area, this.render(element, before)]));
    let output = "";
    // What has gone is erased first, because what comes may take its place.
    for (const area of new Set([
      ...[...before.keys()].filter((old) => !this.painted.has(old)),
      ...this.painted.keys(),
    ])) {
      const old = before.get(area)?.lines ?? [];
      const lines = this.painted.get(area)?.lines ?? [];
      for (let row = 0; row < area.rows; row++) {
        if ((lines[row] ?? "") !== (old[row] ?? "")) output += paintRow(area, row, lines[row] ?? "");
      }
    }
    return output;
  }

  private render(element: Placed, before: ReadonlyMap<Area, Painted>): Painted {
    const { area } = element.props;
    const old = before.get(area);
    if (old && isSame(old.element, element)) return old;
    const themed = <ThemeContext value={this.theme}>{element}</ThemeContext>;
    return { element, lines: renderToString(themed, { columns: area.columns }).split("\n") };
  }
}
