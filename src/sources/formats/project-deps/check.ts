import { availableParallelism } from "node:os";
import { listed } from "../../../support/text/near.ts";
import type { Finding, ManifestJob, Target } from "../format.ts";
import { findPython, type Python } from "../python.ts";
import { adviceFor } from "./advice.ts";
import { describeBounds, isWithin, type Bounds } from "./bounds.ts";
import { STATUSES, isFor, type Group, type Manifest, type Module, type Status } from "./manifest.ts";

const MOST_AT_ONCE = 8;

type Probe =
  | { readonly state: "missing" }
  | { readonly state: "broken"; readonly reason: string }
  | { readonly state: "present"; readonly version: string | null };

function stateOf(probe: Probe, bounds: Bounds | undefined): Finding["state"] {
  if (probe.state !== "present") return probe.state;
  if (!bounds) return "met";
  if (probe.version === null) return "unknown";
  return isWithin(bounds, probe.version) ? "met" : "wrong-version";
}

/** A submodule matters no more than its parent does. */
function weaker(a: Status, b: Status): Status {
  return STATUSES[Math.max(STATUSES.indexOf(a), STATUSES.indexOf(b))]!;
}

class Checker {
  constructor(
    private readonly python: Python,
    private readonly job: ManifestJob,
  ) {}

  /** The module's finding, then those of its submodules. None if its status leaves it out. */
  async module(module: Module, status: Status): Promise<Finding[]> {
    if (!this.counts(status)) return [];
    const { name, bounds, notes } = module;
    const { system } = this.job.session;
    const finding = { name, kind: "module", wanted: bounds && describeBounds(bounds) };
    if (!isFor(module, system.platform)) {
      return [{ ...finding, required: false, state: "skipped", detail: `only on ${module.os}` }];
    }
    const probe = await this.probe(module);
    const state = stateOf(probe, bounds);
    const advice = adviceFor(module, state, this.python.command, system);
    const findings: Finding[] = [
      {
        ...finding,
        required: status !== "optional",
        state,
        found: probe.state === "present" ? (probe.version ?? undefined) : undefined,
        detail: probe.state === "broken" ? probe.reason : state === "unknown" ? "its version cannot be found" : notes,
        fix:
          state === "met"
            ? undefined
            : state === "unknown"
              ? 'say where its version is, with "vstr" or "vfunc"'
              : advice,
      },
    ];
    for (const sub of probe.state === "present" ? module.subs.filter(({ group }) => group === undefined) : []) {
      const hints = sub.hints.size > 0 ? sub.hints : module.hints;
      findings.push(...(await this.module({ ...sub, hints }, weaker(status, sub.status))));
    }
    return findings;
  }

  /** The group's finding, then those of its members, none of which is required by itself. */
  async group({ name, status, members }: Group): Promise<Finding[]> {
    if (!this.counts(status)) return [];
    const results: Finding[][] = [];
    for (const member of members) results.push(await this.module(member, "required"));
    const tried = results.filter(([own]) => own!.state !== "skipped");
    const met = tried.filter((findings) => findings.every(({ required, state }) => !required || state === "met"));
    const namesOf = (some: Finding[][]): string[] => some.map(([own]) => own!.name);
    const isElsewhere = members.length > 0 && tried.length === 0;
    const state = isElsewhere ? "skipped" : met.length > 0 ? "met" : "missing";
    const choice = members.length > 0 ? `one of ${listed(namesOf(results), "or")}` : "the group has no members";
    const fixes = tried.flat().flatMap(({ fix }) => fix ?? []);
    const own: Finding = {
      name,
      kind: "group",
      required: status !== "optional" && !isElsewhere,
      state,
      found: namesOf(met).join(", ") || undefined,
      detail: choice,
      fix: state === "missing" ? fixes.join(", or ") || 'name it as the "group" of a module' : undefined,
    };
    return [own, ...results.flat().map((finding) => ({ ...finding, required: false, fix: undefined }))];
  }

  private counts(status: Status): boolean {
    return status !== "ignore" && (status !== "testing" || this.job.options.testing);
  }

  private async probe({ name, versionSource, hints }: Module): Promise<Probe> {
    const knownAs = [hints.get("pypi") ?? [], name.split(".")[0]!].flat();
    const answer = await this.python.ask<Probe>({ ask: "module", name, known_as: knownAs, ...versionSource });
    return "value" in answer ? answer.value : { state: "broken", reason: `its import ${answer.failure}` };
  }
}

function interpreterFinding({ version, executable }: Python, bounds: Bounds | undefined): Finding {
  const wanted = bounds && describeBounds(bounds);
  const finding = { name: "python", kind: "interpreter", required: true, wanted, found: version, detail: executable };
  if (!bounds || isWithin(bounds, version)) return { ...finding, state: "met" };
  return { ...finding, state: "wrong-version", fix: `put Python ${wanted} first on PATH, or check --with REQUEST` };
}

export async function checkModules(manifest: Manifest, job: ManifestJob, target: Target): Promise<Finding[]> {
  const python = await findPython(target);
  if (!("ask" in python)) return [{ ...python, wanted: manifest.python && describeBounds(manifest.python) }];
  const checker = new Checker(python, job);
  const tasks = [
    ...manifest.modules.map((module) => () => checker.module(module, module.status)),
    ...manifest.groups.map((group) => () => checker.group(group)),
  ];
  const queue = tasks.entries();
  const results: Finding[][] = [];
  let done = 0;
  const work = async (): Promise<void> => {
    for (const [position, task] of queue) {
      results[position] = await task();
      job.session.reporter.progress?.("Importing modules", ++done, tasks.length);
    }
  };
  await Promise.all(Array.from({ length: Math.min(availableParallelism() + 1, MOST_AT_ONCE) }, work));
  return [interpreterFinding(python, manifest.python), ...results.flat()];
}
