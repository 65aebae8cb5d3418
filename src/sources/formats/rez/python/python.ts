// The way to main.py, which runs the code in rez's files.
import { join } from "node:path";
import { SYSTEM_PATH } from "../../../../core/environ/start.ts";
import { WizError, reasonOf, systemErrorCode } from "../../../../support/errors.ts";
import type { Inputs } from "../../../../support/files/inputs.ts";
import { isProgram } from "../../../../support/files/listing.ts";
import { BUILD, installedPath } from "../../../../support/installation.ts";
import { runBlocking } from "../../../../support/programs/run.ts";
import type { FormatSession } from "../../format.ts";

const DEFAULT_SECONDS = 10;

/** For Python's own start. It keeps the time of each file itself. */
const GRACE_SECONDS = 10;

/** What some code looked at. */
export interface Reads {
  readonly variables?: Readonly<Record<string, true>>;
  readonly files?: Readonly<Record<string, true>>;
  /** Paths of which it asked only what they are, each with whether it existed. */
  readonly kinds?: Readonly<Record<string, boolean>>;
  readonly folder?: true;
  /** The result depends on the user's requests. */
  readonly requests?: true;
  readonly unprovable?: string;
}

export interface Failure {
  readonly line: number | null;
  readonly reason: string;
}

export type Answer<T> = {
  readonly reads: Reads;
  /** What the code printed. */
  readonly output: string;
} & ({ readonly value: T } | { readonly failure: Failure });

export type Surroundings = Pick<FormatSession, "inputs" | "cache">;

/** How long the code of one file may take. */
function timeLimit({ environment }: Inputs): number {
  const seconds = Number(environment.WIZ_REZ_TIMEOUT);
  return seconds > 0 ? Math.min(seconds, 86_400) : DEFAULT_SECONDS;
}

function findPython(inputs: Inputs): string | undefined {
  const folders = `${inputs.environment.PATH ?? ""}:${SYSTEM_PATH}`
    .split(":")
    .filter((folder) => folder.startsWith("/"));
  // A version manager's shim takes longer than all the commands, and lets the working folder choose the interpreter.
  const ordered = folders.toSorted((a, b) => Number(a.endsWith("/shims")) - Number(b.endsWith("/shims")));
  return inputs.variable("WIZ_PYTHON") || ordered.map((folder) => join(folder, "python3")).find(isProgram);
}

function noPython(file: string, fault: string): WizError {
  return new WizError(`${file} has code that needs Python 3, and ${fault}`, {
    code: "no-python",
    hint: "Install Python 3.8 or later, or name one in WIZ_PYTHON.",
  });
}

/** Adds what the code looked at to the proof of a plan. */
function noteReads({ variables = {}, files = {}, kinds = {}, folder, unprovable }: Reads, inputs: Inputs): void {
  for (const name in variables) inputs.variable(name);
  for (const path in files) inputs.file(path);
  for (const path in kinds) if (Boolean(inputs.owner(path)) !== kinds[path]) inputs.unprovable = `${path} is changing`;
  if (folder) inputs.usesFolder = true;
  if (unprovable) inputs.unprovable = unprovable;
}

/** Takes what Python wrote as it ended, which for a hang is its stack. */
function deathAt(file: string, said: string, ending: string, seconds: number): Failure {
  if (!/^Timeout/m.test(said)) return { line: null, reason: `it ends Python with ${ending}` };
  const line = parseInt(said.split(`File "${file}", line `)[1] ?? "");
  return { line: line || null, reason: `it hangs: it had not ended after ${seconds} s` };
}

/** Takes the file of each job, and answers each one that was begun. If Python dies, the last answer blames its job. */
export function askPython<T>(question: object, files: readonly string[], { inputs, cache }: Surroundings): Answer<T>[] {
  const python = findPython(inputs);
  if (!python) throw noPython(files[0]!, "no python3 is on PATH");
  const seconds = timeLimit(inputs);
  const script = installedPath("src/sources/formats/rez/python/main.py");
  const compiled = cache ? [cache.file("code", `${BUILD}-rez`)] : [];
  const { output, error, signal, status } = runBlocking(python, ["-E", "-S", "-B", "-X", "utf8", script, ...compiled], {
    input: JSON.stringify({ ...question, seconds }),
    stdio: ["pipe", "ignore", "pipe", "pipe"],
    env: inputs.environment,
    cwd: inputs.folder,
    timeout: Math.ceil(Math.min((seconds + 1) * files.length + GRACE_SECONDS, 2e6) * 1000),
    killSignal: "SIGKILL",
  });
  // The first line only shows that Python has started.
  const lines = (output?.[3]?.toString() ?? "").split("\n").slice(0, -1);
  const ending = signal ?? `status ${status}`;
  const said = output?.[2]?.toString().trim() ?? "";
  if (lines.length === 0) {
    const cause =
      systemErrorCode(error) === "ENOENT"
        ? "it is missing"
        : said.split("\n").at(-1) || (error ? reasonOf(error) : ending);
    throw noPython(files[0]!, `${python} does not start: ${cause}`);
  }
  const answers = lines.slice(1).map((line) => JSON.parse(line) as Answer<T>);
  if (answers.length < files.length && (signal || status !== 0 || !("failure" in (answers.at(-1) ?? {})))) {
    const file = files[answers.length]!;
    const failure = deathAt(file, systemErrorCode(error) === "ETIMEDOUT" ? "Timeout" : said, ending, seconds);
    answers.push({ failure, reads: { unprovable: `${file} ends Python` }, output: "" });
  }
  for (const { reads } of answers) noteReads(reads, inputs);
  return answers;
}
