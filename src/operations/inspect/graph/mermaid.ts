import { printableLine } from "../../../support/text/printable.ts";
import { COLOURS, bringsIn, type Graph } from "./graph.ts";

/** Mermaid reads HTML, Markdown and directives even between quotes, so all but plain characters become entity codes. */
function quoted(text: string): string {
  // It also looks for these keywords anywhere in a line, with a colon or a space after them.
  const unsafe = /style|classDef|direction/.test(text) ? /[^\p{L}\p{N}]/gu : /[^\p{L}\p{N} .,:=![\]()/-]/gu;
  return `"${printableLine(text).replace(unsafe, (character) => `#${character.codePointAt(0)};`)}"`;
}

export function drawMermaid({ nodes, edges }: Graph): string {
  const nodeLines = nodes.map(
    ({ label, kind }, i) => `  n${i}[${quoted(label)}]${kind === "package" ? "" : `:::${kind}`}`,
  );
  const edgeLines = edges.map(
    (edge) =>
      `  n${edge.from} ${bringsIn(edge) ? "-->" : "-.->"}${edge.label && `|${quoted(edge.label)}|`} n${edge.to}`,
  );
  const classLines = [...new Set(nodes.map(({ kind }) => kind))]
    .filter((kind) => kind !== "package")
    .map((kind) => `  classDef ${kind} fill:${COLOURS[kind].fill},stroke:${COLOURS[kind].line},color:#111111`);
  return ["flowchart LR", ...nodeLines, ...edgeLines, ...classLines].join("\n");
}
