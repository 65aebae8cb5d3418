// What `wiz allow` trusts: the project's files, and the packages that its manifests stand for.
import type { Definition } from "../../../core/model/definition.ts";
import { manifestJob } from "../../../session/manifest-job.ts";
import { PROJECT_SELECTION, manifestsOf } from "../../../session/selection.ts";
import { Session } from "../../../session/session.ts";
import { isInside } from "../../../support/files/folders.ts";
import { Inputs } from "../../../support/files/inputs.ts";
import { projectContent, type Content, type Derived } from "./content.ts";

/** A manifest leads on to path dependencies and installed modules, and what lies beside each decides its paths. */
async function derivedFrom(outer: Session, manifests: readonly string[]): Promise<Derived> {
  // Its own inputs tell what the manifests lead to. Warnings are left to the load.
  const inputs = new Inputs(outer.inputs.environment, outer.inputs.folder);
  const warn = (): void => undefined;
  const session = new Session(inputs, outer.settings, outer.options, { warn });
  const { registries } = await session.catalog();
  const known = new Set([...inputs.files.keys(), ...inputs.owners.keys()]);
  const { manifestRequests } = await import("../../../sources/formats/manifest-requests.ts");
  // Loading says what is wrong with a manifest.
  const requests = await manifestRequests(manifests, manifestJob(session, PROJECT_SELECTION, "none")).catch(() => []);

  const counts = ({ environ, command, source }: Definition): boolean =>
    Object.keys({ ...environ, ...command }).length > 0 && !registries.some((root) => isInside(source.file, root));
  const absent = [...inputs.owners].flatMap(([path, stats]) => (stats ? [] : [path]));
  return {
    definitions: requests
      .flatMap(({ layer }) => layer.names().flatMap((name) => layer.stack(name)!.definitions()))
      .filter(counts),
    places: [...inputs.files.keys(), ...absent].filter((path) => !known.has(path)),
  };
}

export async function coveredContent(outer: Session, project: string): Promise<Content> {
  const manifests = manifestsOf(outer, PROJECT_SELECTION);
  const derived = manifests.length > 0 ? await derivedFrom(outer, manifests) : { definitions: [], places: [] };
  return projectContent(outer, project, derived);
}
