import fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { shortName } from "../../../sources/formats/homelinux/dependency.ts";
import { fetchCommit, findRef, type Target } from "../../../sources/registry/git/fetch.ts";
import { WizError, reasonOf } from "../../../support/errors.ts";
import { GitFailure, git } from "../../../support/programs/git.ts";
import type { Surroundings } from "../../../support/programs/run.ts";
import { withoutSecrets } from "../../../support/programs/secrets.ts";
import type { Job } from "../plan/plan.ts";
import { removeFolder } from "../store/store.ts";
import { checksumsFor, findMismatch, refuseMismatch, type Checksums } from "./checksum.ts";
import { curl } from "./curl.ts";
import { isPageInDisguise } from "./extract.ts";
import { archiveName, isGitUrl, isUsableUrl, lastName, localPath, tagsOf, type Release } from "./urls.ts";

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

/** One address of a source. */
interface Candidate {
  readonly url: string;
  /** The name under which it is saved. */
  readonly name: string;
  readonly checksums: Checksums;
}

export interface FetchedSource {
  readonly path: string;
  /** It has the checksum that the recipe gives. False only if the recipe gives none. */
  readonly verified: boolean;
}

async function archiveTag(url: string, file: string, { job, subdir, environment, signal }: Download): Promise<void> {
  const cwd = `${file}.git`;
  const run = {
    cwd,
    signal,
    remote: url.replace(/^git\+/, ""),
    environment: { ...environment, GIT_TERMINAL_PROMPT: "0" },
  };
  fs.mkdirSync(cwd);
  const tags = tagsOf(releaseOf(job));
  const found = await findRef(tags, run);
  if (!found.commit) throw new Error(`it has none of the tags ${tags.join(", ")}`);
  const commit = await fetchCommit(found as Target, run);
  // The user's own attributes could leave files out, or change their line ends.
  const archive = ["-c", "core.attributesFile=/dev/null", "archive", "--format=tar.gz"];
  await git([...archive, `--prefix=${subdir}/`, `--output=${file}`, commit], run);
}

/** Only a whole archive with the right checksum enters the cache. */
async function save({ url, name, checksums }: Candidate, download: Download): Promise<string> {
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
    const mismatch = await findMismatch(file, checksums);
    if (mismatch) throw new Error(mismatch);
    fs.mkdirSync(dirname(target), { recursive: true });
    fs.renameSync(file, target);
    return target;
  } finally {
    clearInterval(timer);
    removeFolder(scratch);
  }
}

async function obtain(candidate: Candidate, download: Download): Promise<string> {
  if (!isUsableUrl(candidate.url)) throw new Error("wiz cannot download from such an address");
  const path = localPath(candidate.url);
  if (path === undefined) return save(candidate, download);
  const file = resolve(download.job.recipe.folder, path);
  fs.accessSync(file);
  await refuseMismatch(file, candidate.checksums);
  return file;
}

/** One in the cache, or that of the first address that gives it. Where one address has a checksum, all need one. */
export async function fetchSource(urls: readonly string[], download: Download): Promise<FetchedSource> {
  const { job, distfiles } = download;
  fs.mkdirSync(distfiles, { recursive: true });
  const all = urls.map((url): Candidate => {
    const name = archiveName(url, releaseOf(job));
    return { url, name, checksums: checksumsFor(job.edition.data, job.version, [name, lastName(url)]) };
  });
  const verified = all.some(({ checksums }) => checksums.length > 0);
  const usable = all.filter(({ checksums }) => !verified || checksums.length > 0);
  for (const folder of [distfiles, downloadFolder(distfiles, job)]) {
    const cached = usable.find(({ name }) => fs.statSync(join(folder, name), { throwIfNoEntry: false })?.isFile());
    if (!cached) continue;
    await refuseMismatch(join(folder, cached.name), cached.checksums);
    return { path: join(folder, cached.name), verified };
  }
  const failures: string[] = [];
  for (const candidate of all) {
    const shown = withoutSecrets(candidate.url);
    download.log(`fetching ${shown}`);
    try {
      if (!usable.includes(candidate)) throw new Error(`the recipe has checksums, and none for ${candidate.name}`);
      return { path: await obtain(candidate, download), verified };
    } catch (error) {
      download.signal.throwIfAborted();
      const reason = [reasonOf(error), error instanceof GitFailure && error.advice].filter(Boolean).join("\n");
      failures.push(`  ${shown}: ${reason.replaceAll("\n", "\n    ")}`);
      download.log(reason);
    }
  }
  throw new WizError(`no address gives its source:\n${failures.join("\n")}`, {
    code: "download-failed",
    hint: `Fetch it some other way, and save it as ${join(distfiles, usable[0]?.name ?? "")}.`,
  });
}
