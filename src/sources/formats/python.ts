import { basename } from "node:path";
import { installedPath } from "../../support/installation.ts";
import { PYTHON_NAMES, askPython, pythonOnPath, type Answer } from "../../support/programs/python.ts";
import type { Finding, Target } from "./format.ts";

/** A short `--timeout` is meant for modules. The interpreter itself may take longer to start, or to read a project. */
export const PATIENT_SECONDS = 120;

export interface Python {
  readonly version: string;
  readonly executable: string;
  /** What a user types for it. */
  readonly command: string;
  /** Each question gets a process of its own, so that a crash or a hang spoils no other. */
  ask<T>(question: object, seconds?: number): Promise<Answer<T>>;
}

/** The environment's Python, or the finding that says why there is none. */
export async function findPython(target: Target): Promise<Python | Finding> {
  const { aliases, environment } = target;
  const alias = PYTHON_NAMES.find((name) => aliases.has(name));
  const program = pythonOnPath(environment.PATH);
  const command = alias ? aliases.get(alias) : program && [program];
  const fix = "install Python, or check inside an environment that has it, with --with REQUEST";
  const lack = { name: "python", kind: "interpreter", required: true, fix };
  if (!command) return { ...lack, state: "missing", detail: "neither python3 nor python is on PATH" };
  const script = installedPath("src/sources/formats/probe.py");
  let startMs = 0;
  const ask = <T>(question: object, seconds = target.seconds): Promise<Answer<T>> =>
    askPython<T>(command, [script, JSON.stringify(question)], { environment, seconds, startMs });
  const before = Date.now();
  const answer = await ask<{ version: string; executable: string }>({ ask: "interpreter" }, PATIENT_SECONDS);
  startMs = Date.now() - before;
  if ("value" in answer) return { ...answer.value, command: alias ?? basename(command[0]!), ask };
  return { ...lack, state: "broken", detail: `${command[0]} ${answer.failure}` };
}
