import { printableLine } from "../../../support/text/printable.ts";
import { COLOURS, bringsIn, type Graph, type GraphEdge, type GraphNode } from "./graph.ts";
import { layOut, type Cell, type Route, type Size } from "./layout.ts";

const MARGIN = 16;
const PADDING = 10;
const NODE_FONT = 13;
const LABEL_FONT = 11;
/** The width of a character of a monospaced font, as a share of its size, with a little to spare. */
const ADVANCE = 0.61;
const ARROW = 8;
const LINE_COLOUR = "#7a828e";
/** With more edges than this, labels show only as tooltips. */
const MOST_LABELLED = 120;

function escaped(text: string): string {
  return printableLine(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const at = (x: number, y: number): string => `${Math.round(x)},${Math.round(y)}`;

function text(content: string, x: number, y: number, size: number): string {
  return `<text x="${Math.round(x)}" y="${Math.round(y)}" font-size="${size}" fill="#111111">${escaped(content)}</text>`;
}

function box({ label, kind }: GraphNode, { x, y, width, height }: Cell): string {
  const { fill, line } = COLOURS[kind];
  const place = `x="${Math.round(x)}" y="${Math.round(y - height / 2)}" width="${width}" height="${height}" rx="5"`;
  const dashes = kind === "dropped" ? ' stroke-dasharray="4 3"' : "";
  return `<g><rect ${place} fill="${fill}" stroke="${line}"${dashes}/>${text(label, x + PADDING, y + 4.5, NODE_FONT)}</g>`;
}

/** Straight through each column, and curved between them. */
function pathOf(cells: readonly Cell[], isLoop: boolean): string {
  const first = cells[0]!;
  const side = first.x + first.width;
  if (isLoop) {
    const { x, y } = cells[1]!;
    return `M${at(side, first.y - 8)} C${at(x + ARROW, y - 12)} ${at(x + ARROW, y + 4)} ${at(side + ARROW, first.y)}`;
  }
  const hops = cells.slice(1).map((cell, i) => {
    const { end, y } = cells[i]!;
    const x = i === cells.length - 2 ? cell.x - ARROW : cell.x;
    return `L${at(end, y)} C${at((end + x) / 2, y)} ${at((end + x) / 2, cell.y)} ${at(x, cell.y)}`;
  });
  return `M${at(side, first.y)} ${hops.join(" ")} h${ARROW}`;
}

function arrow({ nodes }: Graph, { edge, cells, backward }: Route): string {
  const colour = nodes[edge.to]!.kind === "problem" ? COLOURS.problem.line : LINE_COLOUR;
  const { x, y, width } = backward ? cells[0]! : cells.at(-1)!;
  const [tip, base] = backward ? [x + width, x + width + ARROW] : [x, x - ARROW];
  const dashes = bringsIn(edge) ? "" : ' stroke-dasharray="5 4"';
  return (
    `<g><title>${escaped(`${nodes[edge.from]!.label}: ${edge.label || edge.request}`)}</title>` +
    `<path d="${pathOf(cells, edge.from === edge.to)}" fill="none" stroke="${colour}"${dashes}/>` +
    `<polygon points="${at(tip, y)} ${at(base, y - 4)} ${at(base, y + 4)}" fill="${colour}"/></g>`
  );
}

/** `measure` gives the width of a text in characters. */
export function drawSvg(graph: Graph, measure: (text: string) => number): string {
  const widthOf = (label: string, font: number): number => Math.ceil(measure(printableLine(label)) * font * ADVANCE);
  const isLabelled = ({ label }: GraphEdge): boolean => label !== "" && graph.edges.length <= MOST_LABELLED;
  const nodeSizes = graph.nodes.map(({ label }) => ({ width: widthOf(label, NODE_FONT) + 2 * PADDING, height: 28 }));
  const labelSize = (edge: GraphEdge): Size | undefined =>
    isLabelled(edge) ? { width: widthOf(edge.label, LABEL_FONT) + 8, height: 26 } : undefined;
  const layout = layOut(graph, nodeSizes, labelSize);

  const labels = layout.routes
    .filter(({ edge }) => isLabelled(edge))
    .map(({ edge, cells }) => text(edge.label, cells[1]!.x + 4, cells[1]!.y - 4, LABEL_FONT));
  const [width, height] = [layout.width, layout.height].map((length) => Math.ceil(length) + 2 * MARGIN);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    "<title>Packages and their requirements</title>",
    `<rect width="${width}" height="${height}" fill="#ffffff"/>`,
    `<g transform="translate(${MARGIN},${MARGIN})" font-family="Menlo, DejaVu Sans Mono, Consolas, monospace">`,
    ...layout.routes.map((route) => arrow(graph, route)),
    ...labels,
    ...graph.nodes.map((node, i) => box(node, layout.nodes[i]!)),
    "</g>",
    "</svg>",
  ].join("\n");
}
