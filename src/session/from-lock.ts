import { dirname } from "node:path";
import { scriptOf } from "../core/environ/script.ts";
import type { Problem } from "../core/explain/conflict.ts";
import type { Source } from "../core/model/definition.ts";
import type { Package } from "../core/model/package.ts";
import { admitsVersion, type Request } from "../core/model/request.ts";
import { missingLocations, requireSystem } from "../sources/lock/fit.ts";
import type { Lock, LockedSelection, LockedStart } from "../sources/lock/lock.ts";
import { pinsFor } from "../sources/lock/pins.ts";
import { readLock } from "../sources/lock/read.ts";
import { exampleRegistries } from "../sources/registry/discover.ts";
import { WizError } from "../support/errors.ts";
import { isInside } from "../support/files/folders.ts";
import { didYouMean, listed, nearest } from "../support/text/near.ts";
import { asTaken } from "./as-taken.ts";
import { asksTheSame, lockedSelection } from "./locked-selection.ts";
import { solved, type Resolution } from "./resolution.ts";
import { manifestOptionNames, problemOf, type Selection } from "./selection.ts";
import type { Session } from "./session.ts";

export function projectSelection(session: Session): Promise<LockedSelection> {
  const requests = session.settings.list("use") ?? [];
  return lockedSelection(requests, session.settings.paths("manifests") ?? [], session.inputs);
}

/** What the settings and `--init` give now. */
export function currentStart(session: Session): LockedStart {
  const { initial = {}, passthrough = [], overrides = {} } = session.startOptions("pure");
  return { initial, passthrough, init: overrides };
}

/** Takes an absolute path. The paths that the lock holds relative to itself follow the user's way to it. */
export function openLock(session: Session, file: string): Lock {
  const lock = readLock(file, session.inputs);
  const examples = exampleRegistries();
  if (!lock.registries.some((path) => examples.includes(path))) session.keepExamplesOut();
  return asTaken(session, lock, dirname(file));
}

/** A lock that was found, and not named, is the project's word for which code to run. */
async function mayRunFrom(session: Session, { registry, file }: Source, isFound: boolean): Promise<boolean> {
  if (!isFound) return true;
  const isRead = isInside(file, registry) && (await session.registries()).some(({ path }) => path === registry);
  return isRead ? session.mayRun(registry) : ((await session.isAllowed?.(session)) ?? false);
}

/** The lock with the scripts of its packages, which their formats read from their files. */
export async function withScripts(session: Session, lock: Lock, isFound = false): Promise<Lock> {
  if (!lock.packages.some(scriptOf)) return lock;
  const { registryFormat } = await import("../sources/formats/registry.ts");
  const packages: Package[] = [];
  for (const one of lock.packages) {
    const format = scriptOf(one)?.format;
    const revive = format === undefined ? undefined : (await registryFormat(format)).revive;
    packages.push(revive?.(one, session, await mayRunFrom(session, one.definition.source, isFound)) ?? one);
  }
  return { ...lock, packages };
}

function toResolution(session: Session, lock: Lock, file: string): Resolution {
  requireSystem(lock, file, session.system);
  const { packages, registries, requests, start: locked } = lock;
  return {
    packages,
    registries,
    lockFile: file,
    lock,
    requests: requests.length > 0 ? requests : packages.slice(-1).map(({ name }) => name),
    compose(start) {
      const context = session.compose(packages, registries, {
        ...start,
        occasion: {
          requests,
          ...start.occasion,
          ignoreImplicit: lock.ignoreImplicit || session.options.ignoreImplicit,
        },
        initial: { ...start.initial, ...locked.initial },
        passthrough: [...(start.passthrough ?? []), ...locked.passthrough],
        overrides: { ...locked.init, ...start.overrides },
      });
      for (const warning of missingLocations(context, session.inputs)) session.reporter.warn(warning);
      return context;
    },
  };
}

export async function resolveLock(session: Session, file: string): Promise<Resolution> {
  return toResolution(session, await withScripts(session, openLock(session, file)), file);
}

/** A lock that no longer answers the project's list, or that gets other options, still gives what versions it can. */
export async function resolveProjectLock(session: Session, selection: Selection, file: string): Promise<Resolution> {
  const lock = openLock(session, file);
  if (!asksTheSame(lock, await projectSelection(session))) {
    session.reporter.warn(`${file} is out of date: the project now asks for something else. Run: wiz lock`);
  } else if (manifestOptionNames(selection).length === 0)
    return toResolution(session, await withScripts(session, lock, true), file);
  return solveNear(session, selection, lock, file);
}

/** For requests that go beyond a lock. Its packages stay as they are, unless the requests or the registries forbid. */
export async function extendLock(session: Session, selection: Selection, file: string): Promise<Resolution> {
  const lock = openLock(session, file);
  const resolution = await solveNear(session, selection, lock, file);
  const { packages, registries } = resolution;
  const lockedIds = new Map(lock.packages.map(({ name, id }) => [name, id]));
  for (const { name, id } of packages) {
    const locked = lockedIds.get(name) ?? id;
    if (locked !== id) session.reporter.warn(`${id} takes the place of ${locked}, which ${file} holds`);
  }
  return { ...resolution, compose: toResolution(session, { ...lock, packages, registries }, file).compose };
}

export function preferring(problem: Problem, lock: Lock | undefined): Problem {
  return { ...problem, options: { ...problem.options, prefer: lock && pinsFor(lock.packages, problem.catalog) } };
}

async function solveNear(session: Session, selection: Selection, lock: Lock, file: string): Promise<Resolution> {
  return { ...(await solved(session, preferring(await problemOf(session, selection), lock))), lockFile: file };
}

/** The lock leaves no choice, so a namespace, variant or specifier can only be checked. */
export async function resolveLockedAlias(session: Session, alias: Request, file: string): Promise<Resolution> {
  const resolution = await resolveLock(session, file);
  const { packages } = resolution;
  const aliasesOf = packages.map(({ definition, variant }) =>
    Object.keys({ ...definition.command, ...variant?.command }),
  );
  const owner = packages.findLast((_, i) => aliasesOf[i]!.includes(alias.identifier));
  if (!owner) {
    const known = [...new Set(aliasesOf.flat())];
    const all = known.length > 0 && known.length <= 8 ? `Its aliases are ${listed(known)}. ` : "";
    const hint = didYouMean(nearest(alias.identifier, known)) ?? `${all}"wiz use --lock" runs any command.`;
    throw new WizError(`no package in ${file} defines the alias "${alias.identifier}"`, {
      code: "unknown-alias",
      hint,
    });
  }
  const { definition, variant } = owner;
  const fits =
    (alias.namespace ?? definition.namespace) === definition.namespace &&
    (alias.variant ?? variant?.identifier) === variant?.identifier &&
    admitsVersion(alias, definition.version);
  if (fits) return resolution;
  const message = `in ${file}, "${alias.identifier}" is an alias of ${owner.id}, which does not match "${alias.text}"`;
  throw new WizError(message, { code: "not-locked", hint: "Give the alias alone, or make another lock." });
}
