import { existsSync, mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { WizError } from "../errors.ts";
import { tryLock } from "../files/lock.ts";
import { addedListFile, folderOf, readAdded, snapshotStore, writeAdded, type Added } from "../registry/added.ts";
import { snapshotOf, tidySnapshots } from "../registry/git/snapshots.ts";
import { describeSource, parseSource, type Source } from "../registry/git/source.ts";
import { isSealed } from "../registry/seal.ts";
import { didYouMean, nearest } from "../text/near.ts";
import type { Call } from "./call.ts";
import { printJson } from "./output.ts";
import { printTable } from "./table.ts";

const PATIENCE_MS = 10 * 60_000;

function homeOf({ inputs }: Call): string {
  const home = inputs.home();
  if (home) return home;
  throw new WizError("there is no home folder to keep registries in", { code: "no-home", hint: "Set HOME." });
}

function addedIn(home: string): Added[] {
  return existsSync(addedListFile(home)) ? readAdded(home) : [];
}

function short(commit: string): string {
  return commit.slice(0, 12);
}

function placeOf(source: Source): string {
  return "path" in source ? source.path : source.url;
}

function namesOf(registries: Iterable<Added>): string[] {
  return Array.from(registries, ({ name }) => name);
}

async function takeLock({ reporter }: Call, path: string): Promise<() => void> {
  mkdirSync(dirname(path), { recursive: true });
  const deadline = Date.now() + PATIENCE_MS;
  for (let attempt = 0; ; attempt++) {
    const taken = tryLock(path);
    if (typeof taken !== "string") return taken;
    const hint = `If that process has ended, remove ${path}.`;
    if (attempt === 10) reporter.note(`Waiting for process ${taken}, which is changing the registries. ${hint}`);
    if (Date.now() > deadline) throw new WizError(`process ${taken} still holds ${path}`, { code: "locked", hint });
    await setTimeout(100);
  }
}

/** Runs a change to the list while no other process makes one. Launches take no lock. */
async function changing<T>(call: Call, change: (home: string, list: Added[]) => T | Promise<T>): Promise<T> {
  const home = homeOf(call);
  const release = await takeLock(call, `${addedListFile(home)}.lock`);
  try {
    return await change(home, addedIn(home));
  } finally {
    release();
  }
}

function named(call: Call, list: readonly Added[], word: string): Added {
  const isAt = (added: Added): boolean => [word, resolve(call.inputs.folder ?? "/", word)].includes(placeOf(added));
  const found = list.find(({ name }) => name === word) ?? list.find(isAt);
  if (found) return found;
  const hint = didYouMean(nearest(word, namesOf(list))) ?? '"wiz registry list" shows the names.';
  throw new WizError(`no added registry is called "${word}"`, { code: "no-registry", hint });
}

export function add(call: Call): Promise<number> {
  const given = parseSource(call.words[0]!, call.text("name"), call.inputs);
  return changing(call, async (home, list) => {
    const isSame = (other: Added): boolean => placeOf(other) === placeOf(given) && other.format === given.format;
    const source = call.given("name") ? given : { ...given, name: list.find(isSame)?.name ?? given.name };
    const old = list.find(({ name }) => name === source.name);
    if (old && !isSame(old)) {
      const hint = `Choose another name with --name, or run: wiz registry remove ${old.name}`;
      throw new WizError(`"${old.name}" already names ${describeSource(old)}`, { code: "name-taken", hint });
    }
    const added = "url" in source ? { ...source, commit: await snapshotOf(home, source, call.reporter) } : source;
    writeAdded(home, old ? list.with(list.indexOf(old), added) : [...list, added]);
    const at = "commit" in added ? ` at ${short(added.commit)}` : "";
    call.reporter.note(`${old ? `"${added.name}" is` : `Added "${added.name}":`} ${describeSource(added)}${at}.`);
    if (call.flag("no-local")) call.reporter.warn("added registries are omitted while command.no_local is set");
    return 0;
  });
}

export function sync(call: Call, keepDays: number): Promise<number> {
  return changing(call, async (home, list) => {
    const chosen = call.words.length > 0 ? new Set(call.words.map((word) => named(call, list, word))) : [...list];
    let status = 0;
    if (list.length === 0) call.reporter.note('No registry has been added. See "wiz registry add --help".');
    for (const old of chosen) {
      if ("path" in old) {
        call.reporter.note(`${old.name} is a folder, which is read where it is.`);
        continue;
      }
      try {
        const commit = await snapshotOf(home, old, call.reporter);
        if (commit !== old.commit) {
          const position = list.indexOf(old);
          writeAdded(home, list.with(position, { ...old, commit }));
          list[position] = { ...old, commit };
        }
        const change = commit === old.commit ? "is up to date at" : `moved from ${short(old.commit)} to`;
        call.reporter.note(`${old.name} ${change} ${short(commit)}.`);
      } catch (error) {
        status = call.reporter.fail(error);
        call.reporter.note(`${old.name} stays at ${short(old.commit)}.`);
      }
    }
    tidySnapshots(home, list, keepDays, call.words.length > 0 ? namesOf(chosen) : []);
    return status;
  });
}

export function remove(call: Call, keepDays: number): Promise<number> {
  return changing(call, (home, list) => {
    const gone = new Set(call.words.map((word) => named(call, list, word)));
    const kept = list.filter((added) => !gone.has(added));
    writeAdded(home, kept);
    tidySnapshots(home, kept, keepDays, namesOf(gone));
    for (const added of gone) {
      const snapshots = `Its snapshots stay in ${snapshotStore(home)} for ${keepDays} days, for running jobs.`;
      const files = "path" in added ? `${added.path} is untouched.` : keepDays > 0 ? snapshots : "";
      call.reporter.note(`Removed "${added.name}". ${files}`.trim());
    }
    return 0;
  });
}

export async function list(call: Call): Promise<number> {
  const home = call.inputs.home();
  const byPath = new Map(home && !call.flag("no-local") ? addedIn(home).map((one) => [folderOf(home, one), one]) : []);
  const locations = call.session.locations();
  const missing = [...byPath].filter(([path]) => !locations.some((location) => location.path === path));
  const rows = [...missing.map(([path, { format }]) => ({ path, format, role: "added" })), ...locations].map(
    ({ path, format, role }) => {
      const added = byPath.get(path);
      return {
        name: added?.name ?? null,
        role,
        source: describeSource(added ?? { name: "", format, path }),
        commit: added && "commit" in added ? added.commit : null,
        path,
        state: !existsSync(path) ? "missing" : isSealed(path) ? "sealed" : "unsealed",
      };
    },
  );
  if (call.flag("json")) printJson(rows);
  else {
    await printTable(
      ["Name", "Role", "State", "Commit", "Source"].map((title) => ({ title })),
      rows.map(({ name, role, state, commit, source }) => [name ?? "-", role, state, short(commit ?? "-"), source]),
    );
  }
  return 0;
}
