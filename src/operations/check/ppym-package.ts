import { basename } from "node:path";
import { manifestJob } from "../../session/manifest-job.ts";
import type { Selection } from "../../session/selection.ts";
import type { Session } from "../../session/session.ts";
import { manifestsAbove, manifestsAt, type Found } from "../../sources/formats/find.ts";
import type { ManifestRequest } from "../../sources/formats/format.ts";
import { exactly, layerOf } from "../../sources/formats/ppym/definition.ts";
import { manifestRequest, ppym } from "../../sources/formats/ppym/format.ts";
import { readManifest, type Manifest } from "../../sources/formats/ppym/manifest.ts";
import { Scripts } from "../../sources/formats/ppym/scripts.ts";
import { WizError, usageError } from "../../support/errors.ts";

/** The ppym package at a place, or the nearest one. */
export function packageAt({ inputs, reporter }: Session, place: string | undefined): Manifest {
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

/** Scripts get the caller's environment, with the package, its dependencies and the selection's requests over it. */
export async function scriptsOf(session: Session, manifest: Manifest, selection: Selection): Promise<Scripts> {
  const { inputs } = session;
  const job = manifestJob(session, selection, "missing");
  inputs.unprovable = "a script is run";
  const enter = async ({ layer, request }: ManifestRequest): Promise<Scripts> => {
    const catalog = await session.catalogWith([layer]);
    const others = selection.requests.map(catalog.request);
    const ignoreImplicit = others.length === 0 || session.options.ignoreImplicit;
    const { packages } = await session.solve(catalog, [request, ...others], { ignoreImplicit });
    return new Scripts(
      manifest,
      session.compose(packages, catalog.registries, {
        ...session.startOptions("inherit"),
        occasion: { requests: selection.requests },
      }),
      inputs,
    );
  };
  try {
    return await enter(await manifestRequest(manifest.file, job));
  } catch (error) {
    if (!(error instanceof WizError)) throw error;
    // A script may be the very thing that installs them.
    const alone = layerOf(manifest.file, [{ manifest, links: [] }], inputs, job.warn);
    const scripts = await enter({ layer: alone, request: exactly(manifest) });
    job.warn(`going on without the dependencies of ${manifest.name}, which are not met. "wiz check" says why.`);
    return scripts;
  }
}

/** `write` is false for a dry run, which runs no script either. */
export async function pack(
  session: Session,
  manifest: Manifest,
  selection: Selection,
  write: boolean,
): Promise<{ archive: string; files: string[] }> {
  const { archivePath, filesToPack, writeArchive } = await import("../../sources/formats/ppym/archive.ts");
  const { reporter } = session;
  if (basename(manifest.file) !== "package.json") {
    throw usageError(`cannot pack ${manifest.file}: an archive needs a package.json`, "Give the file that name.");
  }
  const hasHooks = manifest.scripts.has("pre-dist") || manifest.scripts.has("post-dist");
  const scripts = write && hasHooks ? await scriptsOf(session, manifest, selection) : undefined;
  await scripts?.hook("pre-dist");
  const files = filesToPack(manifest, (message) => reporter.warn(message));
  if (write) await writeArchive(manifest, files, (done) => reporter.progress?.("Packing", done, files.length));
  await scripts?.hook("post-dist");
  return { archive: archivePath(manifest), files };
}
