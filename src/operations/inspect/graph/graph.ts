export interface GraphNode {
  readonly label: string;
  /** `dropped` is a package whose conditions are not met. `problem` is where a conflict comes to a head. */
  readonly kind: "root" | "package" | "dropped" | "problem";
}

export interface GraphEdge {
  /** Positions in `nodes`. */
  readonly from: number;
  readonly to: number;
  readonly kind: "request" | "auto-use" | "requirement" | "constraint" | "conflict" | "condition";
  /** The request, as it is written. */
  readonly request: string;
  /** Empty where the nodes say it all. */
  readonly label: string;
}

/** What every format draws. The first node is the root. Labels are users' text. */
export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

/** Whether an edge brings its target in. The others are drawn dashed. */
export function bringsIn({ kind }: GraphEdge): boolean {
  return kind === "request" || kind === "auto-use" || kind === "requirement";
}

/** For each node, the edges that leave it, in order. */
export function outgoing({ nodes, edges }: Graph): GraphEdge[][] {
  const lists = nodes.map((): GraphEdge[] => []);
  for (const edge of edges) lists[edge.from]!.push(edge);
  return lists;
}

export const COLOURS = {
  root: { fill: "#e5e7eb", line: "#374151" },
  package: { fill: "#e8f0fe", line: "#3b6db3" },
  dropped: { fill: "#ffffff", line: "#8b929c" },
  problem: { fill: "#fde8e8", line: "#c62828" },
};
