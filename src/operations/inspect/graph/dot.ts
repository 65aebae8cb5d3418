import { printableLine } from "../../../support/text/printable.ts";
import { COLOURS, bringsIn, type Graph } from "./graph.ts";

/** Graphviz reads backslashes and HTML entities in a label. */
function quoted(text: string): string {
  return `"${printableLine(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}"`;
}

export function drawDot({ nodes, edges }: Graph): string {
  const nodeLines = nodes.map(({ label, kind }, i) => {
    const style = kind === "dropped" ? ', style="rounded,dashed"' : "";
    return `  n${i} [label=${quoted(label)}, fillcolor="${COLOURS[kind].fill}", color="${COLOURS[kind].line}"${style}];`;
  });
  const edgeLines = edges.map((edge) => {
    const attributes = [
      edge.label && `label=${quoted(edge.label)}`,
      !bringsIn(edge) && "style=dashed",
      nodes[edge.to]!.kind === "problem" && `color="${COLOURS.problem.line}"`,
    ].filter(Boolean);
    return `  n${edge.from} -> n${edge.to}${attributes.length > 0 ? ` [${attributes.join(", ")}]` : ""};`;
  });
  const defaults = ["  rankdir=LR;", '  node [shape=box, style="rounded,filled"];'];
  return ["digraph wiz {", ...defaults, ...nodeLines, ...edgeLines, "}"].join("\n");
}
