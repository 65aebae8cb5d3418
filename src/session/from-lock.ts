import { WizError } from "../errors.ts";
import { asksTheSame, toAsked } from "../lock/asked.ts";
import { missingLocations, requireSystem } from "../lock/fit.ts";
import type { Asked, Lock, LockedStart } from "../lock/lock.ts";
import { pinsFor } from "../lock/pins.ts";
import { readLock } from "../lock/read.ts";
import { admitsVersion, type Request } from "../model/request.ts";
import { didYouMean, listed, nearest } from "../text/near.ts";
import type { Call } from "./call.ts";
import type { Selection } from "./selection.ts";
import { projectRequests, wanted } from "./wanted.ts";

export function projectAsked(call: Call): Promise<Asked> {
  const requests = projectRequests(call)?.map(({ text }) => text) ?? [];
  return toAsked(requests, call.settings.paths("manifests") ?? [], call.inputs);
}

/** What the settings and `--init` give now. */
export function currentStart({ session }: Call): LockedStart {
  const { initial = {}, passthrough = [], overrides = {} } = session.startOptions("pure");
  return { initial, passthrough, init: overrides };
}

function toSelection({ session, inputs, reporter }: Call, lock: Lock, file: string): Selection {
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
        initial: { ...start.initial, ...locked.initial },
        passthrough: [...(start.passthrough ?? []), ...locked.passthrough],
        overrides: { ...locked.init, ...start.overrides },
      });
      for (const warning of missingLocations(context, inputs)) reporter.warn(warning);
      return context;
    },
  };
}

export function selectLock(call: Call, file: string): Selection {
  return toSelection(call, readLock(file, call.inputs), file);
}

/** A lock that no longer answers the project's list still gives what versions it can. */
export async function selectProjectLock(call: Call, file: string): Promise<Selection> {
  const lock = readLock(file, call.inputs);
  if (asksTheSame(lock, await projectAsked(call))) return toSelection(call, lock, file);
  call.reporter.warn(`${file} is out of date: the project now asks for something else. Run: wiz lock`);
  return solveNear(call, [], lock, file);
}

/** For requests that go beyond a lock. Its packages stay as they are, unless the requests or the registries forbid. */
export async function extendLock(call: Call, file: string): Promise<Selection> {
  const lock = readLock(file, call.inputs);
  const selection = await solveNear(call, call.words, lock, file);
  const { packages, registries } = selection;
  const lockedIds = new Map(lock.packages.map(({ name, id }) => [name, id]));
  for (const { name, id } of packages) {
    const locked = lockedIds.get(name) ?? id;
    if (locked !== id) call.reporter.warn(`${id} takes the place of ${locked}, which ${file} holds`);
  }
  return { ...selection, compose: toSelection(call, { ...lock, packages, registries }, file).compose };
}

async function solveNear(call: Call, words: readonly string[], lock: Lock, file: string): Promise<Selection> {
  const { catalog, requests } = await wanted(call, words);
  const { packages } = await call.session.solve(catalog, requests, { prefer: pinsFor(lock.packages, catalog) });
  return { packages, registries: catalog.registries, requests: requests.map(({ text }) => text), lockFile: file };
}

/** The lock leaves no choice, so a namespace, variant or specifier can only be checked. */
export function requireAlias({ packages }: Selection, alias: Request, file: string): void {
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
  if (fits) return;
  const message = `in ${file}, "${alias.identifier}" is an alias of ${owner.id}, which does not match "${alias.text}"`;
  throw new WizError(message, { code: "not-locked", hint: "Give the alias alone, or make another lock." });
}
