import type { Problem } from "../../core/explain/conflict.ts";
import { asTaken } from "../../session/as-taken.ts";
import { currentStart, projectSelection } from "../../session/from-lock.ts";
import { asksTheSame, lockedSelection, placesOf } from "../../session/locked-selection.ts";
import { isExplicit, problemOf, projectLockPath, type Selection } from "../../session/selection.ts";
import type { Session } from "../../session/session.ts";
import { NO_START, type Lock, type LockedStart } from "../../sources/lock/lock.ts";
import type { Pins } from "../../sources/lock/pins.ts";

/** What one run of `wiz lock` is to resolve. */
export interface LockProblem {
  readonly premises: Omit<Lock, "registries" | "packages">;
  readonly problem: Problem;
  /** It is the project's own lock, which is shared through version control. */
  readonly ofProject: boolean;
}

export interface LockOptions {
  readonly selection: Selection;
  /** The default is the project's lock, or else wiz.lock in the working folder. */
  readonly output: string | undefined;
  /** The session's `init` is the user's own choice, and not that of the settings. */
  readonly ownInit: boolean;
}

/** A project's lock takes nothing from the settings, which differ between those who share it. */
function startFor(session: Session, { ownInit }: LockOptions, ofProject: boolean, revised?: Lock): LockedStart {
  const start = currentStart(session);
  const init = { ...revised?.start.init, ...(ofProject && !ownInit ? {} : start.init) };
  return { ...(ofProject ? NO_START : start), init };
}

/** `revised` is the lock that is checked or updated. What it was made from carries over. */
export async function lockProblem(
  session: Session,
  options: LockOptions,
  file: string,
  revised?: Lock,
): Promise<LockProblem> {
  const atProject = file === projectLockPath(session);
  const manifestOptions = { ...revised?.manifestOptions, ...options.selection.manifestOptions };
  let selection: Selection = { ...options.selection, manifestOptions };
  const repeated = isExplicit(selection) || atProject ? undefined : revised;
  if (repeated) selection = { ...selection, requests: repeated.requests };
  if (repeated?.manifests.length) selection = { ...selection, manifests: placesOf(repeated) };
  const problem = await problemOf(session, selection);

  const places = selection.manifests ?? (repeated ? undefined : selection.defaults?.manifests) ?? [];
  const own =
    (isExplicit(selection) || repeated) && (await lockedSelection(selection.requests, places, session.inputs));
  const ofProject = atProject && (!own || asksTheSame(own, await projectSelection(session)));
  const premises = {
    ...(own || (await projectSelection(session))),
    manifestOptions,
    ignoreImplicit: Boolean(session.options.ignoreImplicit || revised?.ignoreImplicit),
    system: session.system,
    start: startFor(session, options, ofProject, revised),
  };
  return { premises, problem, ofProject };
}

export async function solveLock(session: Session, { premises, problem }: LockProblem, prefer?: Pins): Promise<Lock> {
  const { catalog, requests } = problem;
  const { packages } = await session.solve(catalog, requests, { ignoreImplicit: premises.ignoreImplicit, prefer });
  return asTaken(session, { ...premises, registries: catalog.registries, packages });
}
