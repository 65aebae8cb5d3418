// Node hears a signal only between turns of its event loop. So a listener puts one off until synchronous work is done.

const ENDING = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

let holds = 0;
let listening = false;
let delivered: Promise<void> | undefined;

function stopListening(): void {
  if (holds > 0) return;
  for (const name of ENDING) process.off(name, deliver);
  listening = false;
}

function deliver(name: NodeJS.Signals): void {
  stopListening();
  // Any other listener has taken charge of the signal.
  if (process.listenerCount(name) === 0) process.kill(process.pid, name);
}

/** Runs a synchronous action to its end. A signal that would have ended the process meanwhile ends it afterwards. */
export function uninterrupted<T>(action: () => T): T {
  if (!listening) for (const name of ENDING) process.prependListener(name, deliver);
  listening = true;
  holds++;
  try {
    return action();
  } finally {
    holds--;
    // Of two turns, one is sure to look for signals.
    delivered = new Promise<void>((done) => setImmediate(() => setImmediate(done))).then(stopListening);
  }
}

/** Call before a synchronous wait, so that Ctrl-C can end it. */
export function allowInterrupts(): void {
  stopListening();
}

/** Await it before exiting, or before more long work. */
export function heldSignals(): Promise<void> | undefined {
  return delivered;
}
