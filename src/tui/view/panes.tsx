import type { ReactNode } from "react";
import type { Area } from "../state/layout.ts";
import type { Details, Resolved } from "../state/protocol.ts";
import { detailLines, packageLines, paragraph, variableLines } from "../state/text/content.ts";
import type { Line, Tone } from "../state/text/line.ts";
import { Pane, Rows } from "./text.tsx";

/** Says how many there are, and where to see those that do not fit. */
function counted(title: string, count: number, { rows }: Area): Line {
  return [
    [title, "strong"],
    [count < rows ? ` ${count}` : ` ${rows - 1} of ${count}, Ctrl-R`, "quiet"],
  ];
}

export function DetailsPane({ area, details }: { area: Area; details: Details }): ReactNode {
  const lines = detailLines(details, area.columns, area.rows - 1).slice(0, area.rows - 1);
  return <Pane title={[[details.title, "strong"]]} lines={lines} columns={area.columns} />;
}

export function PackagesPane({ area, resolved }: { area: Area; resolved: Resolved }): ReactNode {
  const { packages } = resolved;
  const lines = packageLines(packages.slice(0, area.rows - 1), area.columns);
  return <Pane title={counted("Packages", packages.length, area)} lines={lines} columns={area.columns} />;
}

export function VariablesPane({ area, resolved }: { area: Area; resolved: Resolved }): ReactNode {
  const { variables } = resolved;
  const lines = variableLines(variables.slice(0, area.rows - 1));
  return <Pane title={counted("Variables", variables.length, area)} lines={lines} columns={area.columns} />;
}

interface TextProps {
  readonly area: Area;
  readonly text: string;
  readonly tone: Tone;
}

/** An explanation, under a title of this tone. */
export function TextPane({ area: { columns, rows }, title, text, tone }: TextProps & { title: string }): ReactNode {
  const lines = paragraph(text, columns, "plain", rows);
  const heading: Line = [
    [title, tone],
    [lines.length < rows ? "" : " more: Ctrl-R", "quiet"],
  ];
  return <Pane title={heading} lines={lines.slice(0, rows - 1)} columns={columns} />;
}

export function Message({ area: { columns, rows }, text, tone }: TextProps): ReactNode {
  return <Rows lines={paragraph(text, columns, tone, rows)} columns={columns} />;
}

export function Page({
  area,
  title,
  lines,
  top,
}: {
  area: Area;
  title: string;
  lines: Line[];
  top: number;
}): ReactNode {
  const rows = area.rows - 1;
  const first = Math.max(0, Math.min(top, lines.length - rows));
  const place = lines.length > rows ? ` lines ${first + 1}-${first + rows} of ${lines.length}` : "";
  const heading: Line = [
    [title, "strong"],
    [place, "quiet"],
  ];
  return <Pane title={heading} lines={lines.slice(first, first + rows)} columns={area.columns} />;
}
