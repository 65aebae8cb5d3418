import { WizError } from "../../../support/errors.ts";
import { outgoing, type Graph, type GraphEdge } from "./graph.ts";

const ROW_GAP = 8;
const LEAST_COLUMN_GAP = 22;
const SWEEPS = 8;
const MAX_CELLS = 200_000;

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A node, a label, or a place where edges pass through a column. `x` is its left side, and `y` its middle. */
export interface Cell extends Size {
  readonly column: number;
  x: number;
  y: number;
  /** The right side of its column. */
  end: number;
  readonly before: Set<Cell>;
  readonly after: Set<Cell>;
}

export interface Route {
  readonly edge: GraphEdge;
  /** From left to right, with both ends. An edge from a node to itself has the node and its label. */
  readonly cells: readonly Cell[];
  /** It closes a cycle, and so points to the left. */
  readonly backward: boolean;
}

export interface Layout extends Size {
  readonly nodes: readonly Cell[];
  readonly routes: readonly Route[];
}

/** Each node's longest distance from the root, leaving out the edges that close a cycle. */
function ranksOf(graph: Graph): number[] {
  const below = outgoing(graph);
  const unvisited = below.map((edges) => edges.toReversed());
  const seen = new Set([0]);
  const finished: number[] = [];
  for (const path = [0]; path.length > 0;) {
    const edge = unvisited[path.at(-1)!]!.pop();
    if (!edge) finished.push(path.pop()!);
    else if (!seen.has(edge.to)) {
      seen.add(edge.to);
      path.push(edge.to);
    }
  }
  const ranks = graph.nodes.map(() => 0);
  const ranked = new Set<number>();
  for (const node of finished.reverse()) {
    ranked.add(node);
    for (const { to } of below[node]!) if (!ranked.has(to)) ranks[to] = Math.max(ranks[to]!, ranks[node]! + 1);
  }
  return ranks;
}

/** Moves each cell towards its neighbours in the next column. Cells that would overlap move as one block. */
function settle(column: Cell[], side: "before" | "after"): void {
  for (const cell of column) {
    if (cell[side].size > 0) cell.y = [...cell[side]].reduce((sum, { y }) => sum + y, 0) / cell[side].size;
  }
  column.sort((a, b) => a.y - b.y);
  let stacked = 0;
  const offsets = column.map(({ height }) => (stacked += height + ROW_GAP) - height / 2);
  const blocks: { shift: number; count: number }[] = [];
  for (const [i, cell] of column.entries()) {
    let block = { shift: cell.y - offsets[i]!, count: 1 };
    while (blocks.length > 0 && blocks.at(-1)!.shift > block.shift) {
      const above = blocks.pop()!;
      const count = above.count + block.count;
      block = { shift: (above.shift * above.count + block.shift * block.count) / count, count };
    }
    blocks.push(block);
  }
  const shifts = blocks.flatMap(({ shift, count }) => new Array<number>(count).fill(shift));
  for (const [i, cell] of column.entries()) cell.y = offsets[i]! + shifts[i]!;
}

/** Nodes stand in even columns, from left to right. Long edges to one node run together, to keep a large graph legible. */
export function layOut(
  graph: Graph,
  nodeSizes: readonly Size[],
  labelSize: (edge: GraphEdge) => Size | undefined,
): Layout {
  const columns: Cell[][] = [];
  let count = 0;
  const place = (column: number, size: Size = { width: 0, height: 0 }): Cell => {
    if (++count > MAX_CELLS) {
      throw new WizError("the graph is too large to draw as SVG", {
        code: "graph-too-large",
        hint: "Use --format tree or dot.",
      });
    }
    const cell = { ...size, column, x: 0, y: 0, end: 0, before: new Set<Cell>(), after: new Set<Cell>() };
    (columns[column] ??= []).push(cell);
    return cell;
  };
  const nodes = ranksOf(graph).map((rank, node) => place(2 * rank, nodeSizes[node]));
  const lanes = new Map<string, Cell>();
  const routes = graph.edges.map((edge): Route => {
    const backward = nodes[edge.to]!.column <= nodes[edge.from]!.column;
    const [left, right] = backward ? [nodes[edge.to]!, nodes[edge.from]!] : [nodes[edge.from]!, nodes[edge.to]!];
    const label = labelSize(edge);
    const cells = label || left === right ? [left, place(left.column + 1, label)] : [left];
    for (let column = left.column + cells.length; column < right.column; column++) {
      const key = `${column} ${edge.to} ${backward}`;
      cells.push(lanes.get(key) ?? lanes.set(key, place(column)).get(key)!);
    }
    if (left !== right) cells.push(right);
    for (let i = 1; i < cells.length; i++) {
      cells[i]!.before.add(cells[i - 1]!);
      cells[i - 1]!.after.add(cells[i]!);
    }
    return { edge, cells, backward };
  });

  for (let sweep = 0; sweep <= SWEEPS; sweep++) {
    for (const column of sweep % 2 === 0 ? columns : columns.toReversed())
      settle(column, sweep % 2 === 0 ? "before" : "after");
  }
  const all = columns.flat();
  const top = all.reduce((least, { y, height }) => Math.min(least, y - height / 2), Infinity);
  let width = 0;
  for (const column of columns) {
    // Steep edges get more room, or they would run on top of each other.
    const climb = column
      .flatMap((cell) => [...cell.before].map(({ y }) => Math.abs(y - cell.y)))
      .reduce((a, b) => Math.max(a, b), 0);
    const x = column === columns[0] ? 0 : width + LEAST_COLUMN_GAP + climb / 8;
    width = x + column.reduce((most, cell) => Math.max(most, cell.width), 0);
    for (const cell of column) Object.assign(cell, { x, end: width });
  }
  for (const cell of all) cell.y -= top;
  return { nodes, routes, width, height: all.reduce((most, { y, height }) => Math.max(most, y + height / 2), 0) };
}
