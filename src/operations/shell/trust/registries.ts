// Which of the registries that are read belong to a project, and so change with it.
import { existsSync, realpathSync } from "node:fs";
import { join, relative } from "node:path";
import { scriptOf } from "../../../core/environ/script.ts";
import { REGISTRY_KEYS } from "../../../session/consent.ts";
import type { Session } from "../../../session/session.ts";
import { LOCK_NAME } from "../../../sources/lock/lock.ts";
import { readLock } from "../../../sources/lock/read.ts";
import { splitFormat } from "../../../sources/settings/registry-path.ts";
import { orNothing } from "../../../support/errors.ts";
import { ancestors, isInside } from "../../../support/files/folders.ts";

/** Of a path that does not exist yet, the part that does is resolved. */
function realPath(path: string): string {
  const present = ancestors(path).find((folder) => existsSync(folder))!;
  return join(realpathSync(present), relative(present, path));
}

/** A pull changes the whole checkout. A repository of dot files in the home folder does not make all of it one. */
function checkoutOf(folder: string, { inputs }: Session): string {
  const home = inputs.home() ?? "/";
  const below = ancestors(folder).filter((above) => !isInside(realPath(home), above));
  return below.find((above) => inputs.owner(join(above, ".git"))) ?? folder;
}

/**
 * Each that lies in the project's folder, whoever names it. Of those that the project file names, all but the site's:
 * one at a fixed place, outside its checkout. Each stands behind its format, if it has one.
 */
export function projectRegistries(session: Session, folder: string): string[] {
  const { settings } = session;
  const real = realPath(folder);
  return REGISTRY_KEYS.flatMap((key) => {
    const byProject = settings.entries.get(key)?.origin.kind === "project";
    return (settings.writtenPaths(key) ?? []).flatMap(({ written, path: named }) => {
      if (named === undefined) return [];
      const { path } = splitFormat(named);
      if (isInside(path, folder) || isInside(realPath(path), byProject ? checkoutOf(real, session) : real))
        return [named];
      return byProject && !/^(\/|~\/)/.test(splitFormat(written).path) ? [named] : [];
    });
  });
}

/** Those in the project's checkout from which its lock would run code, each behind its format. */
export function lockedRegistries(session: Session, folder: string): string[] {
  const file = join(folder, LOCK_NAME);
  const lock = session.inputs.file(file)?.isFile() ? orNothing(() => readLock(file, session.inputs)) : undefined;
  const scripted = (lock?.packages ?? []).filter(scriptOf);
  const checkout = scripted.length > 0 ? checkoutOf(realPath(folder), session) : folder;
  return scripted
    .filter(({ definition }) => isInside(realPath(definition.source.file), checkout))
    .map((one) => `${scriptOf(one)!.format}:${one.definition.source.registry}`);
}
