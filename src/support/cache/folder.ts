import fs from "node:fs";
import { dirname, join } from "node:path";
import { reasonOf } from "../errors.ts";
import { writeAtomically } from "../files/atomic.ts";
import { ancestors } from "../files/folders.ts";
import type { Environment } from "../files/inputs.ts";

const MIB = 1024 * 1024;
const NO_PLACE = "neither XDG_CACHE_HOME nor HOME is an absolute path";

/** The parts of the cache, with the most that each may hold. The sh front knows the first and the last by name. */
export const SECTIONS = {
  plans: { folder: "plans-1", files: 512, bytes: 128 * MIB },
  stamps: { folder: "stamps", files: 2048, bytes: 0 },
  indexes: { folder: "indexes", files: 128, bytes: 512 * MIB },
  code: { folder: "code", files: 48, bytes: 48 * MIB },
};

export type Section = keyof typeof SECTIONS;

/** The same rule as in bin/wiz. */
export function cachePath({ XDG_CACHE_HOME, HOME }: Environment): string | undefined {
  const base = XDG_CACHE_HOME?.startsWith("/") ? XDG_CACHE_HOME : HOME && `${HOME}/.cache`;
  return base?.startsWith("/") ? `${base}/wiz` : undefined;
}

function nearestPresent(path: string): string {
  return ancestors(path).find((folder) => fs.existsSync(folder))!;
}

/** sudo may keep HOME. A ~/.cache that root made there would be closed to every program of its user. */
function liesWithAnotherUser(path: string): boolean {
  return process.getuid?.() === 0 && fs.statSync(nearestPresent(path)).uid !== 0;
}

/** Why a folder cannot be the cache, or become it. Throws if it cannot be examined. */
function objection(path: string, stats: fs.Stats | undefined): string | undefined {
  if (!stats) return liesWithAnotherUser(path) ? "it would lie in another user's folder" : undefined;
  const around = fs.statSync(dirname(path)).mode;
  if (stats.uid !== process.getuid?.()) return "it belongs to another user";
  if (stats.mode & 0o022) return "other users can write to it";
  return around & 0o002 && !(around & 0o1000) ? "other users can replace it" : undefined;
}

/** Why nothing would be kept in the cache, if so. It changes nothing. */
export function whyNoCache(environment: Environment): string | undefined {
  const path = cachePath(environment);
  if (!path) return NO_PLACE;
  try {
    const reason = objection(path, fs.statSync(path, { throwIfNoEntry: false }));
    if (!reason) fs.accessSync(nearestPresent(path), fs.constants.W_OK);
    return reason;
  } catch (error) {
    return reasonOf(error);
  }
}

/** The user's private cache. Nothing in it is needed: a failure to read or write it only costs time. */
export class Cache {
  private constructor(readonly path: string) {}

  /** Returns the cache, or the reason why there is none. */
  static open(environment: Environment): Cache | string {
    const path = cachePath(environment);
    if (!path) return NO_PLACE;
    try {
      let stats = fs.statSync(path, { throwIfNoEntry: false });
      if (!stats && !objection(path, stats)) {
        fs.mkdirSync(path, { recursive: true, mode: 0o700 });
        stats = fs.statSync(path);
      }
      const reason = objection(path, stats);
      if (!reason && stats!.mode & 0o7077) fs.chmodSync(path, stats!.mode & 0o700);
      return reason ?? new Cache(path);
    } catch (error) {
      return reasonOf(error);
    }
  }

  file(section: Section, name: string): string {
    return `${this.path}/${SECTIONS[section].folder}/${name}`;
  }

  /** Returns whether it was stored. */
  store(section: Section, name: string, data: string | Uint8Array, time?: number): boolean {
    const size = Buffer.byteLength(data);
    if (size > SECTIONS[section].bytes / 2) return false;
    try {
      this.makeRoom(section, size);
      writeAtomically(this.file(section, name), data, { mode: 0o600, disposable: true, time });
      return true;
    } catch {
      return false;
    }
  }

  /** Most recently used first. */
  entries(section: Section): { path: string; bytes: number; usedAt: number }[] {
    return this.names(section)
      .flatMap((name) => {
        const path = this.file(section, name);
        const stats = fs.statSync(path, { throwIfNoEntry: false });
        return stats ? [{ path, bytes: stats.size, usedAt: Math.max(stats.atimeMs, stats.ctimeMs) }] : [];
      })
      .sort((a, b) => b.usedAt - a.usedAt);
  }

  private names(section: Section): string[] {
    const folder = join(this.path, SECTIONS[section].folder);
    return fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  }

  private makeRoom(section: Section, size: number): void {
    const { files, bytes } = SECTIONS[section];
    // Plans and stamps are many, and each is within its share of the bytes, so their number alone tells.
    if ((section === "plans" || section === "stamps") && this.names(section).length < files) return;
    const entries = this.entries(section);
    if (entries.length < files && entries.reduce((sum, entry) => sum + entry.bytes, size) <= bytes) return;
    let total = size;
    entries.forEach((entry, rank) => {
      total += entry.bytes;
      if (rank >= files * 0.75 || total > bytes * 0.75) fs.rmSync(entry.path, { force: true });
    });
  }
}
