import { WizError } from "../errors.ts";
import type { Environment } from "../files/inputs.ts";
import { accessesTo } from "./git-login.ts";
import { endingOf, runProgram, type Outcome, type Run, type Surroundings } from "./run.ts";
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
const SAYS_NOTHING = /^(fatal: |Please make sure you have|and the repository exists)/;

export type OnTransfer = (done: number, total: number) => void;

/** Git ran, and failed. The message is in its own words. */
export class GitFailure extends Error {
  constructor(
    message: string,
    /** The next step, if git named one. */
    readonly advice?: string,
  ) {
    super(message);
  }
}

export interface GitRun extends Partial<Surroundings> {
  readonly cwd?: string;
  readonly onTransfer?: OnTransfer;
  /** The URL that git is to reach. Its login is taken out of the arguments, and handed over privately. */
  readonly remote?: string;
}

/** What every git of ours is started with. */
export function gitCall(args: readonly string[], given: Environment = process.env): [string[], Environment] {
  const inherited = Object.entries(given).filter(([name]) => !REPOSITORY_VARIABLE.test(name));
  const settings = SETTINGS.flatMap((setting) => ["-c", setting]);
  return [[...settings, ...args], { ...Object.fromEntries(inherited), LC_ALL: "C" }];
}

function failureOf(outcome: Outcome): GitFailure {
  const lines = withoutSecrets(outcome.stderr)
    .split(/[\r\n]+/)
    .filter((line) => line !== "" && !CHATTER.test(line));
  const fatal = lines.findIndex((line) => line.startsWith("fatal: "));
  const isAdvice = (line: string, at: number): boolean => line.startsWith("hint:") || (fatal >= 0 && at > fatal);
  const cause = lines.filter((line, at) => !isAdvice(line, at)).slice(-6);
  const advice = lines.filter(isAdvice).filter((line) => !SAYS_NOTHING.test(line));
  return new GitFailure(
    cause.join("\n  ").replace(/(^|\n {2})fatal: /, "$1") || `git ended with ${endingOf(outcome)}`,
    advice.map((line) => line.replace(/^hint: ?/, "").replace("\t", "  ")).join("\n") || undefined,
  );
}

/** Runs git and returns its output. The user's own credentials and proxies apply. */
export async function git(args: readonly string[], run: GitRun): Promise<string> {
  const { remote = "", cwd, signal } = run;
  if (/^https?:[^?]*\?(.*&)?[\w-]*(token|key|sig|pass|secret|auth)/i.test(remote)) {
    const advice = "Write it before the host, as in https://NAME:TOKEN@HOST/PATH.";
    throw new GitFailure("git cannot send a token that stands in the query", advice);
  }
  const report = (chunk: Buffer): void => {
    const latest = [...chunk.toString().matchAll(PROGRESS)].at(-1);
    if (latest) run.onTransfer?.(Number(latest[1]), Number(latest[2]));
  };
  let failure: GitFailure | undefined;
  for (const { url, settings, environment: given } of accessesTo(remote, run.environment ?? process.env)) {
    const plain = args.map((word) => (word === remote ? url : word));
    const [words, environment] = gitCall([...settings.flatMap((setting) => ["-c", setting]), ...plain], given);
    const watch: Run["watch"] = (child) => child.stderr?.on("data", report);
    const outcome = await runProgram("git", words, { environment, signal, options: { cwd }, watch });
    if (!outcome.failed) return outcome.stdout;
    if (outcome.code === "ENOENT") throw new WizError("git is not on PATH", { code: "no-git", hint: "Install it." });
    failure = failureOf(outcome);
    if (!failure.message.includes("Authentication failed")) break;
  }
  throw failure!;
}
