import type { Step } from "../../../core/explain/chain.ts";
import type { Conflict } from "../../../core/explain/conflict.ts";
import { describeCandidates } from "../../../core/explain/ranges.ts";
import { demands, indexBy, ownerOf, type Link } from "../../../core/explain/reason.ts";
import { objectOf } from "../../../core/explain/sentences.ts";
import type { Package } from "../../../core/model/package.ts";
import { qualify, type Request } from "../../../core/model/request.ts";
import type { Candidates } from "../../../core/model/shelf.ts";
import type { Solution } from "../../../core/resolve/solution.ts";
import { whyUnmet } from "../../../core/resolve/unmet.ts";
import type { Graph, GraphEdge, GraphNode } from "./graph.ts";

const PREFIXES = { request: "", requirement: "", constraint: "only ", conflict: "not ", condition: "if " };

/** Nodes with one label are one node. */
class Drawing implements Graph {
  readonly nodes: GraphNode[] = [{ label: "requests", kind: "root" }];
  readonly edges: GraphEdge[] = [];
  private readonly positions = new Map<string, number>();

  node(label: string, kind: GraphNode["kind"] = "package"): number {
    if (!this.positions.has(label)) this.positions.set(label, this.nodes.push({ label, kind }) - 1);
    return this.positions.get(label)!;
  }

  edge(
    from: number,
    to: number,
    kind: GraphEdge["kind"],
    request: Request,
    text = request.text,
    isChoice = false,
  ): void {
    const isBare = text === request.identifier || text === qualify(request.namespace, request.identifier);
    const label = kind === "auto-use" ? kind : isBare && !PREFIXES[kind] ? "" : PREFIXES[kind] + text;
    this.edges.push({ from, to, kind, request: text, label: isChoice ? `a choice for ${text}` : label });
  }
}

export function solutionGraph(solution: Solution): Graph {
  const drawing = new Drawing();
  const isActive = ({ name }: Package): boolean => solution.choices.get(name)!.active;
  const nodeOf = (one: Package): number =>
    isActive(one) ? drawing.node(one.id) : drawing.node(`${one.id}: dropped, a condition is not met`, "dropped");
  // A site may have hundreds of auto-use packages that wait for a condition.
  const edges = solution.edges().filter(({ kind, to }) => kind !== "auto-use" || isActive(to));
  for (const { kind, from, request, to } of edges.sort(
    (a, b) => Number(a.kind === "auto-use") - Number(b.kind === "auto-use"),
  )) {
    drawing.edge(from ? nodeOf(from) : 0, nodeOf(to), kind, request);
  }
  return { nodes: drawing.nodes, edges: drawing.edges };
}

/** A node for each set of versions that a reason is about, and one for each name on which reasons clash. */
export function conflictGraph({ catalog, chain, clashes }: Conflict): Graph {
  const drawing = new Drawing();
  const nodeOf = (set: Candidates): number => drawing.node(describeCandidates(set).text);
  const owners = indexBy(
    chain.flatMap(({ reason }) => ownerOf(reason) ?? []),
    ({ shelf }) => shelf,
  );
  const clashing = new Set<Step>(clashes.flatMap(({ sides, left }) => (left === 0n ? sides.flat() : [])));
  const reached = ({ shelf, candidates }: Candidates): number[] =>
    (owners.get(shelf) ?? []).filter((owner) => (owner.candidates & candidates) !== 0n).map(nodeOf);
  const orName = (nodes: number[], { shelf }: Candidates): number[] =>
    nodes.length > 0 ? [...new Set(nodes)] : [drawing.node(shelf.name)];

  const endsOf = (step: Step, link: Link): number[] => {
    if (!("shelf" in link.target) || (demands(link) && link.target.candidates === 0n)) {
      return [drawing.node(whyUnmet(catalog, link.request, link.target).reason, "problem")];
    }
    const clash = clashing.has(step)
      ? [drawing.node(`${link.target.shelf.name}: no version suits all`, "problem")]
      : [];
    const excludes = link.kind === "conflict" || link.kind === "constraint";
    return orName([...(excludes && clash.length > 0 ? [] : reached(link.target)), ...clash], link.target);
  };
  for (const step of chain) {
    const { reason } = step;
    const from = "owner" in reason ? nodeOf(reason.owner) : 0;
    if (reason.kind !== "conditions") {
      const ends = endsOf(step, reason);
      const choices = demands(reason) ? ends.filter((to) => drawing.nodes[to]!.kind === "package") : [];
      for (const to of ends) {
        drawing.edge(
          from,
          to,
          reason.kind,
          reason.request,
          objectOf(reason),
          choices.length > 1 && choices.includes(to),
        );
      }
      continue;
    }
    for (const met of reason.met) {
      for (const to of orName(reached(met), met)) drawing.edge(from, to, "condition", met.request);
    }
  }
  return { nodes: drawing.nodes, edges: drawing.edges };
}
