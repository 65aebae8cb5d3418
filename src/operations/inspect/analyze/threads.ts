import { availableParallelism } from "node:os";
import type { Catalog } from "../../../core/model/catalog.ts";
import type { Definition } from "../../../core/model/definition.ts";
import type { System } from "../../../core/model/system.ts";
import type { Snapshot } from "../../../sources/registry/snapshot.ts";
import { reasonOf } from "../../../support/errors.ts";
import { installedPath } from "../../../support/installation.ts";
import type { Reporter } from "../../../support/reporter.ts";
import { Examiner, type ExaminerOptions, type Verdict } from "./examiner.ts";
import { FindingPool } from "./finding.ts";

/** With less work than this, a thread costs more to start and warm up than it saves. */
const TASKS_PER_THREAD = 500;

/** Nearly all that a search allocates dies with it, and is then free to collect if the young generation can hold it. */
const YOUNG_GENERATION_MB = 96;

/** A definition, by its name and its position on that shelf. */
export type Task = readonly [name: string, position: number];

export function definitionOf(catalog: Catalog, [name, position]: Task): Definition {
  return catalog.shelf(name)!.definition(position);
}

export interface WorkerSetup {
  readonly snapshots: readonly Snapshot[];
  readonly system: System | undefined;
  readonly options: ExaminerOptions;
  readonly tasks: readonly Task[];
  /** Shared: the first task that no thread has taken. */
  readonly next: Int32Array;
}

/** What a thread sends after each batch. */
export interface Batch {
  readonly first: number;
  readonly verdicts: readonly Verdict[];
  readonly consulted: ReadonlySet<string>;
}

function shared(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return copy;
}

async function inThreads(count: number, setup: WorkerSetup, receive: (batch: Batch) => void): Promise<void> {
  const { Worker } = await import("node:worker_threads");
  const snapshots = setup.snapshots.map(({ path, indexes }) => ({ path, indexes: indexes.map(shared) }));
  const options = {
    workerData: { ...setup, snapshots },
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
  };
  const run = (): Promise<unknown> =>
    new Promise((resolve, reject) => {
      const worker = new Worker(installedPath("dist", "analyze-worker.js"), options);
      worker.on("message", receive).on("error", reject).on("exit", resolve);
    });
  const failed = (await Promise.allSettled(Array.from({ length: count }, run))).find((r) => r.status === "rejected");
  if (failed) throw failed.reason;
}

/** Gives a verdict for each task, and the caller's variables that they rest on. Without snapshots it uses one thread. */
export async function examineAll(
  catalog: Catalog,
  snapshots: readonly Snapshot[] | undefined,
  tasks: readonly Task[],
  options: ExaminerOptions,
  reporter: Reporter,
): Promise<{ verdicts: Verdict[]; consulted: Set<string> }> {
  const verdicts = new Array<Verdict>(tasks.length);
  const consulted = new Set<string>();
  const pool = new FindingPool();
  let done = 0;
  const receive = (batch: Batch): void => {
    batch.verdicts.forEach(
      (verdict, i) => (verdicts[batch.first + i] = { ...verdict, findings: pool.share(verdict.findings) }),
    );
    for (const name of batch.consulted) consulted.add(name);
    reporter.progress?.(`Resolving ${tasks[batch.first]![0]}`, (done += batch.verdicts.length), tasks.length);
  };

  const threads = Math.min(availableParallelism(), Math.floor(tasks.length / TASKS_PER_THREAD));
  if (snapshots && threads > 0) {
    const setup = { snapshots, system: catalog.system, options, tasks, next: new Int32Array(new SharedArrayBuffer(4)) };
    // Whatever a failed thread leaves is done here, where an error in the registry can be told properly.
    await inThreads(threads, setup, receive).catch((error) => reporter.info?.(`a thread failed: ${reasonOf(error)}`));
  }
  reporter.debug?.(`definitions to examine: ${tasks.length}, of which other threads took ${done}`);
  const examiner = new Examiner(catalog, options);
  // In another format, a search may bring candidates to light and so move the others.
  const left = tasks.flatMap((task, first) =>
    verdicts[first] ? [] : { first, definition: definitionOf(catalog, task) },
  );
  for (const { first, definition } of left) {
    receive({ first, verdicts: [examiner.examine(definition)], consulted: examiner.consulted });
  }
  return { verdicts, consulted };
}
