import { execa } from "execa";
import { WizError } from "../../../support/errors.ts";
import { withoutSecrets } from "./source.ts";

/** A hook that runs a sync has these set for its own repository. */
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

/** Runs git in a folder and returns its output. The user's own credentials and proxies apply. */
export async function git(folder: string, args: readonly string[], onTransfer?: OnTransfer): Promise<string> {
  const inherited = Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLE.test(name));
  const child = execa("git", [...SETTINGS.flatMap((setting) => ["-c", setting]), ...args], {
    cwd: folder,
    env: { ...Object.fromEntries(inherited), LC_ALL: "C" },
    extendEnv: false,
    stdin: "ignore",
    reject: false,
  });
  child.stderr.on("data", (chunk: Buffer) => {
    const latest = [...chunk.toString().matchAll(PROGRESS)].at(-1);
    if (latest) onTransfer?.(Number(latest[1]), Number(latest[2]));
  });
  const result = await child;
  if (!result.failed) return result.stdout;
  if (result.code === "ENOENT") {
    throw new WizError("git is not on PATH", { code: "no-git", hint: "Install it. Only add and sync need it." });
  }
  const lines = result.stderr.split(/[\r\n]+/).filter((line) => line !== "" && !CHATTER.test(line));
  const fatal = lines.findIndex((line) => line.startsWith("fatal: "));
  const cause = (fatal < 0 ? lines : lines.slice(0, fatal + 1)).slice(-6).join("\n  ");
  const ending = `git ended with ${result.signal ?? result.code ?? `status ${result.exitCode}`}`;
  throw new GitFailure(withoutSecrets(cause.replace(/(^|\n {2})fatal: /, "$1") || ending));
}
