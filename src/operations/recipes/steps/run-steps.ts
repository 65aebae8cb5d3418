import fs from "node:fs";
import { basename, join } from "node:path";
import { shortName } from "../../../sources/formats/homelinux/dependency.ts";
import type { RecipeTree } from "../../../sources/formats/homelinux/tree.ts";
import { WizError } from "../../../support/errors.ts";
import type { Environment } from "../../../support/files/inputs.ts";
import type { Surroundings } from "../../../support/programs/run.ts";
import type { Reporter } from "../../../support/reporter.ts";
import { checksumsFor, hashFile, refuseMismatch } from "../fetch/checksum.ts";
import { fetchSource, releaseOf } from "../fetch/download.ts";
import { extract } from "../fetch/extract.ts";
import { Mirrors } from "../fetch/urls.ts";
import { closureOf, findDependency, type Job } from "../plan/plan.ts";
import { isModuleName } from "../store/modulefile.ts";
import type { Store } from "../store/store.ts";
import { pathsOf } from "./paths.ts";
import { buildScript } from "./script.ts";
import { runShell } from "./shell.ts";

/** These would send an installation elsewhere, or change how bash runs the steps. */
const DROPPED = [
  "DESTDIR",
  "PREFIX",
  "MAKEFLAGS",
  "MFLAGS",
  "MAKELEVEL",
  "BASH_ENV",
  "SHELLOPTS",
  "CDPATH",
  "PERL_MM_OPT",
];

export interface Bench extends Surroundings {
  readonly tree: RecipeTree;
  readonly store: Store;
  readonly jobs: number;
  /** An empty folder. */
  readonly work: string;
  /** An open file. */
  readonly log: number;
  onStep(step: string, detail?: string): void;
  readonly reporter: Reporter;
}

/** A step that failed by itself, so that only the log tells why. */
export class StepFailure extends Error {}

/** The caller's variables, behind the paths of all that the job depends on. */
function environmentOf(job: Job, { store, environment }: Bench): Environment {
  const result = Object.fromEntries(Object.entries(environment).filter(([name]) => !DROPPED.includes(name)));
  const paths = pathsOf(
    store,
    closureOf(job).flatMap(({ id, onHost }) => (onHost ? [] : (store.record(id) ?? []))),
  );
  const own = ["lib64", "lib"].map((folder) => join(store.prefix(job.id), folder));
  paths.set("LD_RUN_PATH", [...own, ...(paths.get("LD_LIBRARY_PATH") ?? [])]);
  for (const [name, folders] of paths) result[name] = [...folders, result[name]].filter(Boolean).join(":");
  return result;
}

async function check(job: Job, archive: string, bench: Bench): Promise<void> {
  const checksums = checksumsFor(job.edition.data, job.version, [basename(archive)]);
  await refuseMismatch(archive, checksums);
  if (checksums.length > 0 || !fs.statSync(archive, { throwIfNoEntry: false })?.isFile()) return;
  const line = `"sha256": { "${job.version}": "${await hashFile(archive, "sha256")}" }`;
  bench.reporter.warn(`${job.name} has no checksum for ${basename(archive)}. If you trust that file, add ${line}`);
}

function prefixOf(job: Job, name: string, { store }: Bench): string {
  const found = findDependency(job, name);
  return found && !found.onHost ? store.prefix(found.id) : "/usr";
}

/** Runs a step and those that it calls. Returns the name of the module, which may be empty. */
export async function runSteps(job: Job, entry: string, bench: Bench): Promise<string> {
  const { tree, store, signal } = bench;
  const temp = join(bench.work, `${shortName(job.name)}-${job.version}`);
  const script = `${temp}.sh`;
  const setting = { tree, prefix: store.prefix(job.id), temp, distfiles: store.distfiles, jobs: bench.jobs, entry };
  fs.mkdirSync(temp, { recursive: true });
  fs.writeFileSync(script, buildScript(job, setting));

  const environment = environmentOf(job, bench);
  const log = (line: string): void => void fs.writeSync(bench.log, `${line}\n`);
  const received = (bytes: number): void => bench.onStep("download", `${(bytes / 1024 / 1024).toFixed(1)} MiB`);
  const { data } = job.edition;
  const checked = new Set<string>();
  const checkOnce = async (archive: string): Promise<void> => {
    if (!checked.has(archive)) await check(job, archive, bench);
    checked.add(archive);
  };
  let module: string | undefined;
  const answers: Record<string, (first: string, rest: string[]) => unknown> = {
    step: (name) => bench.onStep(name),
    addresses: (_, urls) =>
      urls.flatMap((url) => new Mirrors(tree.config.mirrors).archives(url, releaseOf(job))).join(" "),
    async download(subdir, urls) {
      const { distfiles } = store;
      const { path, verified } = await fetchSource(urls, { ...bench, job, distfiles, subdir, log, received });
      if (verified) checked.add(path);
      return path;
    },
    check: checkOnce,
    async extract(archive, [into]) {
      // The first archive is the source, even where the recipe fetched it itself and left out the step "check".
      if (checked.size === 0) await checkOnce(archive);
      else if (!checked.has(archive)) await refuseMismatch(archive, checksumsFor(data, "", [basename(archive)]));
      await extract(archive, { environment, signal, into: into! });
    },
    prefix: (name) => prefixOf(job, name, bench),
    async prepare(name) {
      const other = findDependency(job, name);
      const hint = 'Add it to "deps".';
      if (!other) throw new WizError(`it unpacks ${name} without depending on it`, { code: "build-failed", hint });
      await runSteps(other, "prebuild", bench);
    },
    finish(name) {
      const hint = "A module's name has letters, digits and . + - _ /";
      if (name && !isModuleName(name))
        throw new WizError(`"${name}" cannot name a module`, { code: "build-failed", hint });
      if (checked.size === 0 && checksumsFor(data, job.version, []).length > 0) {
        bench.reporter.warn(
          `the checksum of ${job.name} was not tested: no step calls hl_download, hl_check or hl_extract`,
        );
      }
      module = name;
    },
  };
  const answer = async ([question, first = "", ...rest]: readonly string[]): Promise<string> => {
    const result = await answers[question!]!(first, rest);
    return typeof result === "string" ? result : "";
  };
  const { failure, refusal } = await runShell({ script, folder: temp, log: bench.log, environment, signal, answer });
  signal.throwIfAborted();
  if (!failure && module !== undefined) return module;
  throw refusal instanceof Error ? refusal : new StepFailure(failure ?? "an exit before the last step");
}
