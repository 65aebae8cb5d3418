import { toDefinition, type DefinitionData } from "../../../core/model/definition.ts";
import { memoryLayer } from "../../../core/model/layer.ts";
import { isRequestable, parseRequest, qualify } from "../../../core/model/request.ts";
import { projectName } from "../folder.ts";
import type { ManifestJob, ManifestRequest } from "../format.ts";
import { toSpecifiers } from "./bounds.ts";
import { isFor, readManifest, type Module, type Status } from "./manifest.ts";

const NAMESPACE = "project-deps";

/** Asks for the Python and the modules that the registries have. The rest are left to that Python. */
export async function manifestRequest(file: string, { session, options, warn }: ManifestJob): Promise<ManifestRequest> {
  const manifest = readManifest(file);
  const catalog = await session.catalog();
  const identifier = projectName(manifest.name, file);
  const isNeeded = ({ status }: { status: Status }): boolean =>
    status === "required" || (status === "testing" && options.testing);

  const requestsFor = (modules: readonly Pick<Module, "name" | "hints" | "bounds">[]): string[] =>
    modules.flatMap(({ name, hints, bounds }) => {
      const spellings = [name, hints.get("pypi") ?? name].flatMap((text) => [text, text.toLowerCase()]);
      const known = spellings.find((text) => isRequestable(text) && catalog.namespacesOf(text).length > 0);
      return known === undefined ? [] : `${known} ${toSpecifiers(bounds)}`.trim();
    });
  const forThisSystem = (modules: readonly Module[]): Module[] =>
    modules.filter((module) => isFor(module, session.system.platform));

  // A group is a package with a variant for each member, so that the solver takes the first that fits.
  const groups = manifest.groups.filter(isNeeded).flatMap(({ id, members }): DefinitionData[] => {
    const variants = forThisSystem(members)
      .map((member) => ({ identifier: member.name, requirements: requestsFor([member]) }))
      .filter(({ requirements }) => requirements.length > 0);
    return variants.length > 0 ? [{ identifier: projectName(`${identifier}.${id}`, file), variants }] : [];
  });
  const modules = forThisSystem(manifest.modules);
  const requirements = [
    ...requestsFor([{ name: "python", hints: new Map(), bounds: manifest.python }, ...modules.filter(isNeeded)]),
    ...groups.map((group) => qualify(NAMESPACE, group.identifier)),
  ];
  if (requirements.length === 0) warn(`no registry has python or a module that ${file} requires, so it adds nothing`);
  const constraints = requestsFor(modules.filter(({ status, bounds }) => status === "optional" && bounds));
  const definitions = [...groups, { identifier, requirements, constraints }].map((data) =>
    toDefinition({ ...data, namespace: NAMESPACE }, { registry: file, file }),
  );
  return { layer: memoryLayer(file, definitions), request: parseRequest(qualify(NAMESPACE, identifier)) };
}
