import { BuildSettings } from "../../../operations/recipes/build-settings.ts";
import { WizError, usageError } from "../../../support/errors.ts";
import { BuildProgress, printBuilds, printPlan, printRefreshed } from "../../output/build.ts";
import { printJson } from "../../output/print.ts";
import type { Call } from "../../parse/call.ts";
import { JSON_OPTION, type Command } from "../../parse/command.ts";

async function build(call: Call, settings: BuildSettings): Promise<void> {
  const prepared = (await import("../../../operations/recipes/build-requests.ts")).prepareBuild(settings);
  const json = (): void => printJson({ packages: prepared.describe() });
  if (call.given("dry-run") && call.given("json")) json();
  else if (call.given("dry-run")) printPlan(prepared.describe());
  await prepared.carryOut(new BuildProgress(call.reporter));
  if (call.given("json") && !call.given("dry-run")) json();
}

async function list(call: Call, settings: BuildSettings): Promise<void> {
  const builds = (await import("../../../operations/recipes/list-builds.ts")).listBuilds(settings);
  const { store } = settings;
  if (call.given("json")) printJson({ builds });
  else if (builds.length > 0) await printBuilds(builds);
  else call.reporter.note(`Nothing${store.records().length > 0 ? " like that" : ""} is built in ${store.root}.`);
}

async function remove(call: Call, settings: BuildSettings): Promise<void> {
  const builds = (await import("../../../operations/recipes/list-builds.ts")).removeRequested(settings);
  const verb = call.given("dry-run") ? "Would remove" : "Removed";
  for (const { request } of builds) call.reporter.note(`${verb} ${request}.`);
  if (call.given("json")) printJson({ builds });
}

async function refresh(call: Call, settings: BuildSettings): Promise<void> {
  const recipes = await (await import("../../../operations/recipes/refresh-versions.ts")).refreshVersions(settings);
  const changed = recipes.filter(({ added }) => added.length > 0);
  const failures = recipes.flatMap(({ name, error }) => (error === null ? [] : `  ${name}: ${error}`));
  if (call.given("json")) printJson({ recipes });
  else if (changed.length > 0) await printRefreshed(changed);
  else if (failures.length < recipes.length) call.reporter.note("No new version was found.");
  if (failures.length === 0) return;
  const hint = 'Their lists stay as they were. Check the network, and each "vfetcher".';
  throw new WizError(`cannot fetch the versions of:\n${failures.join("\n")}`, { code: "download-failed", hint });
}

async function run(call: Call): Promise<number> {
  if (call.words.length === 0 && !call.given("list") && !call.given("fetch-versions")) {
    throw usageError("name a recipe", 'For example: wiz build "bash >=5". See "wiz build --help".');
  }
  const { options } = call.line;
  const [prefix, output, host, jobs] = ["prefix", "output", "host", "jobs"].map((name) => options.get(name)?.at(-1));
  const { BuildSettings } = await import("../../../operations/recipes/build-settings.ts");
  const settings = new BuildSettings(call.session, {
    ...{ requests: call.words, recipes: options.get("recipes"), use: options.get("use"), prefix, output, host, jobs },
    ...{ keepWork: call.given("keep-work"), dryRun: call.given("dry-run") },
  });
  const mode = call.given("list") ? list : call.given("remove") ? remove : call.given("fetch-versions") && refresh;
  await (mode || build)(call, settings);
  return 0;
}

export const command: Command = {
  needs: "certificates",
  words: "[REQUEST...]",
  summary: "Build packages from HomeLinux recipes, for wiz use",
  details:
    'A request is "[category/]name[[+flag,-flag]] [:slot] [filters]". Recipes are shell code, so they come only from ' +
    "the folders that you name. Where you name none, the bundled example stands in.",
  examples: [
    ["wiz build hello", "Build the example, with no network"],
    ['wiz build --recipes ~/recipes "bash >=5"', "Build bash and what it needs"],
    ['wiz build -n --use "+png -bzip2" freetype', "See the plan"],
    ["wiz build --remove hello", "Take a build out"],
  ],
  options: {
    recipes: { value: "DIR", describe: "A folder of recipes. Repeat it to layer several" },
    use: { value: "FLAGS", describe: 'Turn flags on or off in every package, as in "+ssl -debug"' },
    "dry-run": { short: "n", describe: "Show the plan, and change nothing" },
    output: { short: "o", value: "REGISTRY", describe: "Where definitions go (default: ~/.wiz/registry)" },
    prefix: { value: "DIR", describe: "Where builds, logs and archives go (default: ~/.wiz/builds)" },
    host: { value: "TYPE", describe: 'Which "host" entries tell what the system provides (default: default)' },
    jobs: { short: "j", value: "N", describe: "How many compilers run at once (default: one for each core)" },
    "keep-work": { describe: "Keep the source of a build that fails" },
    list: { describe: "List what is built" },
    remove: { describe: "Remove builds, unless another needs them" },
    "fetch-versions": { describe: "Refresh the version lists of these recipes, or of all" },
    ...JSON_OPTION,
  },
  exclusive: [["list", "remove", "fetch-versions"]],
  run,
};
