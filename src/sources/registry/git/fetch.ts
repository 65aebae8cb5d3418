import { rmSync } from "node:fs";
import { join } from "node:path";
import { GitFailure, git, type OnTransfer } from "../../../support/programs/git.ts";
import type { GitSource } from "../added.ts";

// Every URL and ref stands after "--" or behind a prefix of ours, so git cannot take one for an option.

/** What a source's ref stands for now. */
export interface Target {
  /** The whole name of a branch or tag. Undefined if the ref is a commit. */
  readonly refName: string | undefined;
  /** Abbreviated if the user's ref is. */
  readonly commit: string;
  readonly hash: "sha1" | "sha256";
}

/** Asks the remote, and downloads nothing. */
export async function findTarget(folder: string, { url, ref = "HEAD" }: GitSource): Promise<Target> {
  const listing = await git(["ls-remote", "--", url, ref, `${ref}^{}`, "HEAD"], { cwd: folder });
  const ids = new Map(Array.from(listing.matchAll(/^(\w+)\t(.+)$/gm), ([, id, name]) => [name!, id!]));
  const hash = [...ids.values(), ref].some((id) => /^[0-9a-f]{64}$/.test(id)) ? "sha256" : "sha1";
  const refName = [ref, `refs/${ref}`, `refs/tags/${ref}`, `refs/heads/${ref}`].find((name) => ids.has(name));
  if (refName !== undefined) return { refName, commit: ids.get(`${refName}^{}`) ?? ids.get(refName)!, hash };
  if (/^[0-9a-f]{7,64}$/i.test(ref)) return { refName, commit: ref.toLowerCase(), hash };
  throw new GitFailure(
    ref === "HEAD"
      ? "it is empty or has no default branch; name one as URL#BRANCH"
      : `it has no branch or tag "${ref}"`,
  );
}

/** Writes the files of one commit into an empty folder, and returns the commit's id. */
export async function checkOut(folder: string, url: string, target: Target, onTransfer: OnTransfer): Promise<string> {
  const { refName, hash } = target;
  const run = (args: string[]): Promise<string> => git(args, { cwd: folder, onTransfer });
  const fetch = (options: readonly string[], refspec: string): Promise<string> =>
    run(["fetch", "--progress", "--no-tags", ...options, "--", url, refspec]);

  await run(["init", "--quiet", "--template=", ...(hash === "sha1" ? [] : [`--object-format=${hash}`])]);
  const refspec = `+${refName ?? target.commit}:refs/wanted`;
  try {
    await fetch(["--depth=1"], refspec);
  } catch (error) {
    // A plain web server cannot cut history short, and an abbreviated commit can only be found in the whole of it.
    if (!(error instanceof GitFailure) || (refName !== undefined && !error.message.includes("shallow"))) throw error;
    await fetch([], refName === undefined ? "+refs/*:refs/all/*" : refspec);
  }
  const wanted = refName === undefined ? target.commit : "refs/wanted";
  const commit = await run(["rev-parse", "--verify", `${wanted}^{commit}`]).catch(() => {
    throw new GitFailure(`it has no commit "${refName ?? target.commit}"`);
  });
  await run(["checkout", "--progress", "--detach", commit]);
  rmSync(join(folder, ".git"), { recursive: true });
  return commit;
}
