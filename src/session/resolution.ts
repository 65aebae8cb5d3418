import type { Context } from "../core/environ/compose.ts";
import type { StartOptions } from "../core/environ/start.ts";
import type { Problem } from "../core/explain/conflict.ts";
import type { Package } from "../core/model/package.ts";
import { parseRequest } from "../core/model/request.ts";
import { requestForAlias } from "../core/resolve/alias.ts";
import type { Lock } from "../sources/lock/lock.ts";
import { usageError } from "../support/errors.ts";
import { asTaken } from "./as-taken.ts";
import { findProjectLock, isExplicit, manifestOptionNames, problemOf, type Selection } from "./selection.ts";
import type { Session } from "./session.ts";

/** The packages that a selection comes to, before they are composed. */
export interface Resolution {
  /** In the order in which they are applied. */
  readonly packages: readonly Package[];
  readonly registries: readonly string[];
  /** What was asked for, to name the environment by. */
  readonly requests: readonly string[];
  /** The lock whose versions it has, as far as they fit. */
  readonly lockFile?: string;
  /** That lock, if the resolution is just what it holds. */
  readonly lock?: Lock;
  /** A lock has its own way, since it adds to the start. Call `contextOf`. */
  readonly compose?: (start: StartOptions) => Context;
}

const fromLock = (): Promise<typeof import("./from-lock.ts")> => import("./from-lock.ts");

export async function solved(session: Session, { catalog, requests, options }: Problem): Promise<Resolution> {
  const { packages } = await session.solve(catalog, requests, options);
  return asTaken(session, { packages, registries: catalog.registries, requests: requests.map(({ text }) => text) });
}

export async function resolveSelection(session: Session, selection: Selection): Promise<Resolution> {
  if (selection.lock !== undefined) {
    if (isExplicit(selection) || manifestOptionNames(selection).length > 0) {
      const hint = 'The lock holds every package. A command goes after "--".';
      throw usageError("--lock cannot be combined with requests or manifests", hint);
    }
    return (await fromLock()).resolveLock(session, selection.lock);
  }
  const file = findProjectLock(session, selection);
  if (file !== undefined) return (await fromLock()).resolveProjectLock(session, selection, file);
  return solved(session, await problemOf(session, selection));
}

/** Takes `[namespace::]ALIAS[variant] specifiers`. */
export async function resolveAlias(session: Session, text: string, lockFile?: string): Promise<Resolution> {
  const alias = parseRequest(text);
  if (lockFile !== undefined) return (await fromLock()).resolveLockedAlias(session, alias, lockFile);
  const catalog = await session.catalog();
  return solved(session, { catalog, requests: [requestForAlias(catalog, alias)], options: {} });
}

export function contextOf(
  session: Session,
  resolution: Resolution,
  mode: StartOptions["mode"],
  loading = false,
): Context {
  const start = { ...session.startOptions(mode), occasion: { requests: resolution.requests, loading } };
  return resolution.compose?.(start) ?? session.compose(resolution.packages, resolution.registries, start);
}
