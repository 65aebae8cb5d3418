import { join } from "node:path";
import { toDefinition, type Definition } from "../../../core/model/definition.ts";
import { memoryLayer } from "../../../core/model/layer.ts";
import { listed } from "../../../support/text/near.ts";
import { projectName } from "../folder.ts";
import type { ManifestJob, ManifestRequest } from "../format.ts";
import { RequestPool, foreignRequest } from "../request.ts";
import { checkProject } from "./check.ts";
import type { Edge, Node } from "./closure.ts";
import { treeEnviron } from "./environ.ts";
import { installCommand, type Project } from "./project.ts";
import { NAMESPACE, VCPKG_VERSIONS } from "./registry.ts";
import { writeRevision } from "./version.ts";

const PROJECT_NAMESPACE = "vcpkg-project";
const HOST_NAMESPACE = "vcpkg-host";
const MOST_NAMED = 4;

function warnOfTree(project: Project, job: ManifestJob): void {
  const names = checkProject(project, job).flatMap(({ required, state, name }) =>
    required && state !== "met" ? name : [],
  );
  if (names.length === 0) return;
  const some = names.length > MOST_NAMED ? [...names.slice(0, MOST_NAMED), `${names.length - MOST_NAMED} more`] : names;
  job.warn(`${project.tree} is missing or out of date for ${listed(some)}. Run: ${installCommand(project, job)}`);
}

/** Each node becomes a package whose variant is its features. The project's package brings the installed tree. */
export function manifestRequest(project: Project, job: ManifestJob): ManifestRequest {
  const { manifest, target } = project;
  const pool = new RequestPool();
  const namespaceOf = ({ triplet }: Node): string => (triplet === target ? NAMESPACE : HOST_NAMESPACE);

  const requirement = ({ dependency: { minimum, name }, to }: Edge): string => {
    const { origin } = to.start;
    const written = writeRevision(to.port.version);
    const bound = minimum && origin === "baseline" ? `>=${writeRevision(minimum)}` : "";
    const wording = origin === "override" ? `==${written}` : bound;
    return pool.add(foreignRequest(namespaceOf(to), name, wording, (other) => other === written));
  };
  const requirementsOf = (edges: readonly Edge[]): string[] => [...new Set(edges.map(requirement))];

  const toPort = (node: Node): Definition => {
    const { port, features } = node;
    const data = {
      identifier: port.name,
      namespace: namespaceOf(node),
      version: writeRevision(port.version),
      description: port.description,
      requirements: requirementsOf(node.edges),
      ...(features.size > 0 && { variants: [{ identifier: [...features].sort().join(",") }] }),
    };
    return toDefinition(data, { registry: manifest.file, file: port.file }, pool.parse);
  };

  // Only a location relative to the definition's file keeps a "$" in a folder's name as text.
  const [file, location] =
    job.options.installRoot === undefined
      ? [manifest.file, "./vcpkg_installed"]
      : [join(project.tree, "vcpkg", "status"), ".."];
  const identifier = projectName(manifest.name, manifest.file);
  const data = {
    identifier,
    namespace: PROJECT_NAMESPACE,
    version: manifest.version && writeRevision(manifest.version),
    description: manifest.description,
    "install-location": location,
    environ: treeEnviron(project, job.session.inputs),
    requirements: requirementsOf(project.roots),
  };
  const root = toDefinition(data, { registry: manifest.file, file }, pool.parse);
  warnOfTree(project, job);
  return {
    layer: memoryLayer(manifest.file, [...project.nodes.map(toPort), root], VCPKG_VERSIONS),
    request: foreignRequest(PROJECT_NAMESPACE, identifier),
  };
}
