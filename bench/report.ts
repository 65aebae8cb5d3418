import { readFileSync } from "node:fs";
import { writeAtomically } from "../src/support/files/atomic.ts";
import { installedPath } from "../src/support/installation.ts";

export type Tool = "wiz" | "direnv" | "mise" | "Lmod" | "rez";

export interface Timed {
  readonly work: string;
  /** The default is wiz. */
  readonly tool?: Tool;
  readonly milliseconds: number;
  /** As a multiple of `node -e 0` in the same rounds. */
  readonly units: number;
  /** Its label, if it is in the chart. */
  readonly bar?: string;
}

/** What is no time, such as memory. */
export interface Stated {
  readonly work: string;
  readonly text: string;
}

export type Row = Timed | Stated;

export function timed(work: string, milliseconds: number, unit: number): Timed {
  return { work, milliseconds, units: milliseconds / unit };
}

export function times(work: string, ratio: number): Stated {
  return { work, text: `${figure(ratio)}×` };
}

export function megabytes(work: string, size: number): Stated {
  return { work, text: `${figure(size)} MB` };
}

function figure(value: number): string {
  return value.toFixed(value >= 20 ? 0 : value >= 2 ? 1 : 2);
}

function cell(row: Row | undefined): string {
  if (!row || "text" in row) return row?.text ?? "";
  return `${row.milliseconds.toFixed(row.milliseconds < 10 ? 1 : 0)} ms (${figure(row.units)})`;
}

/** A line for each work, and a column for each tool that did any. */
export function table(rows: readonly Row[]): string {
  const toolOf = (row: Row): Tool => ("tool" in row ? row.tool : undefined) ?? "wiz";
  const tools = [...new Set(rows.map(toolOf))];
  const lines = [...new Set(rows.map(({ work }) => work))].map((work) => [
    work,
    ...tools.map((tool) => cell(rows.find((row) => row.work === work && toolOf(row) === tool))),
  ]);
  const all = [["Work", ...tools], ["---", ...tools.map(() => "---")], ...lines];
  const widths = all[0]!.map((_, i) => Math.max(...all.map((line) => line[i]!.length)));
  return all.map((line) => `| ${line.map((text, i) => text.padEnd(widths[i]!)).join(" | ")} |`).join("\n");
}

function chart(rows: readonly Row[]): string {
  const [left, span, step] = [300, 400, 26];
  const bars = rows.filter((row): row is Timed => "bar" in row).sort((a, b) => a.units - b.units);
  const shapes = bars.map((row, i) => {
    const [y, width] = [48 + i * step, Math.round((row.units / bars.at(-1)!.units) * span)];
    return `<text x="${left - 8}" y="${y + 14}" text-anchor="end">${row.bar}</text>
<rect x="${left}" y="${y}" width="${width}" height="19" fill="${row.tool ? "#9aa3ad" : "#1f6feb"}"/>
<text x="${left + width + 6}" y="${y + 14}">${cell(row)}</text>`;
  });
  const size = `width="${left + span + 110}" height="${60 + bars.length * step}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13" fill="#1f2328">
<rect ${size} fill="#fff"/>
<text x="16" y="26" font-weight="bold">Time to launch a command, and in brackets as a multiple of node -e 0</text>
${shapes.join("\n")}
</svg>
`;
}

/** Replaces the figures and the chart in docs/. */
export function writeDocs(rows: readonly Row[], report: string): void {
  const page = installedPath("docs", "performance.md");
  const figures = `<!-- figures -->\n${report}\n<!-- /figures -->`;
  writeAtomically(
    page,
    readFileSync(page, "utf8").replace(/<!-- figures -->[^]*<!-- \/figures -->/, () => figures),
  );
  writeAtomically(installedPath("docs", "performance.svg"), chart(rows));
}
