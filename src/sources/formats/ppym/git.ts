import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { WizError, reasonOf } from "../../../support/errors.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { sha256 } from "../../../support/text/digest.ts";
import type { ManifestJob } from "../format.ts";
import type { GitSource } from "./dependency.ts";

/** Not `ext`, whose URL is a command. */
const PROTOCOLS = "file:git:http:https:ssh";

/** Set inside a git hook, these would turn our commands on the caller's repository. */
const REPOSITORY_VARIABLES = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|(ALTERNATE_)?OBJECT_DIRECTOR(Y|IES))$/;

/** It ends in the package's name, so that Node.py finds it from the folder above. */
export function checkoutFolder(name: string, { url, ref }: GitSource, inputs: Inputs): string {
  const home = inputs.home();
  if (!home) throw new WizError("there is no home folder for git checkouts", { code: "no-folder", hint: "Set HOME." });
  const hash = sha256(JSON.stringify([url, ref]));
  return join(home, ".wiz", "checkouts", hash.slice(0, 16), name);
}

/** A URL may hold a password. */
export function withoutSecrets(text: string): string {
  return text.replace(/(https?:\/\/)[^\s/]*@/g, "$1");
}

async function clone({ url, ref }: GitSource, cwd: string, { environment }: Inputs): Promise<void> {
  const { execa } = await import("execa");
  const inherited = Object.entries(environment).filter(([name]) => !REPOSITORY_VARIABLES.test(name));
  const env = { ...Object.fromEntries(inherited), GIT_ALLOW_PROTOCOL: PROTOCOLS };
  const git = async (...args: string[]): Promise<string | undefined> => {
    const result = await execa("git", args, { cwd, env, extendEnv: false, stdin: "ignore", reject: false });
    if (result.code === "ENOENT") return "git is not on PATH";
    return result.failed ? (/^(?:fatal|error): (.*)/m.exec(result.stderr)?.[1] ?? result.shortMessage) : undefined;
  };
  const checkOut = async (): Promise<string | undefined> => {
    // A ref may be a branch, a tag or a commit, and `clone --branch` takes no commit.
    for (const name of ref === undefined ? ["HEAD"] : [`origin/${ref}`, ref]) {
      if (!(await git("checkout", "--quiet", "--detach", name, "--"))) return undefined;
    }
    return ref === undefined ? "it has no default branch" : `it has no branch, tag or commit "${ref}"`;
  };
  // A submodule's address comes from the repository, so it may be a local path only if the repository's own is.
  const submodules = (): Promise<string | undefined> => {
    if (!/^(\/|file:)/.test(url)) env.GIT_ALLOW_PROTOCOL = PROTOCOLS.replace("file:", "");
    return git("submodule", "--quiet", "update", "--init", "--recursive");
  };
  const failure =
    (await git("clone", "--quiet", "--no-checkout", "--origin=origin", "--", url, ".")) ??
    (await checkOut()) ??
    (await submodules());
  if (failure) throw new Error(failure);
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
    throw new WizError(message, { code: "fetch-failed", hint: "Check the URL, the ref and your access to it." });
  } finally {
    if (work) rmSync(work, { recursive: true, force: true });
  }
}
