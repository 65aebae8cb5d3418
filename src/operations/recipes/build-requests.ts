import { availableParallelism } from "node:os";
import { BuildProgress, duration } from "../../cli/output/build-progress.ts";
import { instanceName } from "../../sources/formats/homelinux/recipe.ts";
import type { RecipeTree } from "../../sources/formats/homelinux/tree.ts";
import { WizError } from "../../support/errors.ts";
import { posixQuoteIfNeeded } from "../../support/text/quote.ts";
import { build, refuseBadPlaces, type Workshop } from "./builder.ts";
import { validateRecipe } from "./check-recipe.ts";
import { Host } from "./host.ts";
import { interruptibly } from "./interrupt.ts";
import type { Invocation } from "./invocation.ts";
import { openTree } from "./places.ts";
import { describeJob, printPlan, type PlanEntry } from "./plan-view.ts";
import { makePlan, type Job } from "./plan/plan.ts";
import { exactRequest } from "./store/definitions.ts";
import type { BuildRecord } from "./store/store.ts";

function refuseLacks(entries: readonly PlanEntry[]): void {
  const lines = entries.flatMap(({ missing }) => missing.map((line) => `  ${line}`));
  if (lines.length === 0) return;
  const hint = "Nothing was built. Supply what is missing, correct the recipe, or turn off the flag that asks for it.";
  throw new WizError(`the plan cannot be carried out:\n${lines.join("\n")}`, { code: "incomplete-recipe", hint });
}

/** The shortest command that is sure to give these builds. */
function useCommand({ call, store, registry }: Invocation, builds: readonly BuildRecord[]): string {
  const records = store.records();
  const requests = builds.map((record) => {
    const short = record.name.split("/")[1]!;
    const rivals = records.filter(({ name }) => name.endsWith(`/${short}`));
    if (rivals.length === 1) return short;
    const twoSlots = builds.some((other) => other !== record && other.name === record.name);
    const exact = twoSlots ? exactRequest(record).replace("[", `@${record.slot}[`) : exactRequest(record);
    return rivals.every(({ name }) => name === record.name) ? exact.split("::")[1]! : exact;
  });
  const known = call.session.locations().some(({ path }) => path === registry);
  return ["wiz", ...(known ? [] : ["--add-registry", registry]), "use", ...requests].map(posixQuoteIfNeeded).join(" ");
}

async function buildAll(
  jobs: readonly Job[],
  tree: RecipeTree,
  invocation: Invocation,
  signal: AbortSignal,
): Promise<void> {
  const { call, store, registry, keepWork } = invocation;
  const progress = new BuildProgress(call.reporter);
  const pending = jobs.filter(({ id }) => !store.isBuilt(id));
  const title = (job: Job): string => `[${pending.indexOf(job) + 1}/${pending.length}] ${job.name} ${job.version}`;
  const say = (level: "note" | "warn") => (message: string) => {
    progress.clear();
    call.reporter[level](message);
  };
  const workshop: Workshop = {
    tree,
    store,
    registry,
    keepWork,
    signal,
    environment: call.inputs.environment,
    jobs: invocation.jobs ?? tree.config.jobs ?? availableParallelism(),
    onStep: (job, step, detail) => progress.show(title(job), step, detail),
    note: say("note"),
    warn: say("warn"),
  };
  refuseBadPlaces(jobs, workshop);
  const requested: BuildRecord[] = [];
  for (const job of jobs) {
    const start = Date.now();
    const { record, fresh } = await build(job, workshop).finally(() => progress.end());
    if (fresh) call.reporter.note(`Built ${exactRequest(record)} in ${duration(Date.now() - start)}.`);
    else if (job.requested) call.reporter.note(`${exactRequest(record)} is already built.`);
    if (fresh && record.module) call.reporter.note(`Wrote the modulefile ${store.modulefiles}/${record.module}`);
    if (job.requested) requested.push(record);
  }
  call.reporter.note(`To use it: ${useCommand(invocation, requested)}`);
}

/** `wiz build REQUEST...`, with or without `--dry-run`. */
export async function buildRequested(invocation: Invocation): Promise<number> {
  const { call, store, requests, use } = invocation;
  const tree = openTree(invocation.places);
  const host = new Host(invocation.host ?? tree.config.host ?? "default", tree.folders);
  const built = store.records().map(({ name, slot, version }) => ({ instance: instanceName(name, slot), version }));
  const plan = makePlan({ tree, host, requests, use, built, explain: call.session.options.explain });
  for (const warning of plan.warnings) call.reporter.warn(warning);
  const pending = plan.jobs.filter(({ id, onHost }) => !onHost && !store.isBuilt(id));
  // A misspelt key, such as "dep", would otherwise give a wrong build without a word.
  for (const file of new Set(pending.map(({ recipe }) => recipe.files[0]!))) {
    validateRecipe(file, (message) => call.reporter.warn(message));
  }
  const describe = (): PlanEntry[] => plan.jobs.map((job) => describeJob(job, tree, store, call.inputs.environment));
  const entries = describe();
  if (call.given("dry-run")) printPlan(entries, call.given("json"));
  refuseLacks(entries);
  if (call.given("dry-run")) return 0;

  const jobs = plan.jobs.filter(({ onHost }) => !onHost);
  const hint = "The unfinished package was removed. Those that were finished stay.";
  await interruptibly(hint, (signal) => buildAll(jobs, tree, invocation, signal));
  if (call.given("json")) printPlan(describe(), true);
  return 0;
}
