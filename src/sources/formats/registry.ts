import { relative } from "node:path";
import { FileError, WizError } from "../errors.ts";
import type { Registry } from "../registry/open.ts";
import type { Problem } from "../registry/scan.ts";
import type { Session } from "../session.ts";
import { packagesLayer } from "./ppym/registry.ts";
import { portsLayer } from "./vcpkg/registry.ts";

/** Reads each file, and passes over those that are invalid. */
export type ReadEach = <T>(files: readonly string[], read: (file: string) => T) => T[];

/** Opens `FORMAT:DIR`. */
export function openForeignRegistry(format: string, root: string, session: Session): Registry {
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
  const layer = (format === "vcpkg" ? portsLayer : packagesLayer)(root, session, readEach);
  if (layer.names().length + problems.length === 0) session.reporter.warn(`${root} holds no ${format} manifest`);
  return { layer, sealed: false, problems };
}
