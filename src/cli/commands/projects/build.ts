import { usageError } from "../../../support/errors.ts";
import type { Call } from "../../parse/call.ts";
import { JSON_OPTION, type Command } from "../../parse/command.ts";

async function run(call: Call): Promise<number> {
  if (call.words.length === 0 && !call.given("list") && !call.given("fetch-versions")) {
    throw usageError("name a recipe", 'For example: wiz build "bash >=5". See "wiz build --help".');
  }
  const { Invocation } = await import("../../../operations/recipes/invocation.ts");
  const invocation = new Invocation(call);
  if (call.given("list")) return (await import("../../../operations/recipes/store-actions.ts")).listBuilds(invocation);
  if (call.given("remove"))
    return (await import("../../../operations/recipes/store-actions.ts")).removeRequested(invocation);
  if (call.given("fetch-versions"))
    return (await import("../../../operations/recipes/fetch-action.ts")).refreshVersions(invocation);
  return (await import("../../../operations/recipes/build-action.ts")).buildRequested(invocation);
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
