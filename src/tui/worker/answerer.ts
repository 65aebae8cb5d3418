import type { StartOptions } from "../../core/environ/start.ts";
import type { Catalog } from "../../core/model/catalog.ts";
import { solve, type SolveOptions } from "../../core/resolve/solver.ts";
import {
  ANY_QUESTION,
  URGENT_QUESTION,
  keyOf,
  requestsOf,
  withChoice,
  type Answer,
  type Choice,
  type PendingQuestion,
  type Question,
} from "../state/protocol.ts";
import { versionEntries } from "./entries.ts";
import { preview } from "./preview.ts";

/** After this, the screen says that it is waiting, rather than show the last result. */
const SLOW_MS = 150;

/** A row that takes longer is left unmarked, so that it does not keep the others waiting. */
const ROW_BUDGET_MS = 2000;

class Overtaken extends Error {}
class OverBudget extends Error {}

/** What is known about the rows, given one selection. */
interface Verdicts {
  readonly key: string;
  readonly holds: boolean;
  readonly tried: Set<string>;
  readonly reasons: Map<string, string>;
}

/** Answers the screen's questions, and drops the work on one as soon as a later one makes it useless. */
export class Answerer {
  private previewed: string | undefined;
  private verdicts: Verdicts | undefined;

  constructor(
    private readonly catalog: Catalog,
    private readonly options: SolveOptions,
    private readonly start: StartOptions,
    private readonly latest: Int32Array,
    private readonly tell: (answer: Answer) => void,
  ) {}

  answer({ serial, question }: PendingQuestion): void {
    const unlessOvertaken = (place: number) => (): void => {
      if (Atomics.load(this.latest, place) > serial) throw new Overtaken();
    };
    try {
      unlessOvertaken(ANY_QUESTION)();
      const { versionsOf: name } = question;
      if (name !== undefined) this.tell({ kind: "versions", name, entries: versionEntries(this.catalog, name) });
      this.previewRequests(question.requests, unlessOvertaken(URGENT_QUESTION));
      this.markRows(question, unlessOvertaken(ANY_QUESTION));
    } catch (error) {
      if (!(error instanceof Overtaken)) throw error;
    }
  }

  private previewRequests(requests: readonly string[], check: () => void): void {
    const key = keyOf(requests);
    if (key === this.previewed || requests.length === 0) return;
    let slowAt = Date.now() + SLOW_MS;
    const onStep = (): void => {
      check();
      if (Date.now() < slowAt) return;
      slowAt = Infinity;
      this.tell({ kind: "slow", key });
    };
    const result = preview(this.catalog, requests, { ...this.options, onStep }, this.start);
    this.tell({ kind: "preview", key, preview: result });
    this.previewed = key;
  }

  private markRows({ selection, candidates }: Question, check: () => void): void {
    const key = keyOf(requestsOf(selection));
    if (this.verdicts?.key !== key) {
      this.verdicts = { key, holds: this.isSolvable(selection, check), tried: new Set(), reasons: new Map() };
    }
    const { holds, tried, reasons } = this.verdicts;
    const block = ({ request }: Choice, reason: string): void => {
      this.tell({ kind: "blocked", key, reasons: reasons.set(request, reason) });
    };
    // Beside a conflict every row would be marked. Only another version of what is selected can mend it.
    const rows = candidates.filter((row) => holds || selection.some(({ name }) => name === row.name));
    for (const row of rows) {
      check();
      const joined = withChoice(selection, row);
      if (!tried.has(row.request) && !this.isSolvable(joined, check)) block(row, "");
      tried.add(row.request);
      if (row === candidates[0] && reasons.get(row.request) === "") {
        const result = preview(this.catalog, requestsOf(joined), { ...this.options, onStep: check }, this.start);
        if ("conflict" in result) block(row, result.conflict);
      }
    }
  }

  /** Gives the benefit of the doubt. */
  private isSolvable(selection: readonly Choice[], check: () => void): boolean {
    const end = Date.now() + ROW_BUDGET_MS;
    const onStep = (): void => {
      check();
      if (Date.now() > end) throw new OverBudget();
    };
    try {
      return (
        "solution" in solve(this.catalog, requestsOf(selection).map(this.catalog.request), { ...this.options, onStep })
      );
    } catch (error) {
      if (error instanceof OverBudget) return true;
      throw error;
    }
  }
}
