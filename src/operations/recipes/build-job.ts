import fs from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import type { RecipeTree } from "../../sources/formats/homelinux/tree.ts";
import { WizError, reasonOf } from "../../support/errors.ts";
import { ancestors } from "../../support/files/folders.ts";
import { tryLock } from "../../support/files/lock.ts";
import type { Surroundings } from "../../support/programs/run.ts";
import type { Reporter } from "../../support/reporter.ts";
import type { Job } from "./plan/plan.ts";
import { preparePrefix } from "./steps/paths.ts";
import { StepFailure, runSteps } from "./steps/run-steps.ts";
import { refuseForeignDefinitions } from "./store/definitions.ts";
import { closeLog, lastLines, openLog } from "./store/log.ts";
import { identityOf, publish, recipeDigest, republish } from "./store/publish.ts";
import { selectorOf } from "./store/remove.ts";
import { removeFolder, type BuildRecord, type Store } from "./store/store.ts";

const LOCK_POLL_MS = 200;

export interface Workshop extends Surroundings {
  readonly tree: RecipeTree;
  readonly store: Store;
  readonly registry: string;
  readonly reporter: Reporter;
  /** How many compilers run at once. */
  readonly jobs: number;
  /** Leaves the source of a failed build in place. */
  readonly keepWork: boolean;
  onStep(job: Job, step: string, detail?: string): void;
}

/** Throws now what would otherwise go wrong only after a long build. */
export function refuseBadPlaces(jobs: readonly Job[], { store, registry }: Workshop): void {
  const odd = /[^\p{L}\p{M}\p{N}_@+./-]/u.exec(store.root)?.[0];
  if (odd) {
    const hint = "Makefiles do not quote paths. Choose another folder with --prefix.";
    throw new WizError(`cannot build in ${store.root}, whose path holds "${odd}"`, { code: "usage", hint });
  }
  for (const folder of [store.root, registry]) {
    try {
      // Nothing is made yet, since even an empty registry would put the bundled examples out of use.
      const nearest = ancestors(folder).find((path) => fs.existsSync(path))!;
      fs.accessSync(`${nearest}/`, fs.constants.W_OK);
    } catch (error) {
      const hint = `Choose another folder with ${folder === registry ? "--output" : "--prefix"}.`;
      throw new WizError(`cannot write in ${folder}: ${reasonOf(error)}`, { code: "unwritable-file", hint });
    }
  }
  const records = store.records();
  for (const job of jobs) refuseForeignDefinitions(store, registry, identityOf(job, records));
}

function failureOf(error: unknown, job: Job, step: string, { store, keepWork }: Workshop): unknown {
  const head = `${job.name} ${job.version} failed in the step "${step}"`;
  const log = store.log(job.id);
  if (error instanceof WizError) return new WizError(`${head}: ${error.message}`, error);
  if (!(error instanceof StepFailure)) return error;
  const source = keepWork ? `The source is in ${store.work(job.id)}` : "--keep-work keeps the source.";
  const hint = `The whole log is ${log}\n${source}`;
  return new WizError(`${head}, with ${error.message}:\n${lastLines(log)}`, { code: "build-failed", hint });
}

/** The prefix is filled where it stays, since programs remember their paths. No definition leads there until it is whole. */
async function fill(job: Job, workshop: Workshop): Promise<BuildRecord> {
  const { store, tree, registry } = workshop;
  const work = store.work(job.id);
  for (const folder of [work, store.prefix(job.id)]) removeFolder(folder);
  store.exclusively(() => preparePrefix(store.prefix(job.id)));
  const log = openLog(store.log(job.id));
  let step = "start";
  const onStep = (name: string, detail?: string): void => workshop.onStep(job, (step = name), detail);
  let record: BuildRecord | undefined;
  try {
    const module = await runSteps(job, "main", { ...workshop, work, log, onStep }).catch((error: unknown) => {
      throw workshop.signal.aborted ? workshop.signal.reason : failureOf(error, job, step, workshop);
    });
    return (record = publish(store, tree, registry, job, module));
  } finally {
    closeLog(store.log(job.id), log);
    if (!record) store.removePrefix(job.id);
    if (record || !workshop.keepWork) removeFolder(work);
  }
}

async function waitForLock(job: Job, workshop: Workshop): Promise<() => void> {
  const path = workshop.store.lock(job.id);
  for (let tries = 0; ; tries++) {
    const release = tryLock(path);
    if (typeof release !== "string") return release;
    if (tries === 0)
      workshop.reporter.note?.(`Waiting for process ${release}, which builds ${job.name} and holds ${path}`);
    await delay(LOCK_POLL_MS);
    workshop.signal.throwIfAborted();
  }
}

/** Builds a job whose dependencies are built, unless it is built already. */
export async function build(job: Job, workshop: Workshop): Promise<{ record: BuildRecord; fresh: boolean }> {
  const { store, registry, reporter } = workshop;
  const release = await waitForLock(job, workshop);
  try {
    if (!store.isBuilt(job.id)) return { record: await fill(job, workshop), fresh: true };
    const record = republish(store, registry, job);
    if (record.recipeDigest !== recipeDigest(job)) {
      const remove = `wiz build --remove "${selectorOf(record)}"`;
      reporter.warn(`the recipe of ${job.name} has changed since it was built. To build it anew, first run: ${remove}`);
    }
    return { record, fresh: false };
  } finally {
    release();
  }
}
