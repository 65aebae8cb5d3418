import { Worker } from "node:worker_threads";
import { installedPath } from "../support/installation.ts";
import {
  ANY_QUESTION,
  URGENT_QUESTION,
  type Answer,
  type PendingQuestion,
  type Question,
  type WorkerSetup,
} from "./state/protocol.ts";

/** The screen's end of the worker thread. */
export class SolverThread {
  /** Rejects if the thread fails. */
  readonly failure: Promise<never>;
  private readonly latest = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
  private readonly worker: Worker;
  private readonly early: Answer[] = [];
  private receive = (answer: Answer): void => void this.early.push(answer);
  private asked = { serial: 0, whole: "", urgent: "" };

  constructor(setup: Omit<WorkerSetup, "latest">) {
    const workerData: WorkerSetup = { ...setup, latest: this.latest };
    // What a plugin prints there must reach neither the screen nor the printed requests.
    this.worker = new Worker(installedPath("dist", "picker-worker.js"), { workerData, stdout: true, stderr: true });
    this.worker.on("message", (answer: Answer) => this.receive(answer));
    this.failure = new Promise((_, reject) => this.worker.on("error", reject));
  }

  /** Answers wait until this is called. */
  listen(receive: (answer: Answer) => void): void {
    this.receive = receive;
    this.early.splice(0).forEach((answer) => receive(answer));
  }

  ask(question: Question): void {
    const whole = JSON.stringify(question);
    if (whole === this.asked.whole) return;
    const serial = this.asked.serial + 1;
    const urgent = JSON.stringify([question.requests, question.versionsOf]);
    Atomics.store(this.latest, ANY_QUESTION, serial);
    if (urgent !== this.asked.urgent) Atomics.store(this.latest, URGENT_QUESTION, serial);
    this.asked = { serial, whole, urgent };
    this.worker.postMessage({ serial, question } satisfies PendingQuestion);
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}
