import { compose } from "../../core/environ/compose.ts";
import type { Problem } from "../../core/explain/conflict.ts";
import { conflictBehind } from "../../core/explain/failure.ts";
import { originsOf } from "../../core/explain/origins.ts";
import { solvedScene, type Scene } from "../../core/explain/scene.ts";
import { someOf } from "../../core/resolve/unmet.ts";
import { currentRecord, currentScene } from "../../session/current.ts";
import { preferring } from "../../session/from-lock.ts";
import {
  findProjectLock,
  isExplicit,
  manifestOptionNames,
  problemOf,
  selectsAnything,
  type Selection,
} from "../../session/selection.ts";
import type { Session } from "../../session/session.ts";
import { readLock } from "../../sources/lock/read.ts";
import { WizError, usageError } from "../../support/errors.ts";
import { didYouMean, nearest } from "../../support/text/near.ts";
import { conflictGraph, solutionGraph } from "./graph/build.ts";
import type { Graph } from "./graph/graph.ts";

/** What `wiz use` would be asked. A project keeps the versions of its lock, as it does at a launch. */
export async function launchProblem(session: Session, selection: Selection): Promise<Problem> {
  const problem = await problemOf(session, selection);
  const file = findProjectLock(session, selection);
  return preferring(problem, file === undefined ? undefined : readLock(file, session.inputs));
}

/** The selection if it holds anything, or else the current environment, or else the project's. */
export async function sceneFor(session: Session, selection: Selection): Promise<Scene> {
  const record =
    isExplicit(selection) || manifestOptionNames(selection).length > 0 ? undefined : currentRecord(session);
  if (record) {
    const scene = await currentScene(session, record);
    const lost = scene.lost.length > 1 ? `${scene.lost.length} of its packages` : scene.lost[0];
    const warning = `the registries of this environment do not have ${lost} now, so the answer may be incomplete`;
    if (lost) session.reporter.warn(warning);
    return scene;
  }
  if (!selectsAnything(session, selection)) {
    const hint = 'Add the requests, as in "wiz why python maya::xmlf" or "wiz why --var PATH maya::xmlf".';
    throw usageError("this is not a wiz environment, and no package is requested", hint);
  }
  const problem = await launchProblem(session, selection);
  return solvedScene(problem, await session.solve(problem.catalog, problem.requests, problem.options));
}

export function variableOrigins(
  session: Session,
  { packages, catalog, problem }: Scene,
  name: string,
): ReturnType<typeof originsOf> {
  const recorded = problem ? undefined : session.inputs.environment.REZ_USED_REQUEST?.split(" ");
  const requests = problem?.requests.map(({ text }) => text) ?? recorded ?? [];
  const context = compose(packages, catalog.registries, { ...session.startOptions("clean"), occasion: { requests } });
  const origins = originsOf(context, name, problem ? undefined : session.inputs.environment);
  if (origins.value !== undefined || origins.unsetBy !== undefined) return origins;
  const unset = origins.overridden.length > 0 && `${someOf(origins.overridden)} set it, and it has been unset since.`;
  const hint =
    unset || didYouMean(nearest(name, context.variables.own.keys())) || '"wiz use --view" shows the variables.';
  throw new WizError(`${name} is not set in this environment`, { code: "unknown-variable", hint });
}

/** If there is no solution, this is the conflict's graph, with the error that explains it. */
export async function graphOf(session: Session, selection: Selection): Promise<{ graph: Graph; error?: unknown }> {
  const { catalog, requests, options } = await launchProblem(session, selection);
  try {
    return { graph: solutionGraph(await session.solve(catalog, requests, options)) };
  } catch (error) {
    const conflict = conflictBehind(error);
    if (conflict) return { graph: conflictGraph(conflict), error };
    throw error;
  }
}
