import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { WizError, reasonOf } from "../../../support/errors.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { GitFailure, git } from "../../../support/programs/git.ts";
import { withoutSecrets } from "../../../support/programs/secrets.ts";
import { sha256 } from "../../../support/text/digest.ts";
import type { ManifestJob } from "../format.ts";
import type { GitSource } from "./dependency.ts";

/** Not `ext`, whose URL is a command. */
const PROTOCOLS = "file:git:http:https:ssh";

/** It ends in the package's name, so that Node.py finds it from the folder above. */
export function checkoutFolder(name: string, { url, ref }: GitSource, inputs: Inputs): string {
  const home = inputs.home();
  if (!home) throw new WizError("there is no home folder for git checkouts", { code: "no-folder", hint: "Set HOME." });
  const hash = sha256(JSON.stringify([url, ref]));
  return join(home, ".wiz", "checkouts", hash.slice(0, 16), name);
}

async function clone({ url, ref }: GitSource, cwd: string, { environment }: Inputs): Promise<void> {
  const run = (args: string[], protocols = PROTOCOLS): Promise<string> =>
    git(args, { cwd, remote: url, environment: { ...environment, GIT_ALLOW_PROTOCOL: protocols } });
  await run(["clone", "--quiet", "--no-checkout", "--origin=origin", "--", url, "."]);
  // A ref may be a tag, a branch or a commit, and `clone --branch` takes no commit.
  let commit = "";
  for (const name of ref === undefined ? ["HEAD"] : [`refs/tags/${ref}`, `refs/remotes/origin/${ref}`, ref]) {
    commit ||= await run(["rev-parse", "--quiet", "--verify", `${name}^{commit}`]).catch(() => "");
  }
  if (!commit) {
    throw new Error(ref === undefined ? "it has no default branch" : `it has no branch, tag or commit "${ref}"`);
  }
  await run(["checkout", "--quiet", "--detach", commit, "--"]);
  // A submodule's address comes from the repository, so it may be a local path only if the repository's own is.
  const protocols = /^(\/|file:)/.test(url) ? PROTOCOLS : PROTOCOLS.replace("file:", "");
  await run(["submodule", "--quiet", "update", "--init", "--recursive"], protocols);
}

/** An earlier checkout stays until the new one is whole. */
export async function fetchCheckout(source: GitSource, folder: string, { session }: ManifestJob): Promise<void> {
  const { inputs, reporter } = session;
  inputs.unprovable = "a git dependency was fetched";
  reporter.note?.(withoutSecrets(`Fetching ${source.url}${source.ref === undefined ? "" : ` at ${source.ref}`}`));
  let work: string | undefined;
  try {
    mkdirSync(dirname(folder), { recursive: true });
    work = mkdtempSync(join(dirname(folder), ".fetching-"));
    mkdirSync(join(work, "new"));
    await clone(source, join(work, "new"), inputs);
    if (existsSync(folder)) renameSync(folder, join(work, "old"));
    renameSync(join(work, "new"), folder);
  } catch (error) {
    const message = withoutSecrets(`cannot fetch ${source.url}: ${reasonOf(error)}`);
    const hint = (error instanceof GitFailure && error.advice) || "Check the URL, the ref and your access to it.";
    throw new WizError(message, { code: "fetch-failed", hint });
  } finally {
    if (work) rmSync(work, { recursive: true, force: true });
  }
}
