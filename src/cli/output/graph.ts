import { drawDot } from "../../operations/inspect/graph/dot.ts";
import type { Graph } from "../../operations/inspect/graph/graph.ts";
import { drawMermaid } from "../../operations/inspect/graph/mermaid.ts";
import { drawSvg } from "../../operations/inspect/graph/svg.ts";
import { drawTree } from "../../operations/inspect/graph/tree.ts";
import { print, printJson, styled } from "./print.ts";
import { measureFor } from "./table.ts";

async function drawn(graph: Graph, format: string | undefined): Promise<string> {
  if (format === "dot") return drawDot(graph);
  if (format === "mermaid") return drawMermaid(graph);
  if (format !== "svg") return drawTree(graph, styled);
  return drawSvg(graph, await measureFor([...graph.nodes, ...graph.edges].map(({ label }) => label)));
}

export async function printGraph(graph: Graph, format: string | undefined): Promise<void> {
  if (format !== "json") return print(await drawn(graph, format));
  printJson({
    nodes: graph.nodes,
    edges: graph.edges.map(({ from, to, kind, request }) => ({ from, to, kind, request })),
  });
}
