import { userInfo } from "node:os";
import { dirname, join, resolve } from "node:path";
import { orNothing } from "../errors.ts";

/** A folder and all those above it, nearest first. */
export function ancestors(folder: string): string[] {
  const found = [folder];
  while (dirname(found.at(-1)!) !== found.at(-1)) found.push(dirname(found.at(-1)!));
  return found;
}

export function isInside(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** The user's entry in the password database, which a container may lack. */
export function account(): { username: string; homedir: string } | undefined {
  return orNothing(() => userInfo());
}

/** Resolves a path as a user writes it in a file, where `~` is the home folder. */
export function userPath(path: string, base: string, home: string | undefined): string {
  return resolve(base, home !== undefined && /^~(\/|$)/.test(path) ? join(home, path.slice(1)) : path);
}
