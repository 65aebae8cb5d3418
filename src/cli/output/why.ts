import { compose } from "../environ/compose.ts";
import { WizError, usageError } from "../errors.ts";
import { originsOf } from "../explain/origins.ts";
import { solvedScene, type Scene } from "../explain/scene.ts";
import { commonFolder } from "../explain/sentences.ts";
import { why } from "../explain/why.ts";
import { parseRequest } from "../model/request.ts";
import { someOf } from "../resolve/unmet.ts";
import { didYouMean, nearest } from "../text/near.ts";
import { printableLine } from "../text/printable.ts";
import { askedProblem } from "./asked-problem.ts";
import type { Call } from "./call.ts";
import { currentRecord, currentScene, warnOfLost } from "./current.ts";
import { print, printJson, styled } from "./output.ts";
import { printTable } from "./table.ts";
import { asksExplicitly, wantsAnything } from "./wanted.ts";

/** The requests if there are any, or else the current environment, or else the project's. */
async function sceneFor(call: Call, words: readonly string[]): Promise<Scene> {
  const record = asksExplicitly(call, words) ? undefined : currentRecord(call);
  if (record) {
    const scene = await currentScene(call, record);
    warnOfLost(call, scene);
    return scene;
  }
  if (!wantsAnything(call, words)) {
    const hint = 'Add the requests, as in "wiz why python maya::xmlf" or "wiz why --var PATH maya::xmlf".';
    throw usageError("this is not a wiz environment, and no package is requested", hint);
  }
  const problem = await askedProblem(call, words);
  return solvedScene(problem, await call.session.solve(problem.catalog, problem.requests, problem.options));
}

export async function showWhyPackage(call: Call, name: string, words: readonly string[]): Promise<void> {
  const query = parseRequest(name);
  const scene = await sceneFor(call, words);
  if (call.flag("json")) {
    const answers = why({ ...scene, folder: "" }, query).map((answer) => ({
      ...answer,
      package: answer.package ?? null,
      path: answer.path.map(({ kind, from, request, to }) => ({
        kind,
        from: from?.id ?? null,
        request: request.text,
        to: to.id,
        file: from?.definition.source.file ?? null,
      })),
    }));
    return printJson(answers);
  }
  const folder = commonFolder(
    scene.catalog,
    scene.catalog.registries.map((registry) => `${registry}/`),
  );
  const sections = why({ ...scene, folder }, query).flatMap((answer) => answer.sections);
  for (const { heading, lines } of sections) {
    print([styled("bold", printableLine(heading)), ...lines.map((line) => `  ${printableLine(line)}`)].join("\n"));
  }
  if (folder && sections.some(({ heading, lines }) => /\.json[ )]/.test(heading + lines.join()))) {
    print(styled("dim", `The files are in ${printableLine(folder.slice(0, -1))}.`));
  }
}

export async function showWhyVariable(call: Call, name: string): Promise<void> {
  const { packages, catalog, problem } = await sceneFor(call, call.words);
  const context = compose(packages, catalog.registries, call.session.startOptions("clean"));
  const { value, pieces, overridden } = originsOf(context, name, problem ? undefined : call.inputs.environment);
  if (value === undefined) {
    const unset = overridden.length > 0 && `${someOf(overridden)} set it, and it has been unset since.`;
    const hint =
      unset || didYouMean(nearest(name, context.variables.own.keys())) || '"wiz use --view" shows the variables.';
    throw new WizError(`${name} is not set in this environment`, { code: "unknown-variable", hint });
  }
  if (call.flag("json")) return printJson({ name, value, parts: pieces, overridden });
  const rows = pieces.map(({ text, from }) => [text, from.join(", ") || "unknown, or set after the launch"]);
  await printTable([{ title: printableLine(name) }, { title: "From" }], rows);
  if (overridden.length > 0) print(printableLine(`Overridden: what ${someOf(overridden)} set.`));
}
