import type { ChildProcess, SpawnOptions, SpawnSyncOptions, SpawnSyncReturns } from "node:child_process";
import { join } from "node:path";
import type { Options, Result, Subprocess } from "execa";
import type { Environment } from "../files/inputs.ts";
import { isProgram } from "../files/listing.ts";
import { withoutSecrets } from "./secrets.ts";

export interface Surroundings {
  /** All of the program's variables. */
  readonly environment: Environment;
  /** Ends the program. */
  readonly signal: AbortSignal;
}

export interface Run extends Partial<Surroundings> {
  readonly options?: Options;
  /** Gets the process while it runs, to read its streams. */
  readonly watch?: (child: Subprocess) => void;
}

export type Outcome = Result<{ reject: false; all: true }>;

/** A failure is part of the outcome. Unless the options say otherwise, it gets no input, and its output is kept. */
export async function runProgram(program: string, args: readonly string[], run: Run = {}): Promise<Outcome> {
  const { execa } = await import("execa");
  const child = execa(program, args, {
    env: run.environment ?? process.env,
    extendEnv: false,
    cancelSignal: run.signal,
    reject: false,
    ...(run.options?.stdio || run.options?.input !== undefined ? {} : { stdin: "ignore" }),
    ...run.options,
  });
  run.watch?.(child);
  return (await child) as Outcome;
}

/** Such as "SIGKILL", "ENOENT" or "status 2". */
export function endingOf({ signal, code, exitCode }: Outcome): string {
  return signal ?? code ?? `status ${exitCode}`;
}

/** Returns the standard output, or throws why the program failed, in its own words if it had any. */
export async function outputOf(program: string, args: readonly string[], run: Run): Promise<string> {
  const outcome = await runProgram(program, args, run);
  if (!outcome.failed) return outcome.stdout;
  if (outcome.code === "ENOENT") throw new Error(`${program} is not installed`);
  const lines = (outcome.stderr ?? "").trim().split("\n");
  const said = lines.find((line) => line.startsWith(`${program}: `)) ?? lines.at(-1);
  throw new Error(withoutSecrets(said || `${program} ended with ${endingOf(outcome)}`));
}

/** For a caller that cannot wait for a promise. */
export function runBlocking(program: string, args: string[], options?: SpawnSyncOptions): SpawnSyncReturns<Buffer> {
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  return spawnSync(program, args, { maxBuffer: 2 ** 30, ...options }) as SpawnSyncReturns<Buffer>;
}

/** For a caller that looks after the process itself. Unlike `runProgram`, it does not end the process when wiz ends. */
export function startProgram(program: string, args: readonly string[], options: SpawnOptions): ChildProcess {
  return process.getBuiltinModule("node:child_process").spawn(program, args, options);
}

export function isOnPath(program: string, environment: Environment): boolean {
  return (environment.PATH ?? "/usr/bin:/bin").split(":").some((folder) => isProgram(join(folder, program)));
}
