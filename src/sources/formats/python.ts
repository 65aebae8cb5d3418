import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { statOrNothing } from "../../support/files/inputs.ts";
import { isProgram } from "../../support/files/listing.ts";
import { installedPath } from "../../support/installation.ts";
import type { Finding, Target } from "./format.ts";

const NAMES = ["python3", "python"];

/** A short `--timeout` is meant for modules. The interpreter itself may take longer to start, or to read a project. */
export const PATIENT_SECONDS = 120;

/** What the probe said, or why it said nothing. */
export type Answer<T> = { readonly value: T } | { readonly failure: string };

export interface Python {
  readonly version: string;
  readonly executable: string;
  /** What a user types for it. */
  readonly command: string;
  /** Each question gets a process of its own, so that a crash or a hang spoils no other. */
  ask<T>(question: object, seconds?: number): Promise<Answer<T>>;
}

function commandIn({ aliases, environment }: Target): readonly string[] | undefined {
  const alias = NAMES.map((name) => aliases.get(name)).find(Boolean);
  const folders = (environment.PATH ?? "").split(":").filter(Boolean);
  const program = folders.flatMap((folder) => NAMES.map((name) => resolve(folder, name))).find(isProgram);
  return alias ?? (program === undefined ? undefined : [program]);
}

/** `startMs` is added to the target's time, for the interpreter's own start. */
async function probe<T>(
  command: readonly string[],
  question: object,
  target: Target,
  startMs: number,
): Promise<Answer<T>> {
  const { execa } = await import("execa");
  const folder = mkdtempSync(join(tmpdir(), "wiz-probe-"));
  const file = join(folder, "answer.json");
  try {
    const args = [...command.slice(1), "-B", installedPath("src/sources/formats/probe.py"), JSON.stringify(question)];
    const { timedOut, signal, exitCode, code } = await execa(command[0]!, [...args, file], {
      env: target.environment,
      extendEnv: false,
      stdio: "ignore",
      timeout: target.seconds && Math.min(target.seconds * 1000 + startMs, 2 ** 31 - 1),
      killSignal: "SIGKILL",
      reject: false,
    });
    if (timedOut) return { failure: `hangs: it gave no answer in ${target.seconds} s` };
    if (signal) return { failure: `crashes with ${signal}` };
    if (exitCode === undefined) return { failure: `cannot be started (${code})` };
    const text = exitCode === 0 && statOrNothing(file) ? readFileSync(file, "utf8") : "";
    return text ? { value: JSON.parse(text) as T } : { failure: `exits with status ${exitCode}` };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The environment's Python, or the finding that says why there is none. */
export async function findPython(target: Target): Promise<Python | Finding> {
  const command = commandIn(target);
  const fix = "install Python, or check inside an environment that has it, with --with REQUEST";
  const lack = { name: "python", kind: "interpreter", required: true, fix };
  if (!command) return { ...lack, state: "missing", detail: "neither python3 nor python is on PATH" };
  let startMs = 0;
  const ask = <T>(question: object, seconds = target.seconds): Promise<Answer<T>> =>
    probe<T>(command, question, { ...target, seconds }, startMs);
  const before = Date.now();
  const answer = await ask<{ version: string; executable: string }>({ ask: "interpreter" }, PATIENT_SECONDS);
  startMs = Date.now() - before;
  if ("value" in answer) {
    return { ...answer.value, command: NAMES.find((name) => target.aliases.has(name)) ?? basename(command[0]!), ask };
  }
  return { ...lack, state: "broken", detail: `${command[0]} ${answer.failure}` };
}
