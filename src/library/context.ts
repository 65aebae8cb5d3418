import { once } from "node:events";
import { statSync } from "node:fs";
import { text } from "node:stream/consumers";
import { decodeContext } from "../core/environ/context-variable.ts";
import { WizError, reasonOf, systemErrorCode, usageError } from "../support/errors.ts";
import { startProgram } from "../support/programs/run.ts";
import type { Context, CurrentContext, Environment, Exit, Launch, SpawnOptions } from "./types.ts";

/** The wiz environment that a process runs in, or undefined outside one. */
export function currentContext(env: Environment = process.env): CurrentContext | undefined {
  if (!env.WIZ_CONTEXT) return undefined;
  const record = decodeContext(env.WIZ_CONTEXT);
  if (record) return record;
  throw new WizError("WIZ_CONTEXT is damaged", { code: "damaged-context", hint: "Unset it, or launch again." });
}

function withAlias({ aliases }: Context, command: unknown): [string, ...string[]] {
  if (!Array.isArray(command) || !command[0] || command.some((word) => typeof word !== "string")) {
    throw usageError("the command must be an array of words", 'For example: spawn(context, ["maya", "scene.ma"])');
  }
  const [name, ...args] = command as [string, ...string[]];
  const [program, ...words] = Object.hasOwn(aliases, name) ? aliases[name]! : [name];
  if (program) return [program, ...words, ...args];
  throw new WizError(`the alias "${name}" has no words`, { code: "invalid-alias", hint: "Correct its definition." });
}

function notStarted(program: string, cwd: string | undefined, error: unknown): WizError {
  if (cwd !== undefined && !statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
    return new WizError(`${cwd} is not a folder`, { code: "no-folder", hint: "Check the cwd option." });
  }
  const code = systemErrorCode(error);
  if (code === "ENOENT") {
    const hint = "See the context's aliases and its PATH.";
    return new WizError(`${program}: command not found`, { code: "command-not-found", hint, status: 127 });
  }
  const reason = code === "EACCES" ? "permission denied" : reasonOf(error);
  return new WizError(`${program}: ${reason}`, { code: "cannot-execute", status: 126 });
}

/** Starts a program or an alias in a context. No shell sees the words. Rejects if it cannot be started. */
export async function spawn(context: Context, command: readonly string[], options: SpawnOptions = {}): Promise<Launch> {
  const { cwd, capture, input } = options;
  const [program, ...args] = withAlias(context, command);
  const output = capture ? "pipe" : "inherit";
  const stdin = input !== undefined ? "pipe" : capture ? "ignore" : "inherit";
  try {
    const child = startProgram(program, args, { cwd, env: context.environ, stdio: [stdin, output, output] });
    await once(child, "spawn");
    // A command need not read its input.
    child.stdin?.on("error", () => {}).end(input);
    const outputs = [child.stdout, child.stderr].map(async (stream) => (stream ? text(stream) : ""));
    const exit = Promise.all([Promise.all(outputs), once(child, "close")]).then(
      ([[stdout = "", stderr = ""]]): Exit => ({
        status: child.exitCode,
        signal: child.signalCode,
        stdout,
        stderr,
      }),
    );
    return { pid: child.pid!, exit, kill: (signal) => void child.kill(signal as NodeJS.Signals | undefined) };
  } catch (error) {
    throw notStarted(program, cwd, error);
  }
}
