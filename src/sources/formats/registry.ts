import { relative } from "node:path";
import type { Layer } from "../../core/model/layer.ts";
import { FileError, WizError } from "../../support/errors.ts";
import type { Registry } from "../registry/open.ts";
import type { Problem } from "../registry/scan.ts";
import type { FormatSession, ReadEach } from "./format.ts";

/** What the registry.ts of a format exports. */
type RegistryLayer = (root: string, session: FormatSession, readEach: ReadEach) => Layer;

/** Opens `FORMAT:DIR`. */
export async function openForeignRegistry(format: string, root: string, session: FormatSession): Promise<Registry> {
  const { registryLayer } = (await import(`./${format}/registry.ts`)) as { registryLayer: RegistryLayer };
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
  const layer = registryLayer(root, session, readEach);
  if (layer.names().length + problems.length === 0) session.reporter.warn(`${root} holds no ${format} manifest`);
  return { layer, sealed: false, problems };
}
