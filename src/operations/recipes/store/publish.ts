import { keyOf } from "../../../core/model/version.ts";
import { decidedFlags } from "../../../sources/formats/homelinux/flags.ts";
import { activeDependencies } from "../../../sources/formats/homelinux/layer.ts";
import type { RecipeTree } from "../../../sources/formats/homelinux/tree.ts";
import { toPep440 } from "../../../sources/formats/homelinux/version.ts";
import { resealAround } from "../../../sources/registry/change.ts";
import { WizError } from "../../../support/errors.ts";
import { digest, type Job } from "../plan/plan.ts";
import { surveyPrefix } from "../steps/paths.ts";
import { refuseForeignDefinitions, writeDefinitions, type Identity } from "./definitions.ts";
import { writeModulefile } from "./modulefile.ts";
import type { BuildRecord, Store } from "./store.ts";

/** Of all that decides how a version is built. */
export function recipeDigest({ edition, options }: Job): string {
  const { steps, flags, vars, patch, scripts, subdir, module } = edition.data;
  return digest([options, steps, flags, vars, patch, scripts, subdir, module]);
}

/** Versions that PEP 440 holds equal, such as 1.0 and 1.0.0, share one definition. */
export function identityOf({ name, slot, version }: Job, records: readonly BuildRecord[]): Identity {
  const own = toPep440(version);
  const equal = records.find((record) => record.name === name && keyOf(record.definitionVersion) === keyOf(own));
  return { name, slot, definitionVersion: equal?.definitionVersion ?? own };
}

/** The flags that differ from the recipe's. A number tells apart builds that one `==VERSION` would both match. */
function variantName(job: Job, records: readonly BuildRecord[]): string {
  const usual = decidedFlags(job.edition.defaults);
  const base =
    decidedFlags(job.flags)
      .filter((flag) => !usual.includes(flag))
      .join(",") || "default";
  const release = (version: string): string => keyOf(toPep440(version).split("+")[0]);
  const rivals = records.filter(({ name, version }) => name === job.name && release(version) === release(job.version));
  const again = rivals.find(({ id }) => id === job.id);
  if (again) return again.variant;
  let variant = base;
  for (let n = 2; rivals.some((record) => record.variant === variant); n++) variant = `${base}.${n}`;
  return variant;
}

/** A conflict with some versions names each, since the two kinds of version are ordered differently. */
function conflictsOf(job: Job, tree: RecipeTree): string[] {
  return activeDependencies(job.edition.conflicts, job.flags).flatMap(({ name, filter }) =>
    [...tree.lookUp(name), ...tree.providersOf(name)]
      .filter((other) => other !== job.name)
      .flatMap((other) => {
        const recipe = tree.recipe(other);
        const request = (version: string): string =>
          recipe.instance(version).replace(":", "@").replace("/", "::") +
          (filter.length > 0 ? `==${toPep440(version)}` : "");
        return [...new Set(recipe.versions(filter).map(request))];
      }),
  );
}

/** Brings the definitions and the modulefile of one build into line with the records. Call it under the store's lock. */
export function synchronise(store: Store, build: BuildRecord, records: readonly BuildRecord[]): void {
  const files = build.registries.flatMap((registry) => writeDefinitions(store, registry, build, records));
  resealAround(files, { reporter: store.reporter });
  writeModulefile(store, build.module, records);
}

function commit(store: Store, registry: string, record: BuildRecord): BuildRecord {
  refuseForeignDefinitions(store, registry, record);
  const old = store.record(record.id);
  const registries = [...new Set([...(old?.registries ?? []), registry])];
  const merged = { ...record, registries, requested: record.requested || (old?.requested ?? false) };
  if (JSON.stringify(merged) !== JSON.stringify(old)) store.save(merged);
  try {
    synchronise(store, merged, store.records());
  } catch (error) {
    if (old) store.save(old);
    else store.forget(record.id);
    synchronise(store, merged, store.records());
    throw error;
  }
  return merged;
}

/** Records a prefix that has just been filled, and writes its definitions. */
export function publish(store: Store, tree: RecipeTree, registry: string, job: Job, module: string): BuildRecord {
  const paths = surveyPrefix(store.prefix(job.id));
  return store.exclusively(() => {
    const needs = job.dependencies.filter(({ onHost }) => !onHost).map(({ id }) => id);
    const gone = needs.find((id) => !store.isBuilt(id));
    if (gone) {
      throw new WizError(`${gone} was removed while ${job.name} was built`, {
        code: "build-failed",
        hint: "Build again.",
      });
    }
    const records = store.records();
    const { homepage } = job.edition.data;
    return commit(store, registry, {
      id: job.id,
      ...identityOf(job, records),
      version: job.version,
      flags: decidedFlags(job.flags),
      variant: variantName(job, records),
      description: `Built from the recipe ${job.name}${homepage ? ` (${homepage})` : ""}`,
      needs,
      conflicts: conflictsOf(job, tree),
      paths,
      module,
      registries: [],
      requested: job.requested,
      recipeDigest: recipeDigest(job),
      builtAt: new Date().toISOString(),
    });
  });
}

/** For a job that is built: writes its definitions if this registry lacks them. */
export function republish(store: Store, registry: string, job: Job): BuildRecord {
  return store.exclusively(() => commit(store, registry, { ...store.record(job.id)!, requested: job.requested }));
}
