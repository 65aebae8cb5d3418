import { dirname } from "node:path";
import type { Context } from "../../core/environ/compose.ts";
import { asReal } from "../../session/as-taken.ts";
import { openLock } from "../../session/from-lock.ts";
import { findProjectLock, isExplicit, projectLockPath } from "../../session/selection.ts";
import type { Session } from "../../session/session.ts";
import { requireNoWarnings } from "../../session/strict.ts";
import { missingLocations, requireSystem } from "../../sources/lock/fit.ts";
import { LOCK_NAME, type Lock } from "../../sources/lock/lock.ts";
import { lockedNames, pinsFor, pinsForUpdate } from "../../sources/lock/pins.ts";
import { lockTextAt } from "../../sources/lock/read.ts";
import { lockText } from "../../sources/lock/write.ts";
import { WizError, usageError } from "../../support/errors.ts";
import { writeAtomically } from "../../support/files/atomic.ts";
import { compare, differs, neutralContext, premiseChanges, type Change, type Difference } from "./compare.ts";
import { lockProblem, solveLock, type LockOptions, type LockProblem } from "./premises.ts";

/** A lock that has been resolved, and is not saved yet. */
export interface NewLock {
  readonly file: string;
  readonly lock: Lock;
  readonly text: string;
  readonly ofProject: boolean;
  readonly earlier: Lock | undefined;
}

function targetOf(session: Session, { selection, output }: LockOptions): string {
  const ofProject = isExplicit(selection) ? undefined : projectLockPath(session);
  return session.inputs.absolute(output ?? ofProject ?? LOCK_NAME);
}

function newLock(session: Session, file: string, lock: Lock, { ofProject }: LockProblem, earlier?: Lock): NewLock {
  const { inputs, reporter } = session;
  const context = neutralContext(lock);
  for (const warning of [...context.warnings, ...missingLocations(context, inputs)]) reporter.warn(warning);
  requireNoWarnings(session);
  const text = ofProject ? lockText(asReal(session, lock, dirname(file)), dirname(file)) : lockText(lock);
  return { file, lock, text, ofProject, earlier };
}

/** Undefined if the file need not change. */
export function saveLock({ inputs, reporter }: Session, made: NewLock): { difference?: Difference } | undefined {
  const { file, lock, text, ofProject, earlier } = made;
  const stats = inputs.file(file);
  if (stats && !stats.isFile()) throw usageError(`${file} is not a file`, 'Name a file, or "-" for standard output.');
  const held = stats && Number(stats.size) > 0 ? lockTextAt(file) : undefined;

  const difference = earlier && compare(neutralContext(earlier), neutralContext(lock));
  // Where a colleague's registries lie is no reason to change a shared lock.
  const same = ofProject && difference && !differs(difference) && premiseChanges(earlier, lock).length === 0;
  if (same || held === text) return undefined;
  writeAtomically(file, text);
  const [was, is] = [earlier ?? lock, lock].map(({ system }) => `${system.platform} ${system.arch}`);
  if (ofProject && was !== is) reporter.warn(`${file} was for ${was}, and now launches only on ${is}`);
  return { difference };
}

/** A lock, and what resolving now would put in its place. */
export async function checkLock(
  session: Session,
  options: LockOptions,
): Promise<{ file: string; sides: [Context, Context]; premises: Change[] }> {
  const file = targetOf(session, options);
  const old = openLock(session, file);
  const now = await solveLock(session, await lockProblem(session, options, file, old));
  const sides: [Context, Context] = [neutralContext(old), neutralContext(now)];
  for (const warning of missingLocations(sides[0], session.inputs)) session.reporter.warn(warning);
  return { file, sides, premises: premiseChanges(old, now) };
}

/** Moves on the packages with these names, or all if there is none. */
export async function updateLock(session: Session, options: LockOptions, words: readonly string[]): Promise<NewLock> {
  const file = targetOf(session, options);
  const old = openLock(session, file);
  requireSystem(old, file, session.system);
  const names = lockedNames(old.packages, words, file);
  const job = await lockProblem(session, options, file, old);
  const { ignoreImplicit } = job.premises;
  const prefer = names.length > 0 ? pinsForUpdate(job.problem, old.packages, names, { ignoreImplicit }) : undefined;
  return newLock(session, file, await solveLock(session, job, prefer), job, old);
}

export async function createLock(session: Session, options: LockOptions): Promise<NewLock> {
  const file = targetOf(session, options);
  const pinned = findProjectLock(session, options.selection);
  const earlier = pinned === undefined ? undefined : openLock(session, pinned);
  const job = await lockProblem(session, options, file);
  if (!job.ofProject && options.output === undefined && file === findProjectLock(session)) {
    const hint = `Write another file with -o FILE, or change the list in ${session.settings.project} and run "wiz lock".`;
    throw new WizError(`${file} is the lock of the project, which asks for something else`, {
      code: "lock-in-use",
      hint,
    });
  }
  const lock = await solveLock(session, job, earlier && pinsFor(earlier.packages, job.problem.catalog));
  return newLock(session, file, lock, job, earlier);
}
