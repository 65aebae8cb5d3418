import { join } from "node:path";
import { execa } from "execa";
import type { Environment } from "../../../support/files/inputs.ts";
import { isProgram } from "../../../support/files/listing.ts";

/** What the programs that wiz runs for a build have in common. */
export interface Surroundings {
  readonly environment: Environment;
  /** Ends them. */
  readonly signal: AbortSignal;
}

export function isOnPath(program: string, environment: Environment): boolean {
  return (environment.PATH ?? "/usr/bin:/bin").split(":").some((folder) => isProgram(join(folder, program)));
}

/** Why a program failed, in its own words if it had any. */
export function failureOf(program: string, result: { code?: string; stderr?: unknown; shortMessage?: string }): Error {
  if (result.code === "ENOENT") return new Error(`${program} is not installed`);
  const lines = typeof result.stderr === "string" ? result.stderr.trim().split("\n") : [];
  const said = lines.find((line) => /^(curl|fatal): /.test(line)) ?? lines.at(-1);
  return new Error(said || (result.shortMessage ?? `${program} failed`));
}

/** Returns the standard output. */
export async function runProgram(program: string, args: readonly string[], around: Surroundings): Promise<string> {
  const options = { env: around.environment, extendEnv: false, cancelSignal: around.signal, reject: false };
  const result = await execa(program, args, { ...options, stdin: "ignore" });
  if (result.failed) throw failureOf(program, result);
  return result.stdout;
}
