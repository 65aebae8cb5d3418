import type { Catalog } from "../../../core/model/catalog.ts";
import { packageId } from "../../../core/model/package.ts";
import { splitName } from "../../../core/model/request.ts";
import type { Registry } from "../../../sources/registry/open.ts";
import type { FrozenRegistry, Snapshot } from "../../../sources/registry/snapshot.ts";
import type { Reporter } from "../../../support/reporter.ts";
import { shortDigest } from "../../../support/text/digest.ts";
import { digestOf, type ExaminerOptions, type Verdict } from "./examiner.ts";
import { faultsInFiles } from "./files.ts";
import type { Knowledge, NameReport } from "./kept.ts";
import { Reach, imprintsOf, mentionsOf } from "./reach.ts";
import { examineAll, type Task } from "./threads.ts";

export interface Inquiry {
  readonly catalog: Catalog;
  readonly registries: readonly (Registry | FrozenRegistry)[];
  /** Undefined if a registry is of another format. Nothing can then be compared with an earlier state. */
  readonly snapshots: readonly Snapshot[] | undefined;
  readonly names: readonly string[];
  readonly options: ExaminerOptions;
  readonly reporter: Reporter;
}

function digestsOf({ catalog, registries, snapshots }: Inquiry): Map<string, string> {
  const digests = new Map<string, string>();
  for (const name of snapshots ? catalog.names() : []) {
    const { identifier } = splitName(name);
    const texts = registries.map((registry) => (registry as FrozenRegistry).textOf(name));
    digests.set(identifier, shortDigest([digests.get(identifier), ...texts].join("\0")));
  }
  return digests;
}

/** The earlier verdicts on a name that a change has reached, less those that it may have altered. */
function standingVerdicts(
  catalog: Catalog,
  name: string,
  earlier: readonly Verdict[],
  reach: Reach,
): (Verdict | undefined)[] {
  const shelf = catalog.shelf(name);
  if (!shelf) return [];
  // An explanation also speaks of the name's other versions.
  const siblingsMatter = ({ results, findings }: Verdict): boolean =>
    results.some(({ resolved }) => !resolved) || findings.some(({ reasons }) => reasons.length > 0);
  const usable = shelf.mixed ? [] : earlier.filter((verdict) => !siblingsMatter(verdict));
  const byDigest = new Map(usable.map((verdict) => [verdict.digest, verdict]));
  if (byDigest.size === 0) return shelf.versions.map(() => undefined);
  return shelf.definitions().map((one) => (reach.touches(mentionsOf([one])) ? undefined : byDigest.get(digestOf(one))));
}

/** Reports on the names, and examines only the definitions of which nothing is known that still holds. */
export async function bringUpToDate(inquiry: Inquiry, earlier: Knowledge): Promise<Omit<Knowledge, "agreed">> {
  const { catalog, registries, snapshots, options } = inquiry;
  const imprints = imprintsOf(catalog, digestsOf(inquiry), earlier.imprints);
  const reach = new Reach(earlier.imprints, imprints);
  const isReached = (name: string): boolean => reach.reached.has(splitName(name).identifier);
  // Auto-use packages take part in every resolution.
  const implicit = options.ignoreImplicit ? [] : catalog.autoUse();
  const autoUse = implicit.map((definition) => packageId(definition)).join(" ");
  const holds = autoUse === earlier.autoUse && !implicit.some(({ name }) => isReached(name));
  const known = holds ? earlier.reports : new Map<string, NameReport>();
  // It may have been slow only because the machine was busy.
  const isSlow = ({ results, findings }: Verdict): boolean =>
    results.some(({ seconds }) => seconds >= options.slowSeconds) || findings.some(({ kind }) => kind === "slow");

  const reports = new Map([...known].filter(([name]) => !isReached(name)));
  const tasks: Task[] = [];
  const drafts = inquiry.names.map((name) => {
    const whole = reports.get(name);
    const standing = whole?.verdicts ?? standingVerdicts(catalog, name, known.get(name)?.verdicts ?? [], reach);
    // A number stands for the task that will give the verdict.
    const slots = standing.map((verdict, position) =>
      verdict && !isSlow(verdict) ? verdict : tasks.push([name, position]) - 1,
    );
    return {
      name,
      slots,
      inFiles: whole?.inFiles ?? registries.flatMap((one) => faultsInFiles(one, catalog.system, name)),
    };
  });
  const { verdicts, consulted } = await examineAll(catalog, snapshots, tasks, options, inquiry.reporter);
  for (const { name, slots, inFiles } of drafts) {
    reports.set(name, { inFiles, verdicts: slots.map((slot) => (typeof slot === "number" ? verdicts[slot]! : slot)) });
  }
  return { imprints, reports, autoUse, consulted: [...new Set([...earlier.consulted, ...consulted])] };
}
