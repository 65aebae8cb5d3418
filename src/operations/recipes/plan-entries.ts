import { placeOf } from "../../sources/formats/homelinux/dead-end.ts";
import type { FlagState } from "../../sources/formats/homelinux/flags.ts";
import type { RecipeTree } from "../../sources/formats/homelinux/tree.ts";
import type { Environment } from "../../support/files/inputs.ts";
import { byCodePoint } from "../../support/text/order.ts";
import { jobLacks } from "./missing-parts.ts";
import { findDependency, type Job } from "./plan/plan.ts";
import type { Store } from "./store/store.ts";

/** One package in `wiz build --json`. */
export interface PlanEntry {
  readonly name: string;
  readonly version: string;
  readonly slot: string;
  readonly status: "to-build" | "built" | "host";
  readonly requested: boolean;
  readonly flags: Readonly<Record<string, FlagState>>;
  readonly options: readonly string[];
  readonly dependencies: readonly { readonly name: string; readonly slot: string }[];
  readonly module: string | null;
  readonly prefix: string | null;
  readonly missing: readonly string[];
}

/** Fills in what is known without running a shell. */
function preview(text: string, job: Job, store: Store): string {
  const known: Record<string, string> = { PREFIX: store.prefix(job.id), VERSION: job.version, SLOT: job.slot };
  return text
    .replace(/\$(?:\{(PREFIX|VERSION|SLOT)\}|(PREFIX|VERSION|SLOT)\b)/g, (_, a?: string, b?: string) => known[a ?? b!]!)
    .replace(/\$\(hl(?: prefix-of|_prefix) ([\w/+.:-]+)\)/g, (_, name: string) => {
      const found = findDependency(job, name);
      return found && !found.onHost ? store.prefix(found.id) : "/usr";
    });
}

export function describeJob(job: Job, tree: RecipeTree, store: Store, environment: Environment): PlanEntry {
  const { name, version, slot, requested, onHost, recipe } = job;
  const { module } = job.edition.data;
  const status = onHost ? "host" : store.isBuilt(job.id) ? "built" : "to-build";
  const lacks = status === "to-build" ? jobLacks(tree, job, environment) : [];
  return {
    name,
    version,
    slot,
    status,
    requested,
    flags: onHost ? {} : Object.fromEntries([...job.flags].sort(([a], [b]) => byCodePoint(a, b))),
    options: onHost ? [] : job.options.map((option) => preview(option, job, store)),
    dependencies: job.dependencies.map((other) => ({ name: other.name, slot: other.slot })),
    module: module && !onHost ? preview(module, job, store) : null,
    prefix: onHost ? null : store.prefix(job.id),
    missing: [...new Set(lacks.map(({ reason, entry }) => `${placeOf(recipe, entry)}: ${reason}`))],
  };
}
