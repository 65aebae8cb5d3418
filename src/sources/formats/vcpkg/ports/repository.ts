// The repository in which a git registry's branch is looked up: its own if it is on this machine, or else a copy.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { WizError, reasonOf } from "../../../../support/errors.ts";
import type { Inputs } from "../../../../support/files/inputs.ts";
import { readText } from "../../../../support/files/text.ts";
import { GitFailure, git } from "../../../../support/programs/git.ts";
import { withoutSecrets } from "../../../../support/programs/secrets.ts";
import { sha256 } from "../../../../support/text/digest.ts";
import { isFile } from "../../folder.ts";
import type { FormatSession } from "../../format.ts";
import type { DeclaredGit } from "./declared.ts";
import type { Store } from "./history.ts";

/** Not `ext`, whose URL is a command. */
const PROTOCOLS = "file:git:http:https:ssh";

/** Where git looks for a short name. */
const REF_FOLDERS = ["", "refs", "refs/tags", "refs/heads", "refs/remotes"];

export interface Repository extends Store {
  /** What the registry's reference is called in it. */
  readonly ref: string;
  readonly isCopy: boolean;
}

/** The text after a label in one of git's small files, such as "ref: " in HEAD. */
function pointerIn(file: string, label: string, inputs: Inputs): string | undefined {
  const text = isFile(file, inputs) ? readText(file).trim() : undefined;
  return text?.startsWith(label) ? text.slice(label.length) : undefined;
}

/** In a submodule or a linked worktree, `.git` is a file that leads on. */
function ownGitFolder(path: string, inputs: Inputs): string {
  return inputs.owner(path)?.isFile() ? resolve(dirname(path), pointerIn(path, "gitdir: ", inputs) ?? path) : path;
}

/** The folder with the objects and the branches. */
export function sharedGitFolder(path: string, inputs: Inputs): string {
  const own = ownGitFolder(path, inputs);
  return resolve(own, pointerIn(join(own, "commondir"), "", inputs) ?? ".");
}

/** Notes every file that decides which commit the reference stands for. */
export function watchReference({ gitFolder, ref }: Repository, inputs: Inputs): void {
  const folders = new Set([ownGitFolder(gitFolder, inputs), sharedGitFolder(gitFolder, inputs)]);
  const names = new Set([...REF_FOLDERS.map((folder) => join(folder, ref)), `refs/remotes/${ref}/HEAD`]);
  for (const name of names) {
    for (const folder of folders) names.add(pointerIn(join(folder, name), "ref: ", inputs) ?? name);
  }
  for (const folder of folders) for (const name of ["packed-refs", "reftable"]) inputs.file(join(folder, name));
}

export function repositoryOf({ repository, reference }: DeclaredGit, inputs: Inputs): Repository {
  const label = withoutSecrets(repository);
  const path = repository.replace(/^file:\/\/(?=\/[^%]*$)/, "");
  const places = path.startsWith("/") ? [join(path, ".git"), path, `${path}.git`] : [];
  const gitFolder = places.find((place) => inputs.owner(join(sharedGitFolder(place, inputs), "objects")));
  if (gitFolder) return { gitFolder, label, ref: reference, isCopy: false };
  const home = inputs.home();
  if (!home)
    throw new WizError(`there is no home folder for a copy of ${label}`, { code: "no-folder", hint: "Set HOME." });
  const copy = join(home, ".wiz", "checkouts", sha256(repository).slice(0, 16), "vcpkg-registry.git");
  return { gitFolder: copy, label, ref: `refs/wiz/${sha256(reference).slice(0, 16)}`, isCopy: true };
}

/** It appears whole or not at all, also if two commands make it at once. */
async function createCopy(gitFolder: string, { environment }: Inputs): Promise<void> {
  mkdirSync(dirname(gitFolder), { recursive: true });
  const work = mkdtempSync(join(dirname(gitFolder), ".fetching-"));
  try {
    await git(["init", "--quiet", "--bare", "--template=", "--object-format=sha1"], { cwd: work, environment });
    renameSync(work, gitFolder);
  } catch (error) {
    if (!existsSync(gitFolder)) throw error;
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

/** Brings a branch, a tag or a commit into the copy, with its history. */
export async function fetchInto(copy: Repository, url: string, refspec: string, session: FormatSession): Promise<void> {
  const { inputs, reporter } = session;
  const { gitFolder, label } = copy;
  inputs.unprovable = "a vcpkg registry was fetched";
  reporter.note?.(`Fetching ${label} at ${refspec.replace(/:.*/, "")}`);
  try {
    if (!existsSync(gitFolder)) await createCopy(gitFolder, inputs);
    inputs.owners.delete(gitFolder);
    const options = ["--progress", "--no-tags", "--force", "--update-shallow"];
    await git([`--git-dir=${gitFolder}`, "fetch", ...options, "--", url, refspec], {
      cwd: gitFolder,
      remote: url,
      environment: { GIT_ALLOW_PROTOCOL: PROTOCOLS, ...inputs.environment },
      onTransfer: (done, total) => reporter.progress?.(`Fetching ${label}`, done, total),
    });
  } catch (error) {
    // Another command has just fetched the same.
    if (error instanceof GitFailure && /cannot lock ref.*(but expected|already exists)/.test(error.message)) return;
    if (error instanceof WizError) throw error;
    const advice = error instanceof GitFailure ? error.advice : undefined;
    const hint = advice ?? 'Check its "repository", "reference" and "baseline", and your access to it.';
    throw new WizError(`cannot fetch the registry ${label}: ${reasonOf(error)}`, { code: "fetch-failed", hint });
  }
}
