import { conflictGraph, solutionGraph } from "../graph/build.ts";
import { drawDot } from "../graph/dot.ts";
import type { Graph } from "../graph/graph.ts";
import { drawMermaid } from "../graph/mermaid.ts";
import { drawSvg } from "../graph/svg.ts";
import { drawTree } from "../graph/tree.ts";
import { conflictBehind } from "../resolve/failure.ts";
import { askedProblem } from "./asked-problem.ts";
import type { Call } from "./call.ts";
import { print, printJson, styled } from "./output.ts";
import { measureFor } from "./table.ts";

async function drawn(graph: Graph, format: string | undefined): Promise<string> {
  if (format === "dot") return drawDot(graph);
  if (format === "mermaid") return drawMermaid(graph);
  if (format !== "svg") return drawTree(graph, styled);
  return drawSvg(graph, await measureFor([...graph.nodes, ...graph.edges].map(({ label }) => label)));
}

/** Draws the solution. If there is none, draws the conflict and throws its explanation. */
export async function showGraph(call: Call): Promise<void> {
  const format = call.text("format");
  const show = async (graph: Graph): Promise<void> => {
    if (!call.flag("json")) return print(await drawn(graph, format));
    printJson({
      nodes: graph.nodes,
      edges: graph.edges.map(({ from, to, kind, request }) => ({ from, to, kind, request })),
    });
  };
  const { catalog, requests, options } = await askedProblem(call, call.words);
  const solution = await call.session.solve(catalog, requests, options).catch(async (error: unknown) => {
    const conflict = conflictBehind(error);
    if (conflict) await show(conflictGraph(conflict));
    throw error;
  });
  await show(solutionGraph(solution));
}
