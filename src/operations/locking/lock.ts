import { dirname } from "node:path";
import { WizError, usageError } from "../errors.ts";
import { writeAtomically } from "../files/atomic.ts";
import { compare, differs, neutralContext, premiseChanges } from "../lock/compare.ts";
import { missingLocations, requireSystem } from "../lock/fit.ts";
import { LOCK_NAME, type Lock } from "../lock/lock.ts";
import { lockedNames, pinsFor, pinsForUpdate } from "../lock/pins.ts";
import { lockTextAt, readLock } from "../lock/read.ts";
import { lockText } from "../lock/write.ts";
import { posixQuoteIfNeeded } from "../shell/posix.ts";
import { counted } from "../text/counted.ts";
import type { Call } from "./call.ts";
import { differenceText, packagesText } from "./difference-view.ts";
import { namesPackages, jobFor, resolveLock, type Job } from "./lock-job.ts";
import { STDERR, STDOUT, write } from "./output.ts";
import { findProjectLock, projectLockPath } from "./selection.ts";

function targetOf(call: Call, explicit: boolean): string {
  const ofProject = explicit ? undefined : projectLockPath(call);
  return call.inputs.absolute(call.text("output") ?? ofProject ?? LOCK_NAME);
}

function save(call: Call, file: string, lock: Lock, { ofProject }: Job, earlier?: Lock): number {
  const { inputs, reporter } = call;
  const context = neutralContext(lock);
  for (const warning of [...context.warnings, ...missingLocations(context, inputs)]) reporter.warn(warning);
  const text = lockText(lock, ofProject ? dirname(file) : undefined);
  if (call.text("output") === "-") {
    write(STDOUT, text);
    return 0;
  }
  const stats = inputs.file(file);
  if (stats && !stats.isFile()) throw usageError(`${file} is not a file`, 'Name a file, or "-" for standard output.');
  const held = stats && Number(stats.size) > 0 ? lockTextAt(file) : undefined;

  const difference = earlier && compare(neutralContext(earlier), context);
  // Where a colleague's registries lie is no reason to change a shared lock.
  const same = ofProject && difference && !differs(difference) && premiseChanges(earlier, lock).length === 0;
  if (same || held === text) {
    reporter.note(`${file} is unchanged.`);
    return 0;
  }
  writeAtomically(file, text);
  const [was, is] = [earlier ?? lock, lock].map(({ system }) => `${system.platform} ${system.arch}`);
  if (ofProject && was !== is) reporter.warn(`${file} was for ${was}, and now launches only on ${is}`);
  if (difference && reporter.shows("warning")) write(STDERR, packagesText(difference, STDERR));
  reporter.note(`Locked ${counted(lock.packages.length, "package")} in ${file}.`);
  return 0;
}

function refuseStream(call: Call): void {
  if (call.text("output") === "-") throw usageError("--check and --update need a file", "Name it with -o FILE.");
}

export async function check(call: Call): Promise<number> {
  refuseStream(call);
  const file = targetOf(call, namesPackages(call, call.words));
  const old = readLock(file, call.inputs);
  const now = await resolveLock(call, await jobFor(call, file, call.words, old));
  const sides = [neutralContext(old), neutralContext(now)] as const;
  const text = differenceText(compare(...sides), sides, premiseChanges(old, now));
  for (const warning of missingLocations(sides[0], call.inputs)) call.reporter.warn(warning);
  call.reporter.endProgress();
  write(STDOUT, text);
  const where = call.given("output") ? ` -o ${posixQuoteIfNeeded(call.text("output")!)}` : "";
  const next = namesPackages(call, call.words) ? "" : ` To do so, run: wiz lock --update${where}`;
  const stale = `Resolving now would change ${file}.${next}`;
  call.reporter.note(text ? stale : `${file} is current.`);
  return text ? 1 : 0;
}

export async function update(call: Call): Promise<number> {
  refuseStream(call);
  const file = targetOf(call, namesPackages(call, []));
  const old = readLock(file, call.inputs);
  requireSystem(old, file, call.session.system);
  const names = lockedNames(old.packages, call.words, file);
  const job = await jobFor(call, file, [], old);
  const options = { ignoreImplicit: job.premises.ignoreImplicit };
  const prefer = names.length > 0 ? pinsForUpdate(job.want, old.packages, names, options) : undefined;
  return save(call, file, await resolveLock(call, job, prefer), job, old);
}

export async function create(call: Call): Promise<number> {
  const explicit = namesPackages(call, call.words);
  const file = targetOf(call, explicit);
  const job = await jobFor(call, file, call.words);
  if (!job.ofProject && !call.given("output") && file === findProjectLock(call)) {
    const hint = `Write another file with -o FILE, or change the list in ${call.settings.project} and run "wiz lock".`;
    throw new WizError(`${file} is the lock of the project, which asks for something else`, {
      code: "lock-in-use",
      hint,
    });
  }
  const pinned = explicit ? undefined : findProjectLock(call);
  const earlier = pinned === undefined ? undefined : readLock(pinned, call.inputs);
  const lock = await resolveLock(call, job, earlier && pinsFor(earlier.packages, job.want.catalog));
  return save(call, file, lock, job, earlier);
}
