import { readFileSync } from "node:fs";
import { asTaken } from "../../session/as-taken.ts";
import { currentStart, openLock, withScripts } from "../../session/from-lock.ts";
import type { Session } from "../../session/session.ts";
import { VERSION_KEY } from "../../sources/lock/lock.ts";
import { MAX_LOCK_BYTES } from "../../sources/lock/read.ts";
import type { Side } from "./compare.ts";
import { splitRequests } from "./request-list.ts";

/** A script or folder that happens to be called like a package does not hide it. */
function namesLock({ inputs }: Session, word: string): boolean {
  if (/^\.{0,2}\/|\.lock$/.test(word)) return true;
  const path = inputs.absolute(word);
  const stats = inputs.file(path);
  return !!stats?.isFile() && stats.size <= MAX_LOCK_BYTES && readFileSync(path).includes(`"${VERSION_KEY}"`);
}

/** A lock's start lies over the settings, as in a launch. */
export async function sideOf(session: Session, word: string): Promise<Side> {
  const start = currentStart(session);
  if (namesLock(session, word)) {
    const lock = await withScripts(session, openLock(session, session.inputs.absolute(word)));
    const [initial, init] = [
      { ...start.initial, ...lock.start.initial },
      { ...lock.start.init, ...start.init },
    ];
    return { packages: lock.packages, start: { ...start, initial, init }, occasion: { requests: lock.requests } };
  }
  const catalog = await session.catalog();
  const requests = splitRequests(word);
  const { packages } = await session.solve(catalog, requests.map(catalog.request));
  return { packages: asTaken(session, { packages, registries: [] }).packages, start, occasion: { requests } };
}
