import { printableLine } from "../../../support/text/printable.ts";
import { outgoing, type Graph, type GraphEdge } from "./graph.ts";

export type Paint = (style: "red" | "dim", text: string) => string;

/** A node's children are shown once, where it is nearest to the root. Elsewhere it has a (*). */
export function drawTree(graph: Graph, paint: Paint): string {
  const below = outgoing(graph);
  const home = new Map<number, GraphEdge | undefined>([[0, undefined]]);
  for (const node of home.keys()) for (const edge of below[node]!) if (!home.has(edge.to)) home.set(edge.to, edge);

  const branches = (node: number, stem: string): { edge: GraphEdge; twig: string; stem: string }[] =>
    below[node]!.toReversed().map((edge, i) => ({
      edge,
      twig: stem + (i === 0 ? "└─ " : "├─ "),
      stem: stem + (i === 0 ? "   " : "│  "),
    }));
  const lines = [graph.nodes[0]!.label];
  const pending = branches(0, "");
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { edge, twig, stem } = next;
    const { label, kind } = graph.nodes[edge.to]!;
    const isHome = home.get(edge.to) === edge;
    const name = kind === "problem" ? paint("red", `✗ ${printableLine(label)}`) : printableLine(label);
    const notes = [
      edge.label && ` (${printableLine(edge.label)})`,
      !isHome && below[edge.to]!.length > 0 ? " (*)" : "",
    ];
    lines.push(twig + name + paint("dim", notes.join("")));
    if (isHome) pending.push(...branches(edge.to, stem));
  }
  return lines.join("\n");
}
