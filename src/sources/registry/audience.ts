// A seal holds the text of many files under one mode. These rules keep it from showing a file to more people than the
// file itself does.
import fs from "node:fs";
import { dirname, join } from "node:path";
import { orNothing } from "../../support/errors.ts";
import type { Access } from "../../support/files/atomic.ts";
import { ancestors } from "../../support/files/folders.ts";
import { spellingsOf } from "../../support/files/links.ts";
import type { Scan } from "./scan.ts";

const [SEARCH, READ] = [1, 4];

/** Whether all who can read the seal have these rights to a file or folder. */
function admits({ uid, gid, mode }: Access, rights: number, seal: Access): boolean {
  const [owner, group, others] = [6, 3, 0].map((shift) => ((mode >> shift) & rights) === rights);
  if (group && others) return true;
  if (seal.mode & 0o004) return false;
  return gid === seal.gid && group ? true : !(seal.mode & 0o040) && uid === seal.uid && owner!;
}

/** That of the old seal, or the registry's. Where some files are private, less those who cannot enter the registry. */
export function sealAccess(root: string, old: Access | undefined, { guarded }: Scan): Access {
  const folder = fs.statSync(root);
  const { uid, gid, mode } = old ?? { ...folder, mode: (folder.mode & 0o660) | 0o644 };
  const owner = process.getuid!() || uid;
  if (guarded.size === 0 || folder.mode & 0o001 || !(mode & 0o004)) return { uid: owner, gid, mode };
  return { uid: owner, gid: folder.gid, mode: mode & (folder.mode & 0o010 ? 0o660 : 0o600) };
}

/** The paths that some who can read the seal cannot. */
export function privatePaths(root: string, { guarded, links }: Scan, seal: Access): string[] {
  const closed = [...guarded].filter(([, stats]) => !admits(stats, stats.isDirectory() ? READ | SEARCH : READ, seal));
  // A link may lead through folders that the way to the registry does not.
  const foldersOn = (path: string): string[] => spellingsOf(path).flatMap((way) => ancestors(dirname(way)));
  const passable = new Set([...spellingsOf(root), ...foldersOn(root)]);
  const isPassable = (folder: string): boolean => {
    const stats = passable.has(folder) ? undefined : orNothing(() => fs.statSync(folder));
    return !stats || (admits(stats, SEARCH, seal) && Boolean(passable.add(folder)));
  };
  return [...closed.map(([path]) => path), ...links.filter((link) => !foldersOn(join(root, link)).every(isPassable))];
}
