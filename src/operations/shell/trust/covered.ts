// What `wiz allow` trusts: the project's files, and the packages that its manifests stand for.
import { isInside } from "../../files/folders.ts";
import { Inputs } from "../../files/inputs.ts";
import type { Definition } from "../../model/definition.ts";
import { Session } from "../../session.ts";
import { projectContent, type Content, type Derived } from "../../trust/content.ts";
import type { Call } from "../call.ts";
import { manifestJob } from "../manifest-options.ts";
import { manifestsOf } from "../wanted.ts";

/** A manifest leads on to path dependencies and installed modules, and what lies beside each decides its paths. */
async function derivedFrom(call: Call, manifests: readonly string[]): Promise<Derived> {
  // Its own inputs tell what the manifests lead to. Warnings are left to the load.
  const inputs = new Inputs(call.inputs.environment, call.inputs.folder);
  const warn = (): void => undefined;
  const session = new Session(inputs, call.settings, call.session.options, { warn });
  const { registries } = await session.catalog();
  const known = new Set([...inputs.files.keys(), ...inputs.owners.keys()]);
  const { demandsOf } = await import("../../formats/demands.ts");
  // Loading says what is wrong with a manifest.
  const demands = await demandsOf(manifests, { ...manifestJob(call, "none"), session, warn }).catch(() => []);

  const counts = ({ environ, command, source }: Definition): boolean =>
    Object.keys({ ...environ, ...command }).length > 0 && !registries.some((root) => isInside(source.file, root));
  const absent = [...inputs.owners].flatMap(([path, stats]) => (stats ? [] : [path]));
  return {
    definitions: demands
      .flatMap(({ layer }) => layer.names().flatMap((name) => layer.stack(name)!.definitions()))
      .filter(counts),
    places: [...inputs.files.keys(), ...absent].filter((path) => !known.has(path)),
  };
}

export async function coveredContent(call: Call, project: string): Promise<Content> {
  const manifests = manifestsOf(call, []);
  const derived = manifests.length > 0 ? await derivedFrom(call, manifests) : { definitions: [], places: [] };
  return projectContent(call.session, project, derived);
}
