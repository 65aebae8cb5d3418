export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** A rectangle of the screen, counted from 0. One with no rows is not shown. */
export interface Area extends Size {
  readonly left: number;
  readonly top: number;
}

export type Layout = Readonly<
  Record<"prompt" | "list" | "details" | "packages" | "variables" | "conflict" | "page" | "command" | "hints", Area>
>;

const GAP = 2;
const SIDE_BY_SIDE_COLUMNS = 130;
const MAX_SIDE_LIST_COLUMNS = 76;
const MIN_PANES = { columns: 40, rows: 8 };

function above(area: Area, rows: number): [Area, Area] {
  return [
    { ...area, rows },
    { ...area, top: area.top + rows, rows: area.rows - rows },
  ];
}

function beside(area: Area, columns: number): [Area, Area] {
  return [
    { ...area, columns },
    { ...area, left: area.left + columns + GAP, columns: area.columns - columns - GAP },
  ];
}

/** On a wide terminal the panes stand beside the list, and on others below it. A tiny one has the list alone. */
export function layoutFor(size: Size): Layout {
  const { columns, rows } = size;
  const isWide = columns >= SIDE_BY_SIDE_COLUMNS && rows >= 20;
  const [page, footer] = above({ ...size, left: 0, top: 0 }, Math.max(2, rows - (rows >= 20 ? 3 : 2)));
  const [command, hints] = above(footer, Math.max(0, footer.rows - 1));
  const [prompt, body] = above(page, 1);
  const fixed = { page, prompt, command, hints };

  if (isWide) {
    const [list, panes] = beside(body, Math.min(Math.floor(columns * 0.45), MAX_SIDE_LIST_COLUMNS));
    const [details, conflict] = above(panes, Math.floor(panes.rows / 3));
    const [packages, variables] = above(conflict, Math.ceil(conflict.rows / 2));
    return { ...fixed, list, details, packages, variables, conflict };
  }
  const hasPanes = columns >= MIN_PANES.columns && body.rows >= MIN_PANES.rows;
  const [list, conflict] = above(body, hasPanes ? Math.round(body.rows * 0.37) : body.rows);
  const [details, result] = beside(conflict, Math.floor((columns - GAP) / 2));
  const [packages, variables] = above(result, Math.ceil(result.rows / 2));
  return { ...fixed, list, details, packages, variables, conflict };
}
