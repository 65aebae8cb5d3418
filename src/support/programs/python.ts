import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { statOrNothing, type Environment } from "../files/inputs.ts";
import { isProgram } from "../files/listing.ts";
import { runProgram } from "./run.ts";

export const PYTHON_NAMES = ["python3", "python"];

/** What a script said, or why it said nothing. */
export type Answer<T> = { readonly value: T } | { readonly failure: string };

export interface Asking {
  readonly environment: Environment;
  /** 0 or nothing is no limit. */
  readonly seconds?: number;
  /** Added to the limit, for the interpreter's own start. */
  readonly startMs?: number;
}

export function pythonOnPath(path = ""): string | undefined {
  const folders = path.split(":").filter(Boolean);
  return folders.flatMap((folder) => PYTHON_NAMES.map((name) => resolve(folder, name))).find(isProgram);
}

/** Runs `PYTHON -B ARGS... FILE`. The script writes JSON to FILE, so that nothing it prints can spoil the answer. */
export async function askPython<T>(python: readonly string[], args: string[], asking: Asking): Promise<Answer<T>> {
  const { environment, seconds, startMs = 0 } = asking;
  const folder = mkdtempSync(join(tmpdir(), "wiz-probe-"));
  const file = join(folder, "answer.json");
  try {
    const timeout = seconds && Math.min(seconds * 1000 + startMs, 2 ** 31 - 1);
    const { timedOut, signal, exitCode, code } = await runProgram(
      python[0]!,
      [...python.slice(1), "-B", ...args, file],
      { environment, options: { stdio: "ignore", timeout, killSignal: "SIGKILL" } },
    );
    if (timedOut) return { failure: `hangs: it gave no answer in ${seconds} s` };
    if (signal) return { failure: `crashes with ${signal}` };
    if (exitCode === undefined) return { failure: `cannot be started (${code})` };
    const text = exitCode === 0 && statOrNothing(file) ? readFileSync(file, "utf8") : "";
    return text ? { value: JSON.parse(text) as T } : { failure: `exits with status ${exitCode}` };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
