import { WizError } from "../errors.ts";
import { manifestsAbove, manifestsAt, type Found } from "../formats/find.ts";
import { exactly, layerOf } from "../formats/ppym/definition.ts";
import { demandOf, ppym } from "../formats/ppym/format.ts";
import { readManifest, type Manifest } from "../formats/ppym/manifest.ts";
import { Scripts } from "../formats/ppym/scripts.ts";
import type { Demand } from "../formats/format.ts";
import { parseRequest } from "../model/request.ts";
import type { Call } from "./call.ts";
import { manifestJob } from "./manifest-options.ts";

/** The ppym package at a place, or the nearest one. */
export function packageAt(call: Call, place: string | undefined): Manifest {
  const { inputs, reporter } = call;
  const isPackage = ({ format }: Found): boolean => format === ppym || format === undefined;
  const all =
    place === undefined ? manifestsAbove(inputs, (text) => reporter.warn(text), isPackage) : manifestsAt(place, inputs);
  const found = all.find(isPackage);
  if (found?.format) return readManifest(found.file);
  const [message, hint] = found
    ? [`${found.file} is npm's, and wiz leaves it alone`, `If it is ppym's, name it as ppym:${found.file}.`]
    : [
        `there is no ppym package.json ${place === undefined ? "here or above" : `at ${place}`}`,
        "Name the package's folder.",
      ];
  throw new WizError(message, { code: "no-manifest", hint });
}

/** Scripts get the caller's environment, with the package, its dependencies and `--with` over it. */
export async function scriptsOf(call: Call, manifest: Manifest): Promise<Scripts> {
  const { session, inputs } = call;
  const job = manifestJob(call, "missing");
  const others = call.list("with").map(parseRequest);
  inputs.unprovable = "a script is run";
  const enter = async ({ layer, request }: Demand): Promise<Scripts> => {
    const catalog = await session.catalogWith([layer]);
    const ignoreImplicit = others.length === 0 || session.options.ignoreImplicit;
    const { packages } = await session.solve(catalog, [request, ...others], { ignoreImplicit });
    return new Scripts(
      manifest,
      session.compose(packages, catalog.registries, session.startOptions("inherit")),
      inputs,
    );
  };
  try {
    return await enter(await demandOf(manifest.file, job));
  } catch (error) {
    if (!(error instanceof WizError)) throw error;
    // A script may be the very thing that installs them.
    const alone = layerOf(manifest.file, [{ manifest, links: [] }], inputs, job.warn);
    const scripts = await enter({ layer: alone, request: exactly(manifest) });
    job.warn(`going on without the dependencies of ${manifest.name}, which are not met. "wiz check" says why.`);
    return scripts;
  }
}
