import type { Duplex } from "node:stream";
import { startProgram, type Surroundings } from "../../../support/programs/run.ts";

const GRACE_MS = 2000;

export interface Shell extends Surroundings {
  readonly script: string;
  readonly folder: string;
  /** An open file, for all that the steps print. */
  readonly log: number;
  /** Answers the step library's `_wiz_ask`. */
  answer(words: readonly string[]): string | Promise<string>;
}

export interface Ending {
  /** How it ended, if not with status 0. */
  readonly failure: string | undefined;
  /** Why the last question got no answer, if it got none. */
  readonly refusal: unknown;
}

/** A question is a count and that many words, each ended by a NUL. */
async function* questions(channel: Duplex): AsyncGenerator<string[]> {
  let pending = "";
  for await (const chunk of channel.setEncoding("utf8")) {
    const words = (pending + (chunk as string)).split("\0");
    while (words.length > 1 && words.length > Number(words[0]) + 1)
      yield words.splice(0, Number(words[0]) + 1).slice(1);
    pending = words.join("\0");
  }
}

/** Runs a script in a process group of its own, and leaves nothing of that group running. */
export async function runShell(shell: Shell): Promise<Ending> {
  const { script, folder, log, environment, signal } = shell;
  signal.throwIfAborted();
  const child = startProgram("bash", [script], {
    cwd: folder,
    env: environment,
    stdio: ["ignore", log, log, "pipe", "pipe"],
    detached: true,
  });
  const signalGroup = (name: NodeJS.Signals): void => {
    try {
      if (child.pid) process.kill(-child.pid, name);
    } catch {
      // All of them have ended.
    }
  };
  let timer: NodeJS.Timeout | undefined;
  const stop = (): void => {
    signalGroup("SIGTERM");
    timer = setTimeout(signalGroup, GRACE_MS, "SIGKILL");
  };
  // Ctrl-Z reaches only the terminal's own process group.
  const pause = (): void => {
    signalGroup("SIGSTOP");
    process.kill(process.pid, "SIGSTOP");
    signalGroup("SIGCONT");
  };
  signal.addEventListener("abort", stop);
  process.on("SIGTSTP", pause);

  const channel = child.stdio[3] as Duplex;
  let refusal: unknown;
  const serve = async (): Promise<void> => {
    for await (const words of questions(channel)) {
      refusal = undefined;
      try {
        channel.write(`yes\0${await shell.answer(words)}\0`);
      } catch (error) {
        refusal = error;
        channel.write("no\0\0");
      }
    }
  };
  // The channel breaks when the shell ends, and then the shell's status is what counts.
  const serving = serve().catch(() => {});
  try {
    const failure = await new Promise<string | undefined>((resolve, reject) => {
      child.on("error", reject);
      child.on("exit", (status, name) =>
        resolve(status === 0 ? undefined : name ? `signal ${name}` : `status ${status}`),
      );
    });
    return { failure, refusal };
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", stop);
    process.off("SIGTSTP", pause);
    signalGroup("SIGKILL");
    channel.destroy();
    child.stdio[4]?.destroy();
    await serving;
  }
}
