import { conflictOf, type Problem } from "../../../core/explain/conflict.ts";
import { isDeadEnd } from "../../../core/explain/reason.ts";
import { reportOn } from "../../../core/explain/report.ts";
import { reasonSentence } from "../../../core/explain/sentences.ts";
import type { Clause } from "../../../core/resolve/clause.ts";

export interface Failure {
  /** One line: the clash, or else the requirement that nothing matches. */
  readonly cause: string;
  readonly reasons: readonly string[];
}

/** Works out no fixes, since each would take many more solves. */
export function failureOf(problem: Problem, refutation: Clause): Failure {
  const conflict = conflictOf(problem, refutation);
  const { lines, folder } = reportOn(conflict);
  const deadEnd = conflict.clashes.length === 0 && conflict.chain.map(({ reason }) => reason).find(isDeadEnd);
  return { cause: deadEnd ? reasonSentence(problem.catalog, deadEnd, folder, false) : lines.at(-1)!, reasons: lines };
}
