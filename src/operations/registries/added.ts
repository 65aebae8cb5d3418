import { existsSync, mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Session } from "../../session/session.ts";
import { addedListFile, folderOf, readAdded, writeAdded, type Added } from "../../sources/registry/added.ts";
import type { Location } from "../../sources/registry/discover.ts";
import { snapshotOf, tidySnapshots } from "../../sources/registry/git/snapshots.ts";
import { describeSource, parseSource, type Source } from "../../sources/registry/git/source.ts";
import { isSealed } from "../../sources/registry/seal.ts";
import { WizError } from "../../support/errors.ts";
import { tryLock } from "../../support/files/lock.ts";
import { didYouMean, nearest } from "../../support/text/near.ts";

const PATIENCE_MS = 10 * 60_000;

type Surroundings = Pick<Session, "inputs" | "reporter">;

function homeOf({ inputs }: Surroundings): string {
  const home = inputs.home();
  if (home) return home;
  throw new WizError("there is no home folder to keep registries in", { code: "no-home", hint: "Set HOME." });
}

function addedIn(home: string): Added[] {
  return existsSync(addedListFile(home)) ? readAdded(home) : [];
}

function placeOf(source: Source): string {
  return "path" in source ? source.path : source.url;
}

function namesOf(registries: Iterable<Added>): string[] {
  return Array.from(registries, ({ name }) => name);
}

async function takeLock({ reporter }: Surroundings, path: string): Promise<() => void> {
  mkdirSync(dirname(path), { recursive: true });
  const deadline = Date.now() + PATIENCE_MS;
  for (let attempt = 0; ; attempt++) {
    const taken = tryLock(path);
    if (typeof taken !== "string") return taken;
    const hint = `If that process has ended, remove ${path}.`;
    if (attempt === 10) reporter.note?.(`Waiting for process ${taken}, which is changing the registries. ${hint}`);
    if (Date.now() > deadline) throw new WizError(`process ${taken} still holds ${path}`, { code: "locked", hint });
    await setTimeout(100);
  }
}

/** Runs a change to the list while no other process makes one. Launches take no lock. */
async function changing<T>(around: Surroundings, change: (home: string, list: Added[]) => T | Promise<T>): Promise<T> {
  const home = homeOf(around);
  const release = await takeLock(around, `${addedListFile(home)}.lock`);
  try {
    return await change(home, addedIn(home));
  } finally {
    release();
  }
}

function named(around: Surroundings, list: readonly Added[], word: string): Added {
  const isAt = (added: Added): boolean => [word, resolve(around.inputs.folder ?? "/", word)].includes(placeOf(added));
  const found = list.find(({ name }) => name === word) ?? list.find(isAt);
  if (found) return found;
  const hint = didYouMean(nearest(word, namesOf(list))) ?? '"wiz registry list" shows the names.';
  throw new WizError(`no added registry is called "${word}"`, { code: "no-registry", hint });
}

/** Also returns whether it was there before. */
export function addRegistry(
  around: Surroundings,
  place: string,
  name?: string,
): Promise<{ added: Added; known: boolean }> {
  const given = parseSource(place, name, around.inputs);
  return changing(around, async (home, list) => {
    const isSame = (other: Added): boolean => placeOf(other) === placeOf(given) && other.format === given.format;
    const source = name === undefined ? { ...given, name: list.find(isSame)?.name ?? given.name } : given;
    const old = list.find((other) => other.name === source.name);
    if (old && !isSame(old)) {
      const hint = `Choose another name with --name, or run: wiz registry remove ${old.name}`;
      throw new WizError(`"${old.name}" already names ${describeSource(old)}`, { code: "name-taken", hint });
    }
    const added = "url" in source ? { ...source, commit: await snapshotOf(home, source, around.reporter) } : source;
    writeAdded(home, old ? list.with(list.indexOf(old), added) : [...list, added]);
    return { added, known: old !== undefined };
  });
}

/** A folder has neither a commit nor an error. */
export interface Synced {
  readonly old: Added;
  readonly commit?: string;
  readonly error?: unknown;
}

/** With no name, it takes all. Returns how many there were. */
export function syncRegistries(
  around: Surroundings,
  words: readonly string[],
  keepDays: number,
  onEach: (synced: Synced) => void,
): Promise<number> {
  return changing(around, async (home, list) => {
    const chosen = words.length > 0 ? new Set(words.map((word) => named(around, list, word))) : [...list];
    for (const old of chosen) {
      try {
        const commit = "url" in old ? await snapshotOf(home, old, around.reporter) : undefined;
        if ("url" in old && commit !== old.commit) {
          const [position, moved] = [list.indexOf(old), { ...old, commit: commit! }];
          writeAdded(home, list.with(position, moved));
          list[position] = moved;
        }
        onEach({ old, commit });
      } catch (error) {
        onEach({ old, error });
      }
    }
    tidySnapshots(home, list, keepDays, words.length > 0 ? namesOf(chosen) : []);
    return list.length;
  });
}

export function removeRegistries(around: Surroundings, words: readonly string[], keepDays: number): Promise<Added[]> {
  return changing(around, (home, list) => {
    const gone = new Set(words.map((word) => named(around, list, word)));
    const kept = list.filter((added) => !gone.has(added));
    writeAdded(home, kept);
    tidySnapshots(home, kept, keepDays, namesOf(gone));
    return [...gone];
  });
}

export interface RegistryRow extends Pick<Location, "role" | "path"> {
  readonly name: string | null;
  readonly source: string;
  readonly commit: string | null;
  readonly state: "missing" | "sealed" | "unsealed";
}

export function listRegistries(session: Session): RegistryRow[] {
  const home = session.inputs.home();
  const byPath = new Map(
    home && !session.options.noLocal ? addedIn(home).map((one) => [folderOf(home, one), one]) : [],
  );
  const locations = session.locations();
  const missing = [...byPath].flatMap(([path, { format }]): Location[] =>
    locations.some((location) => location.path === path) ? [] : [{ path, format, role: "added" }],
  );
  return [...missing, ...locations].map(({ path, format, role }) => {
    const added = byPath.get(path);
    const source = describeSource(added ?? { name: "", format, path });
    const state = !existsSync(path) ? "missing" : isSealed(path) ? "sealed" : "unsealed";
    return {
      name: added?.name ?? null,
      role,
      source,
      commit: added && "commit" in added ? added.commit : null,
      path,
      state,
    };
  });
}
