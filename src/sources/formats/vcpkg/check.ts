import { groupBy } from "../../../core/model/layer.ts";
import { listed } from "../../../support/text/near.ts";
import { byCodePoint } from "../../../support/text/order.ts";
import type { Finding, ManifestJob } from "../format.ts";
import type { Node } from "./closure.ts";
import { installCommand, installedAs, reaches, selectPorts, type Project } from "./project.ts";
import { writeRevision, type Revision } from "./version.ts";

type Verdict = Pick<Finding, "state" | "wanted" | "detail" | "fix">;

function label({ target }: Project, name: string, features: ReadonlySet<string>, triplet: string): string {
  const list = features.size > 0 ? `[${[...features].sort().join(",")}]` : "";
  return `${name}${list}${triplet === target.name ? "" : `:${triplet}`}`;
}

function verdict(project: Project, node: Node, minimums: readonly Revision[], install: string): Verdict {
  const { version, isPinned, exists } = selectPorts(project, node);
  const present = installedAs(project, node);
  const wanted = writeRevision(version);
  const inFolder = `the ports folder has ${writeRevision(node.port.version)}`;
  const unmet = isPinned ? undefined : minimums.find((minimum) => !reaches(node, version, minimum));
  if (unmet) {
    const has = version === node.port.version ? inFolder : `${wanted} is installed`;
    const isOlder = reaches(node, version, unmet) === false;
    return {
      state: "wrong-version",
      wanted: `>=${writeRevision(unmet)}`,
      detail: isOlder ? has : `${has}, which cannot be compared with that`,
      fix: `${isOlder ? "update the ports" : 'correct "version>=" or add an override'}, then: ${install}`,
    };
  }
  const detail = exists ? undefined : `overridden; ${inFolder}`;
  if (!present) return { state: "missing", wanted, detail, fix: install };
  if (writeRevision(present.version) !== wanted) return { state: "wrong-version", wanted, detail, fix: install };
  const lacking = [...node.features].filter((feature) => !present.features.has(feature)).sort();
  if (lacking.length > 0)
    return { state: "missing", wanted, detail: `installed without ${listed(lacking)}`, fix: install };
  return { state: "met", wanted, detail: wanted === writeRevision(node.port.version) ? undefined : inFolder };
}

/** Compares what a project needs with its installed tree. */
export function checkProject(project: Project, job: ManifestJob): Finding[] {
  const install = installCommand(project, job);
  const edges = [...project.roots, ...project.nodes.flatMap((node) => node.edges)];
  const edgesTo = groupBy(edges, ({ to }) => `${to.port.name}:${to.triplet.name}`);
  const needed = project.nodes.map((node): Finding => {
    const { port, features, triplet } = node;
    const minimums = edgesTo.get(`${port.name}:${triplet.name}`)!.flatMap(({ dependency }) => dependency.minimum ?? []);
    const present = installedAs(project, node);
    return {
      name: label(project, port.name, features, triplet.name),
      kind: "port",
      required: true,
      found: present && writeRevision(present.version),
      ...verdict(project, node, minimums, install),
    };
  });
  const extra = [...project.installed]
    .filter(([key, { triplet }]) => !edgesTo.has(key) && [project.target.name, project.host.name].includes(triplet))
    .map(([, { name, features, triplet, version }]): Finding => ({
      name: label(project, name, features, triplet),
      kind: "port",
      required: false,
      state: "extra",
      found: writeRevision(version),
    }));
  return [needed, extra].flatMap((findings) => findings.sort((a, b) => byCodePoint(a.name, b.name)));
}
