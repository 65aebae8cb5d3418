// One of the threads of `wiz analyze`. It takes batches of definitions until none is left.
import { parentPort, workerData } from "node:worker_threads";
import { Catalog } from "../../../core/model/catalog.ts";
import { registryIn } from "../../../sources/registry/snapshot.ts";
import { Examiner } from "./examiner.ts";
import { definitionOf, type Batch, type WorkerSetup } from "./threads.ts";

const BATCH = 64;

const { snapshots, system, options, tasks, next } = workerData as WorkerSetup;
const layers = snapshots.map((snapshot) => registryIn(snapshot).layer);
const catalog = new Catalog(layers, system);
const examiner = new Examiner(catalog, options);
for (let first; (first = Atomics.add(next, 0, BATCH)) < tasks.length;) {
  const verdicts = tasks.slice(first, first + BATCH).map((task) => examiner.examine(definitionOf(catalog, task)));
  parentPort!.postMessage({ first, verdicts, consulted: examiner.consulted } satisfies Batch);
}
