import { WizError } from "../errors.ts";
import type { Environment } from "../files/inputs.ts";
import { endingOf, runProgram, type Surroundings } from "./run.ts";
import { withoutSecrets } from "./secrets.ts";

/** A hook that runs wiz has these set for its own repository. */
const REPOSITORY_VARIABLE =
  /^GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|QUARANTINE_PATH|NAMESPACE|SHALLOW_FILE|PREFIX)$/;

const SETTINGS = [
  "core.hooksPath=/dev/null",
  "core.autocrlf=false",
  "core.fsmonitor=false",
  "gc.auto=0",
  "maintenance.auto=false",
  // A transfer that stalls for a minute fails, and frees the lock.
  "http.lowSpeedLimit=1",
  "http.lowSpeedTime=60",
];

const PROGRESS = /(?:Receiving objects|Unpacking objects|Updating files): +\d+% \((\d+)\/(\d+)\)/g;
const CHATTER = /^(remote: )?(\w+ (objects|deltas|files):|Total \d)/;

export type OnTransfer = (done: number, total: number) => void;

/** Git ran, and failed. The message is in its own words. */
export class GitFailure extends Error {}

export interface GitRun extends Partial<Surroundings> {
  readonly cwd?: string;
  readonly onTransfer?: OnTransfer;
}

/** What every git of ours is started with. */
export function gitCall(args: readonly string[], given: Environment = process.env): [string[], Environment] {
  const inherited = Object.entries(given).filter(([name]) => !REPOSITORY_VARIABLE.test(name));
  const settings = SETTINGS.flatMap((setting) => ["-c", setting]);
  return [[...settings, ...args], { ...Object.fromEntries(inherited), LC_ALL: "C" }];
}

/** Runs git and returns its output. The user's own credentials and proxies apply. */
export async function git(args: readonly string[], run: GitRun): Promise<string> {
  const [words, environment] = gitCall(args, run.environment);
  const report = (chunk: Buffer): void => {
    const latest = [...chunk.toString().matchAll(PROGRESS)].at(-1);
    if (latest) run.onTransfer?.(Number(latest[1]), Number(latest[2]));
  };
  const result = await runProgram("git", words, {
    environment,
    signal: run.signal,
    options: { cwd: run.cwd },
    watch: (child) => child.stderr?.on("data", report),
  });
  if (!result.failed) return result.stdout;
  if (result.code === "ENOENT") throw new WizError("git is not on PATH", { code: "no-git", hint: "Install it." });
  const lines = result.stderr.split(/[\r\n]+/).filter((line) => line !== "" && !CHATTER.test(line));
  const fatal = lines.findIndex((line) => line.startsWith("fatal: "));
  const cause = (fatal < 0 ? lines : lines.slice(0, fatal + 1)).slice(-6).join("\n  ");
  throw new GitFailure(
    withoutSecrets(cause.replace(/(^|\n {2})fatal: /, "$1") || `git ended with ${endingOf(result)}`),
  );
}
