import type { Package } from "../../core/model/package.ts";
import { relative } from "node:path";
import type { Layer } from "../../core/model/layer.ts";
import { FileError, WizError } from "../../support/errors.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import type { Registry } from "../registry/open.ts";
import type { Problem } from "../registry/scan.ts";
import type { Sealing } from "../registry/seal.ts";
import type { FormatSession, ReadEach } from "./format.ts";

/** What the registry.ts of a format exports: one of the first two, and perhaps the others. */
interface RegistryFormat {
  /** For a folder that is read whole, and of which no plan is kept. */
  readonly registryLayer?: (root: string, session: FormatSession, readEach: ReadEach) => Layer;
  /** For one that notes its inputs itself, and whose files may be code. */
  readonly openRegistry?: (root: string, session: FormatSession, mayRun: boolean) => Registry;
  /** Those that the format's own settings name, lowest layer first. */
  readonly ownRegistries?: (session: FormatSession) => string[];
  /** The files and folders that decide what it holds, found without running any of them. */
  readonly placesIn?: (root: string, inputs: Inputs) => { files: string[]; folders: string[] };
  /** Gives a package of a lock the script that the lock cannot hold. */
  readonly revive?: (locked: Package, session: FormatSession, mayRun: boolean) => Package;
  readonly sealing?: () => Promise<Sealing>;
}

export function registryFormat(format: string): Promise<RegistryFormat> {
  return import(`./${format}/registry.ts`) as Promise<RegistryFormat>;
}

/** Opens `FORMAT:DIR`. */
export async function openForeignRegistry(format: string, root: string, session: FormatSession): Promise<Registry> {
  const { registryLayer, openRegistry } = await registryFormat(format);
  if (openRegistry) return openRegistry(root, session, await session.mayRun(root));
  session.inputs.unprovable = `${root} is a ${format} registry`;
  const problems: Problem[] = [];
  const readEach: ReadEach = (files, read) =>
    files.flatMap((file, position) => {
      session.reporter.progress?.(`Reading ${root}`, position + 1, files.length);
      try {
        return [read(file)];
      } catch (error) {
        if (!(error instanceof WizError)) throw error;
        const { line, reason } = error instanceof FileError ? error : { line: undefined, reason: error.message };
        problems.push({ path: relative(root, file), line, reason, hint: error.hint });
        return [];
      }
    });
  const layer = registryLayer!(root, session, readEach);
  if (layer.names().length + problems.length === 0) session.reporter.warn(`${root} holds no ${format} manifest`);
  return { layer, sealed: false, problems };
}
