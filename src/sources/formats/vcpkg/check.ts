import { listed } from "../../../support/text/near.ts";
import { byCodePoint } from "../../../support/text/order.ts";
import type { Finding, ManifestJob } from "../format.ts";
import { keyOf } from "./choice.ts";
import type { Node } from "./closure.ts";
import { installCommand, installedAs, type Project } from "./project.ts";
import { writeRevision } from "./version.ts";

type Verdict = Pick<Finding, "state" | "wanted" | "detail" | "fix">;

function label({ target }: Project, name: string, features: ReadonlySet<string>, triplet: string): string {
  const list = features.size > 0 ? `[${[...features].sort().join(",")}]` : "";
  return `${name}${list}${triplet === target.name ? "" : `:${triplet}`}`;
}

/** Why it is this version, unless that goes without saying. */
function reasonFor({ port, start }: Node): string | undefined {
  if (start.origin === "override") return "overridden";
  return port === start.port
    ? undefined
    : `"version>=" raises it from the baseline's ${writeRevision(start.port.version)}`;
}

function verdict(project: Project, node: Node, install: string): Verdict {
  const present = installedAs(project, node);
  const wanted = writeRevision(node.port.version);
  const detail = reasonFor(node);
  if (!present) return { state: "missing", wanted, detail, fix: install };
  if (writeRevision(present.version) !== wanted) return { state: "wrong-version", wanted, detail, fix: install };
  const lacking = [...node.features].filter((feature) => !present.features.has(feature)).sort();
  if (lacking.length > 0)
    return { state: "missing", wanted, detail: `installed without ${listed(lacking)}`, fix: install };
  return { state: "met", wanted, detail };
}

/** Compares what a project needs with its installed tree. */
export function checkProject(project: Project, job: ManifestJob): Finding[] {
  const install = installCommand(project, job);
  const keys = new Set(project.nodes.map(({ port, triplet }) => keyOf(port.name, triplet)));
  const needed = project.nodes.map((node): Finding => {
    const { port, features, triplet } = node;
    const present = installedAs(project, node);
    return {
      name: label(project, port.name, features, triplet.name),
      kind: "port",
      required: true,
      found: present && writeRevision(present.version),
      ...verdict(project, node, install),
    };
  });
  const extra = [...project.installed]
    .filter(([key, { triplet }]) => !keys.has(key) && [project.target.name, project.host.name].includes(triplet))
    .map(([, { name, features, triplet, version }]): Finding => ({
      name: label(project, name, features, triplet),
      kind: "port",
      required: false,
      state: "extra",
      found: writeRevision(version),
    }));
  return [needed, extra].flatMap((findings) => findings.sort((a, b) => byCodePoint(a.name, b.name)));
}
