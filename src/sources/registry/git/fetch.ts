import { rmSync } from "node:fs";
import { join } from "node:path";
import { GitFailure, git, type GitRun } from "../../../support/programs/git.ts";

// Every URL and ref stands after "--" or behind a prefix of ours, so git cannot take one for an option.

/** What a source's ref stands for now. */
export interface Target {
  /** The whole name of a branch or tag. Undefined if the ref is a commit. */
  readonly refName: string | undefined;
  /** Abbreviated if the user's ref is. */
  readonly commit: string;
  readonly hash: "sha1" | "sha256";
}

/** Where git works, and the URL that it fetches from. */
export type Fetching = GitRun & { readonly cwd: string; readonly remote: string };

/** The first of the names that is a tag, or else the first that is a branch. Asks the remote, and downloads nothing. */
export async function findRef(refs: readonly string[], run: Fetching): Promise<Partial<Target> & Pick<Target, "hash">> {
  const listing = await git(["ls-remote", "--", run.remote, ...refs.flatMap((ref) => [ref, `${ref}^{}`]), "HEAD"], run);
  const ids = new Map(Array.from(listing.matchAll(/^(\w+)\t(.+)$/gm), ([, id, name]) => [name!, id!]));
  const hash = [...ids.values(), ...refs].some((id) => /^[0-9a-f]{64}$/.test(id)) ? "sha256" : "sha1";
  const refName = ["", "refs/", "refs/tags/", "refs/heads/"]
    .flatMap((prefix) => refs.map((ref) => prefix + ref))
    .find((name) => ids.has(name));
  return { refName, commit: refName && (ids.get(`${refName}^{}`) ?? ids.get(refName)), hash };
}

/** For a branch, a tag or a commit. */
export async function findTarget(ref: string, run: Fetching): Promise<Target> {
  const { refName, commit, hash } = await findRef([ref], run);
  if (commit) return { refName, commit, hash };
  if (/^[0-9a-f]{7,64}$/i.test(ref)) return { refName, commit: ref.toLowerCase(), hash };
  throw new GitFailure(
    ref === "HEAD"
      ? "it is empty or has no default branch; name one as URL#BRANCH"
      : `it has no branch or tag "${ref}"`,
  );
}

/** Makes an empty folder a repository that holds one commit, and returns the commit's id. */
export async function fetchCommit(target: Target, run: Fetching): Promise<string> {
  const { refName, hash } = target;
  const fetch = (options: readonly string[], refspec: string): Promise<string> =>
    git(["fetch", "--progress", "--no-tags", ...options, "--", run.remote, refspec], run);

  // The variable overrules the user's default for new repositories and, unlike the option, troubles no older git.
  const environment = { ...(run.environment ?? process.env), GIT_DEFAULT_HASH: hash };
  await git(["init", "--quiet", "--template="], { ...run, environment });
  const refspec = `+${refName ?? target.commit}:refs/wanted`;
  try {
    await fetch(["--depth=1"], refspec);
  } catch (error) {
    // A plain web server cannot cut history short, and an abbreviated commit can only be found in the whole of it.
    if (!(error instanceof GitFailure) || (refName !== undefined && !error.message.includes("shallow"))) throw error;
    await fetch([], refName === undefined ? "+refs/*:refs/all/*" : refspec);
  }
  const wanted = refName === undefined ? target.commit : "refs/wanted";
  return git(["rev-parse", "--verify", `${wanted}^{commit}`], run).catch(() => {
    throw new GitFailure(`it has no commit "${refName ?? target.commit}"`);
  });
}

/** Writes the files of one commit into an empty folder, and returns the commit's id. */
export async function checkOut(target: Target, run: Fetching): Promise<string> {
  const commit = await fetchCommit(target, run);
  await git(["checkout", "--progress", "--detach", commit], run);
  rmSync(join(run.cwd, ".git"), { recursive: true });
  return commit;
}
