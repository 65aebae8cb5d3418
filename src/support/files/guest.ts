// sudo may keep HOME. A folder that root left there would be closed to its user, for wiz and for other programs.
import fs from "node:fs";
import { dirname, join, relative } from "node:path";
import { orNothing } from "../errors.ts";
import { isInside } from "./folders.ts";

/** Where wiz keeps things of its own. The programs that it runs, such as git and make, write there too. */
const OWN_PLACES = [".wiz", ".local/share/wiz"];
/** What is new lies no deeper than this below one of them, and old builds are large. */
const MAX_DEPTH = 6;
/** File systems keep coarse clocks. */
const CLOCK_SLACK_MS = 2000;

const made = new Set<string>();

/** Makes a folder and those above it. If root does so in another user's home, `handBack` gives them to that user. */
export function makeFolders(path: string, mode?: number): void {
  const first = fs.mkdirSync(path, { recursive: true, mode });
  if (first !== undefined) made.add(first);
}

/** Call as a command ends. If root ran it in another user's home, all that it made there becomes that user's. */
export function handBack(home: string | undefined, startedAt: number): void {
  const owner = process.getuid?.() === 0 && home ? orNothing(() => fs.statSync(home)) : undefined;
  if (!owner || owner.uid === 0) return;
  const root = fs.realpathSync(home!);

  /** Whether it is a folder of the user's now. */
  const give = (path: string): boolean => {
    const stats = fs.lstatSync(path);
    const isNew = stats.uid === 0 && (stats.birthtimeMs || stats.ctimeMs) >= startedAt - CLOCK_SLACK_MS;
    if (isNew) fs.lchownSync(path, owner.uid, owner.gid);
    return stats.isDirectory() && (isNew || stats.uid === owner.uid);
  };
  const giveAll = (path: string, depth: number): void => {
    const wasRoots = fs.lstatSync(path).uid === 0;
    if (!give(path) || (depth === 0 && !wasRoots)) return;
    for (const name of fs.readdirSync(path)) orNothing(() => giveAll(join(path, name), Math.max(depth - 1, 0)));
  };

  for (const place of [...OWN_PLACES.map((place) => join(root, place)), ...made]) {
    orNothing(() => {
      const real = fs.realpathSync(place);
      if (real === root || !isInside(real, root)) return;
      const steps = relative(root, dirname(real)).split("/");
      if (steps.every((_, i) => give(join(root, ...steps.slice(0, i + 1))))) giveAll(real, MAX_DEPTH);
    });
  }
}
