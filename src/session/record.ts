import { join } from "node:path";
import { members } from "../core/model/bits.ts";
import type { Catalog } from "../core/model/catalog.ts";
import type { Request } from "../core/model/request.ts";
import type { Term } from "../core/resolve/clause.ts";
import type { Solution } from "../core/resolve/solution.ts";
import type { SolverStep } from "../core/resolve/solver.ts";
import { reasonOf } from "../support/errors.ts";
import { writeAtomically } from "../support/files/atomic.ts";
import { VERSION } from "../support/installation.ts";
import type { Session } from "./session.ts";

const RECORD_FORMAT = 1;
const MAX_STEPS = 100_000;
const MAX_LISTED = 10;

function describeTerm({ variable, values }: Term): object {
  const negated = values < 0n;
  const candidates = members(variable.candidates(negated ? ~values : values));
  const packages = candidates.slice(0, MAX_LISTED).map((candidate) => variable.shelf.package(candidate).id);
  return { name: variable.shelf.name, is: negated ? "none of" : "one of", count: candidates.length, packages };
}

function describeStep(step: SolverStep): object {
  return step.kind === "decide"
    ? { action: "choose", package: step.shelf.package(step.candidate).id, distance: step.distance }
    : { action: "learn", impossible: step.clause.terms.map(describeTerm), choicesKept: step.level };
}

/** Runs a resolution, and saves its steps in a new file in a folder whether or not it succeeds. */
export function recorded(
  session: Session,
  folder: string,
  catalog: Catalog,
  requests: readonly Request[],
  attempt: (observe: (step: SolverStep) => void) => Solution,
): Solution {
  session.inputs.unprovable = "each resolution is recorded";
  const time = new Date().toISOString();
  const steps: SolverStep[] = [];
  let stepCount = 0;
  let result: object = {};
  try {
    const solution = attempt((step) => {
      if (++stepCount <= MAX_STEPS) steps.push(step);
    });
    result = { packages: solution.packages.map(({ id }) => id) };
    return solution;
  } catch (error) {
    result = { error: reasonOf(error) };
    throw error;
  } finally {
    const record = {
      format: RECORD_FORMAT,
      wiz: VERSION,
      time,
      system: catalog.system,
      registries: catalog.registries,
      requests: requests.map(({ text }) => text),
      ...result,
      stepCount,
      steps: steps.map(describeStep),
    };
    const file = join(session.inputs.absolute(folder), `wiz-${time.replaceAll(":", "")}-${process.pid}.json`);
    writeAtomically(file, `${JSON.stringify(record, null, 2)}\n`);
    session.reporter.info?.(`recorded the resolution in ${file}`);
  }
}
