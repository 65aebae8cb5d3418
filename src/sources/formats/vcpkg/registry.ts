import { dirname, join } from "node:path";
import { toDefinition, type DefinitionData } from "../../../core/model/definition.ts";
import { memoryLayer, type Layer } from "../../../core/model/layer.ts";
import { qualify } from "../../../core/model/request.ts";
import type { VersionScheme } from "../../../core/model/summary.ts";
import { readJson } from "../../../support/files/json.ts";
import { byCodePoint } from "../../../support/text/order.ts";
import { isFile, namesIn } from "../folder.ts";
import type { FormatSession, ReadEach } from "../format.ts";
import { toPort, type Part, type Port } from "./manifest.ts";
import { portsFolder } from "./ports/folder.ts";
import { applies, loadTriplet, machineTriplet, type Triplet } from "./triplet.ts";
import { compareRevisions, parseRevision } from "./version.ts";

export const NAMESPACE = "vcpkg";

/** A folder has one version of a port, so this only ranks those of different folders. */
export const VCPKG_VERSIONS: VersionScheme = {
  prefer(a, b) {
    const [left, right] = [parseRevision(a), parseRevision(b)];
    const order =
      left && right && (compareRevisions("version-date", right, left) ?? compareRevisions("version", right, left));
    return order ?? byCodePoint(b, a);
  },
  isPrerelease: () => false,
};

/** Its default features are the first variant, and each feature is one more. */
function toData(port: Port, triplet: Triplet): DefinitionData {
  const requirementsOf = (parts: readonly Part[]): string[] => {
    const dependencies = parts.flatMap((part) => part.dependencies);
    const others = dependencies.filter(({ name, platform }) => name !== port.name && applies(platform, triplet));
    return [...new Set(others.map(({ name }) => qualify(NAMESPACE, name)))];
  };
  const defaults = port.defaultFeatures.filter(({ platform }) => applies(platform, triplet));
  const variants = [
    { identifier: "default", requirements: requirementsOf(defaults.map(({ name }) => port.features.get(name)!)) },
    ...Array.from(port.features, ([identifier, part]) => ({ identifier, requirements: requirementsOf([part]) })),
  ];
  return {
    identifier: port.name,
    namespace: NAMESPACE,
    version: port.version.text,
    ...(port.description !== undefined && { description: port.description }),
    requirements: requirementsOf([port]),
    ...(port.features.size > 0 && { variants }),
  };
}

/** A ports folder as a registry to browse. */
export function registryLayer(root: string, { inputs, system }: FormatSession, readEach: ReadEach): Layer {
  const folder = portsFolder(root, inputs);
  const triplet = loadTriplet(machineTriplet(system), true, { overlays: [], root: dirname(folder) }, inputs);
  const files = namesIn(folder, inputs)
    .map((name) => join(folder, name, "vcpkg.json"))
    .filter((file) => isFile(file, inputs));
  const definitions = readEach(files, (file) =>
    toDefinition(toData(toPort(readJson(file), { inFolder: true }), triplet), { registry: root, file }),
  );
  return memoryLayer(root, definitions, VCPKG_VERSIONS);
}
