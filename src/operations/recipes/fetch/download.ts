import fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { shortName } from "../../../sources/formats/homelinux/dependency.ts";
import { WizError, reasonOf } from "../../../support/errors.ts";
import { git } from "../../../support/programs/git.ts";
import type { Surroundings } from "../../../support/programs/run.ts";
import type { Job } from "../plan/plan.ts";
import { removeFolder } from "../store/store.ts";
import { checksumsFor, findMismatch } from "./checksum.ts";
import { curl, shown } from "./curl.ts";
import { isPageInDisguise } from "./extract.ts";
import { archiveName, isGitUrl, isUsableUrl, localPath, tagsOf, type Release } from "./urls.ts";

const PROGRESS_MS = 250;

export interface Download extends Surroundings {
  readonly job: Job;
  /** The cache of archives. */
  readonly distfiles: string;
  /** The name of the source's top folder. */
  readonly subdir: string;
  log(line: string): void;
  received(bytes: number): void;
}

export function releaseOf({ name, version }: Job): Release {
  return { shortName: shortName(name), version };
}

/** Archives of different packages can have one name, so each version has a folder. */
export function downloadFolder(distfiles: string, { name, version }: Job): string {
  return join(distfiles, name, version);
}

async function archiveTag(url: string, file: string, download: Download): Promise<void> {
  const around = { ...download, environment: { ...download.environment, GIT_TERMINAL_PROMPT: "0" } };
  const run = (...args: string[]): Promise<string> => git(args, around);
  const remote = url.replace(/^git\+/, "");
  const listing = `${await run("ls-remote", "--tags", "--heads", "--", remote)}\n`;
  const tags = tagsOf(releaseOf(download.job));
  const tag = tags.find((name) => ["tags", "heads"].some((kind) => listing.includes(`\trefs/${kind}/${name}\n`)));
  if (!tag) throw new Error(`it has none of the tags ${tags.join(", ")}`);
  const clone = `${file}.git`;
  await run("clone", "--quiet", "--bare", "--depth=1", `--branch=${tag}`, "--", remote, clone);
  await run(
    `--git-dir=${clone}`,
    "archive",
    "--format=tar.gz",
    `--prefix=${download.subdir}/`,
    `--output=${file}`,
    "HEAD",
  );
}

async function verify(file: string, name: string, { job }: Download): Promise<void> {
  const mismatch = await findMismatch(file, checksumsFor(job.edition.data, job.version, name));
  if (mismatch) throw new Error(mismatch);
}

/** Only a whole archive with the right checksum enters the cache. */
async function save(url: string, name: string, download: Download): Promise<string> {
  const target = join(downloadFolder(download.distfiles, download.job), name);
  const scratch = fs.mkdtempSync(join(download.distfiles, ".part-"));
  const file = join(scratch, name);
  const size = (): number => fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  const timer = setInterval(() => download.received(size()), PROGRESS_MS);
  try {
    if (isGitUrl(url)) await archiveTag(url, file, download);
    else await curl(url, ["--output", file], download);
    if (size() === 0) throw new Error("the file is empty");
    if (isPageInDisguise(file)) throw new Error("it gives a web page, and no archive");
    await verify(file, name, download);
    fs.mkdirSync(dirname(target), { recursive: true });
    fs.renameSync(file, target);
    return target;
  } finally {
    clearInterval(timer);
    removeFolder(scratch);
  }
}

async function obtain(url: string, download: Download): Promise<string> {
  if (!isUsableUrl(url)) throw new Error("wiz cannot download from such an address");
  const name = archiveName(url, releaseOf(download.job));
  const path = localPath(url);
  if (path === undefined) return save(url, name, download);
  const file = resolve(download.job.recipe.folder, path);
  if (!fs.statSync(file).isDirectory()) await verify(file, name, download);
  return file;
}

/** The path of the source: one in the cache, or that of the first address that gives it. */
export async function fetchSource(urls: readonly string[], download: Download): Promise<string> {
  const { job, distfiles } = download;
  fs.mkdirSync(distfiles, { recursive: true });
  const names = [...new Set(urls.map((url) => archiveName(url, releaseOf(job))))];
  const cached = [distfiles, downloadFolder(distfiles, job)]
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
  if (cached) return cached;
  const failures: string[] = [];
  for (const url of urls) {
    download.log(`fetching ${shown(url)}`);
    try {
      return await obtain(url, download);
    } catch (error) {
      download.signal.throwIfAborted();
      failures.push(`  ${shown(url)}: ${reasonOf(error)}`);
      download.log(reasonOf(error));
    }
  }
  throw new WizError(`no address gives its source:\n${failures.join("\n")}`, {
    code: "download-failed",
    hint: `Fetch it some other way, and save it as ${join(distfiles, names[0] ?? "")}.`,
  });
}
