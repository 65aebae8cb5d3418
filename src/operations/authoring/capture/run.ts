// Runs shell code in a real shell, and reads the shell's state before and after it.
import { isUtf8 } from "node:buffer";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { SYSTEM_PATH } from "../../../core/environ/start.ts";
import { WizError, reasonOf } from "../../../support/errors.ts";
import type { Environment } from "../../../support/files/inputs.ts";
import { isProgram } from "../../../support/files/listing.ts";
import { installedPath } from "../../../support/installation.ts";
import { startProgram } from "../../../support/programs/run.ts";
import { posixQuote } from "../../../support/text/quote.ts";
import { interruptibly } from "../../recipes/interrupt.ts";
import { tcshQuote } from "../../shell/dialects/tcsh.ts";

export type CaptureShell = "bash" | "zsh" | "tcsh";

export interface ShellState {
  /** The exported ones. */
  readonly variables: ReadonlyMap<string, string>;
  /** Those of them whose value is not UTF-8. */
  readonly undecodable: ReadonlySet<string>;
  readonly aliases: ReadonlyMap<string, string>;
  /** The text between each one's braces. */
  readonly functions: ReadonlyMap<string, string>;
  /** The umask and the resource limits, as the shell prints them. */
  readonly limits: string;
}

export interface Job {
  readonly shell: CaptureShell;
  /** Where to look for the shell. */
  readonly searchPath: string | undefined;
  readonly environment: Environment;
  readonly cwd: string;
  readonly seconds: number;
  /** These three run in this order, after the system's profile. */
  readonly requirements: string;
  readonly before: string;
  readonly code: string;
}

const STDERR = 2;

function ownFile(name: string): string {
  return installedPath("shell", "capture", name);
}

/** On one line, so that the shell's messages count the lines of the user's code. */
function bourneArguments({ shell, before, code }: Job, folder: string): string[] {
  const script = [
    `_wiz_capture=${posixQuote(folder)}`,
    `. ${posixQuote(ownFile(`start.${shell}`))}`,
    '. "$_wiz_capture/requirements"',
    `eval ${posixQuote(before)}`,
    '_wiz_record before "$?"',
    `eval ${posixQuote(code)}`,
    '_wiz_record after "$?"',
  ];
  return [...(shell === "bash" ? ["--noprofile", "--norc"] : ["-f"]), "-c", script.join("; "), shell];
}

function tcshArguments({ before, code }: Job, folder: string): string[] {
  const stage = (name: string, text: string): string[] => {
    writeFileSync(join(folder, `${name}.code`), `${text}\n`);
    return [
      `source ${tcshQuote(join(folder, `${name}.code`))}`,
      "set _wiz_status = $status",
      "if ($_wiz_status != 0) exit $_wiz_status",
      `set _wiz_stage = ${tcshQuote(join(folder, name))}`,
      `source ${tcshQuote(ownFile("record.tcsh"))}`,
    ];
  };
  const script = [
    `source ${tcshQuote(ownFile("start.tcsh"))}`,
    `source ${tcshQuote(join(folder, "requirements"))}`,
    ...stage("before", before),
    ...stage("after", code),
  ];
  writeFileSync(join(folder, "script"), `${script.join("\n")}\n`);
  return ["-f", join(folder, "script")];
}

function pairs(text: string): Map<string, string> {
  return new Map(Array.from(text.matchAll(/([^\0]+)\0([^\0]*)\0/g), ([, name, value]) => [name!, value!]));
}

/** tcsh puts brackets around an alias that was given as several words. */
function tcshAliases(listing: string): Map<string, string> {
  const entries = listing.matchAll(/^(\S+)\t(.*(?:\n(?!\S+\t).+)*)/gm);
  return new Map(Array.from(entries, ([, name, text]) => [name!, text!.replace(/^\(([^()]*)\)$/, "$1")]));
}

function stateAt(stem: string, shell: CaptureShell): ShellState | undefined {
  if (!existsSync(`${stem}.limits`)) return undefined;
  const variables = new Map<string, string>();
  const undecodable = new Set<string>();
  for (const entry of readFileSync(`${stem}.variables`, "latin1").split("\0")) {
    const bytes = Buffer.from(entry, "latin1");
    const [, name, text] = /^([^=]+)=(.*)$/s.exec(bytes.toString()) ?? [];
    if (name === undefined) continue;
    variables.set(name, text!);
    if (!isUtf8(bytes)) undecodable.add(name);
  }
  // Every shell exports something, so env could not start.
  if (variables.size === 0) return undefined;
  const read = (kind: string): string => readFileSync(`${stem}.${kind}`, "utf8");
  return {
    variables,
    undecodable,
    aliases: (shell === "tcsh" ? tcshAliases : pairs)(read("aliases")),
    functions: pairs(shell === "tcsh" ? "" : read("functions")),
    limits: read("limits"),
  };
}

function programOf({ shell, searchPath = "" }: Job): string {
  const folders = `${searchPath}:${SYSTEM_PATH}`.split(":").filter(Boolean);
  const program = folders.map((folder) => resolve(folder, shell)).find(isProgram);
  if (program) return program;
  const hint = "Install it, or choose another with --capture-shell.";
  throw new WizError(`${shell} is not installed`, { code: "no-shell", hint, status: 127 });
}

/** A status, a signal's name, or "timeout". The shell has a process group of its own, of which nothing outlives it. */
function runToEnd(job: Job, args: readonly string[], signal: AbortSignal): Promise<number | string> {
  const options = { cwd: job.cwd, env: job.environment, detached: true };
  const child = startProgram(programOf(job), args, { ...options, stdio: ["ignore", STDERR, STDERR] });
  let timer: NodeJS.Timeout;
  return new Promise<number | string>((done, fail) => {
    timer = setTimeout(() => done("timeout"), Math.min(job.seconds * 1000, 2 ** 31 - 1));
    signal.addEventListener("abort", () => fail(signal.reason as Error));
    child.on("error", (error) => fail(failure(`${job.shell} cannot be started (${reasonOf(error)})`)));
    child.on("exit", (status, name) => done(status ?? name!));
  }).finally(() => {
    clearTimeout(timer);
    try {
      if (child.pid !== undefined) process.kill(-child.pid, "SIGKILL");
    } catch {
      // Nothing of it was left.
    }
  });
}

export function failure(cause: string, hint?: string): WizError {
  return new WizError(`${cause}, so nothing was written`, { code: "capture-failed", hint });
}

function explained(ending: number | string, subject: string, code: string, { shell, seconds }: Job): WizError {
  if (ending === "timeout") {
    return failure(`${subject} did not finish in ${seconds} s`, "If it needs longer, add --capture-timeout SECONDS.");
  }
  if (typeof ending === "string") return failure(`${subject} was ended by ${ending}`, `Try it in ${shell} by itself.`);
  if (ending === 0) {
    return failure(`${subject} ended the shell with exit or exec`, "Capture only the part that sets things up.");
  }
  const other = shell !== "tcsh" && /\.t?csh\b|\bsetenv\b/.test(code) && "For csh code, add --capture-shell tcsh.";
  const hint =
    other || 'It gets no input, and a clean environment without your start-up files: --before "CODE" prepares that.';
  return failure(`${subject} failed in ${shell} with status ${ending}`, hint);
}

/** What the code prints goes to standard error. It gets no input and no terminal. */
export async function runCode(job: Job): Promise<{ before: ShellState; after: ShellState }> {
  const folder = mkdtempSync(join(tmpdir(), "wiz-capture-"));
  try {
    writeFileSync(join(folder, "requirements"), job.requirements);
    const args = (job.shell === "tcsh" ? tcshArguments : bourneArguments)(job, folder);
    const ending = await interruptibly("Nothing was written.", (signal) => runToEnd(job, args, signal));
    const before = stateAt(join(folder, "before"), job.shell);
    if (!before) throw explained(ending, job.before ? "the --before code" : "the system's profile", job.before, job);
    const after = stateAt(join(folder, "after"), job.shell);
    if (!after) throw explained(ending, "the code", job.code, job);
    return { before, after };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
