import type * as Screen from "./picker.entry.tsx";
import { SolverThread } from "./solver-thread.ts";
import type { Outcome, Setup, WorkerSetup } from "./state/protocol.ts";
import { Terminal } from "./terminal.ts";

/** Ink and React read these as they load. Standard output need not be the terminal, so styles are forced. */
const WHILE_LOADING = { NODE_ENV: "production", DEV: "false", FORCE_COLOR: "1" };

export interface Opening {
  readonly setup: Setup;
  readonly work: Omit<WorkerSetup, "latest">;
  readonly importBundle: (name: string) => Promise<unknown>;
  readonly onTerminalTaken: (taken: boolean) => void;
}

async function loadScreen(importBundle: Opening["importBundle"]): Promise<typeof Screen> {
  const before = Object.keys(WHILE_LOADING).map((name) => [name, process.env[name]] as const);
  Object.assign(process.env, WHILE_LOADING);
  try {
    return (await importBundle("picker")) as typeof Screen;
  } finally {
    for (const [name, text] of before) {
      if (text === undefined) delete process.env[name];
      else process.env[name] = text;
    }
  }
}

/** The terminal is taken first, to catch what is typed ahead, and the registries are read while Ink loads. */
export async function showPicker({ setup, work, importBundle, onTerminalTaken }: Opening): Promise<Outcome> {
  const terminal = new Terminal(onTerminalTaken);
  let solver: SolverThread | undefined;
  try {
    solver = new SolverThread(work);
    const screen = await Promise.race([loadScreen(importBundle), solver.failure]);
    return await Promise.race([screen.pick(setup, terminal, solver), solver.failure]);
  } finally {
    terminal.close();
    await solver?.stop();
  }
}
