import { readFileSync } from "node:fs";
import { writeAtomically } from "../src/support/files/atomic.ts";
import { installedPath } from "../src/support/installation.ts";

export interface Row {
  readonly work: string;
  readonly value: number;
  /** The default is the time of `node -e 0`. */
  readonly unit?: string;
  readonly target?: number | undefined;
  /** Its label and kind, if it is in the chart. */
  readonly bar?: { readonly label: string; readonly peer?: boolean };
}

function figure(value: number): string {
  return value.toFixed(value >= 20 ? 0 : value >= 2 ? 1 : 2);
}

export function table(rows: readonly Row[]): string {
  const cells = rows.map(({ work, value, unit = "", target }) => [
    work,
    figure(value) + unit,
    target === undefined ? "" : `${target}${unit}${value > target ? ", missed" : ""}`,
  ]);
  const all = [["Work", "Measured", "Target, at most"], ["---", "---", "---"], ...cells];
  const widths = all[0]!.map((_, i) => Math.max(...all.map((row) => row[i]!.length)));
  return all.map((row) => `| ${row.map((cell, i) => cell.padEnd(widths[i]!)).join(" | ")} |`).join("\n");
}

function chart(rows: readonly Row[]): string {
  const [left, span, step] = [300, 400, 26];
  const bars = rows.flatMap(({ bar, value }) => (bar ? [{ ...bar, value }] : [])).sort((a, b) => a.value - b.value);
  const shapes = bars.map(({ label, peer, value }, i) => {
    const [y, width] = [48 + i * step, Math.round((value / bars.at(-1)!.value) * span)];
    return `<text x="${left - 8}" y="${y + 14}" text-anchor="end">${label}</text>
<rect x="${left}" y="${y}" width="${width}" height="19" fill="${peer ? "#9aa3ad" : "#1f6feb"}"/>
<text x="${left + width + 6}" y="${y + 14}">${figure(value)}</text>`;
  });
  const size = `width="${left + span + 56}" height="${60 + bars.length * step}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13" fill="#1f2328">
<rect ${size} fill="#fff"/>
<text x="16" y="26" font-weight="bold">Time to launch a command, in units of node -e 0 (shorter is better)</text>
${shapes.join("\n")}
</svg>
`;
}

/** Replaces the figures and the chart in docs/. */
export function writeDocs(rows: readonly Row[], conditions: string): void {
  const page = installedPath("docs", "performance.md");
  const figures = `<!-- figures -->\n${conditions}\n\n${table(rows)}\n<!-- /figures -->`;
  writeAtomically(
    page,
    readFileSync(page, "utf8").replace(/<!-- figures -->[^]*<!-- \/figures -->/, () => figures),
  );
  writeAtomically(installedPath("docs", "performance.svg"), chart(rows));
}
