import { availableParallelism } from "node:os";
import { instanceName } from "../../sources/formats/homelinux/recipe.ts";
import type { RecipeTree } from "../../sources/formats/homelinux/tree.ts";
import { WizError } from "../../support/errors.ts";
import { duration } from "../../support/text/counted.ts";
import { posixQuoteIfNeeded } from "../../support/text/quote.ts";
import { build, refuseBadPlaces, type Workshop } from "./build-job.ts";
import type { BuildSettings } from "./build-settings.ts";
import { validateRecipe } from "./check-recipe.ts";
import { Host } from "./host.ts";
import { interruptibly } from "./interrupt.ts";
import { openTree } from "./places.ts";
import { describeJob, type PlanEntry } from "./plan-entries.ts";
import { makePlan, type Job } from "./plan/plan.ts";
import { exactRequest } from "./store/definitions.ts";
import type { BuildRecord } from "./store/store.ts";

/** Shows the step that is running. */
export interface StepView {
  show(title: string, step: string, detail?: string): void;
  end(): void;
}

export interface PreparedBuild {
  /** The plan, with what is built by now. */
  describe(): PlanEntry[];
  /** Throws if the plan lacks anything. A dry run does no more than that. */
  carryOut(view: StepView): Promise<void>;
}

function refuseLacks(entries: readonly PlanEntry[]): void {
  const lines = entries.flatMap(({ missing }) => missing.map((line) => `  ${line}`));
  if (lines.length === 0) return;
  const hint = "Nothing was built. Supply what is missing, correct the recipe, or turn off the flag that asks for it.";
  throw new WizError(`the plan cannot be carried out:\n${lines.join("\n")}`, { code: "incomplete-recipe", hint });
}

/** The shortest command that is sure to give these builds. */
function useCommand({ session, store, registry }: BuildSettings, builds: readonly BuildRecord[]): string {
  const records = store.records();
  const requests = builds.map((record) => {
    const short = record.name.split("/")[1]!;
    const rivals = records.filter(({ name }) => name.endsWith(`/${short}`));
    if (rivals.length === 1) return short;
    const twoSlots = builds.some((other) => other !== record && other.name === record.name);
    const exact = twoSlots ? exactRequest(record).replace("[", `@${record.slot}[`) : exactRequest(record);
    return rivals.every(({ name }) => name === record.name) ? exact.split("::")[1]! : exact;
  });
  const known = session.locations().some(({ path }) => path === registry);
  return ["wiz", ...(known ? [] : ["--add-registry", registry]), "use", ...requests].map(posixQuoteIfNeeded).join(" ");
}

async function buildAll(
  jobs: readonly Job[],
  tree: RecipeTree,
  settings: BuildSettings,
  view: StepView,
  signal: AbortSignal,
): Promise<void> {
  const { session, store, registry, keepWork } = settings;
  const { reporter, inputs } = session;
  const pending = jobs.filter(({ id }) => !store.isBuilt(id));
  const title = (job: Job): string => `[${pending.indexOf(job) + 1}/${pending.length}] ${job.name} ${job.version}`;
  const workshop: Workshop = {
    tree,
    store,
    registry,
    keepWork,
    signal,
    environment: inputs.environment,
    jobs: settings.jobs ?? tree.config.jobs ?? availableParallelism(),
    onStep: (job, step, detail) => view.show(title(job), step, detail),
    reporter,
  };
  refuseBadPlaces(jobs, workshop);
  const requested: BuildRecord[] = [];
  for (const job of jobs) {
    const start = Date.now();
    const { record, fresh } = await build(job, workshop).finally(() => view.end());
    if (fresh) reporter.note?.(`Built ${exactRequest(record)} in ${duration(Date.now() - start)}.`);
    else if (job.requested) reporter.note?.(`${exactRequest(record)} is already built.`);
    if (fresh && record.module) reporter.note?.(`Wrote the modulefile ${store.modulefiles}/${record.module}`);
    if (job.requested) requested.push(record);
  }
  reporter.note?.(`To use it: ${useCommand(settings, requested)}`);
}

export function prepareBuild(settings: BuildSettings): PreparedBuild {
  const { session, store, requests, use } = settings;
  const warn = (message: string): void => session.reporter.warn(message);
  const tree = openTree(settings.places, warn);
  const host = new Host(settings.host ?? tree.config.host ?? "default", tree.folders);
  const built = store.records().map(({ name, slot, version }) => ({ instance: instanceName(name, slot), version }));
  const plan = makePlan({ tree, host, requests, use, built, explain: session.options.explain });
  plan.warnings.forEach(warn);
  const pending = plan.jobs.filter(({ id, onHost }) => !onHost && !store.isBuilt(id));
  // A misspelt key, such as "dep", would otherwise give a wrong build without a word.
  for (const file of new Set(pending.flatMap(({ recipe }) => recipe.files))) validateRecipe(file, warn);
  const describe = (): PlanEntry[] => plan.jobs.map((job) => describeJob(job, tree, store, session.inputs.environment));
  const entries = describe();
  const jobs = plan.jobs.filter(({ onHost }) => !onHost);
  const hint = "The unfinished package was removed. Those that were finished stay.";
  return {
    describe: () => (settings.options.dryRun ? entries : describe()),
    async carryOut(view) {
      refuseLacks(entries);
      if (!settings.options.dryRun) await interruptibly(hint, (signal) => buildAll(jobs, tree, settings, view, signal));
    },
  };
}
