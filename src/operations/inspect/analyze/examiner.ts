import { compose, type Context } from "../../../core/environ/compose.ts";
import type { StartOptions } from "../../../core/environ/start.ts";
import type { Catalog } from "../../../core/model/catalog.ts";
import type { Definition } from "../../../core/model/definition.ts";
import { packageId, packagesOf, type Package } from "../../../core/model/package.ts";
import { splitName, type Request } from "../../../core/model/request.ts";
import { Namespaces } from "../../../core/resolve/namespaces.ts";
import type { Solution } from "../../../core/resolve/solution.ts";
import { solve } from "../../../core/resolve/solver.ts";
import { pin } from "../../../sources/lock/pins.ts";
import { WizError } from "../../../support/errors.ts";
import { posixQuoteIfNeeded } from "../../../support/text/quote.ts";
import { invalidAliases, missingInstallLocation, overriddenVariables, unresolvedReferences } from "./environment.ts";
import { failureOf, type Failure } from "./failure.ts";
import { finding, type Finding } from "./finding.ts";

export interface ExaminerOptions {
  readonly start: StartOptions;
  readonly ignoreImplicit: boolean;
  /** Gives the whole chain of a conflict, however long. */
  readonly explain: boolean;
  readonly slowSeconds: number;
}

/** How one package fared. */
export interface Result {
  readonly id: string;
  readonly resolved: boolean;
  /** The size of its solution. */
  readonly packages: number;
  readonly seconds: number;
}

interface Attempt {
  readonly solution?: Solution;
  /** Why it failed or, if there is a solution too, why it failed beside the auto-use packages. */
  readonly failure?: Failure;
}

/** Resolves definitions one at a time, as `wiz use` would, and gathers what is wrong with them. */
export class Examiner {
  readonly results: Result[] = [];
  /** Each once: a fault in one package shows in all that require it. */
  private readonly found = new Map<string, Finding>();
  private readonly autoUsed: ReadonlySet<string>;

  constructor(
    private readonly catalog: Catalog,
    private readonly options: ExaminerOptions,
  ) {
    this.autoUsed = new Set(options.ignoreImplicit ? [] : catalog.autoUse().map(({ name }) => name));
  }

  get findings(): Finding[] {
    return [...this.found.values()];
  }

  examine(definition: Definition): void {
    const conditions = this.conditionRequests(definition);
    const attempts = packagesOf(definition).map((subject) => ({ subject, ...this.check(subject, conditions) }));
    const anyResolves = attempts.some(({ solution }) => solution);
    for (const { subject, solution, failure } of attempts) {
      if (!failure) continue;
      const { cause, reasons } = failure;
      const requests = [subject.id, ...conditions.map(({ text }) => text)].map(posixQuoteIfNeeded).join(" ");
      const hint = `To see what would resolve, run: wiz use --view ${requests}`;
      const kind = solution ? "auto-use-conflict" : anyResolves ? "unresolvable-variant" : "unresolvable";
      const fault = solution ? "resolves only with --ignore-implicit" : "cannot be resolved";
      this.add({ ...finding(kind, definition.source, `${subject.id} ${fault}: ${cause}`, hint), reasons });
    }
  }

  private add(...findings: Finding[]): void {
    for (const one of findings) this.found.set(`${one.file}\0${one.message}`, one);
  }

  /** A package is dropped unless its conditions are present, so they are requested beside it. */
  private conditionRequests(definition: Definition): Request[] {
    const namespaces = new Namespaces(this.catalog, [], []);
    return definition.conditions.flatMap((condition) => {
      const shelves = namespaces.everyTarget(condition).filter((shelf) => shelf.matching(condition) !== 0n);
      const names = shelves.map(({ name }) => splitName(name).namespace);
      const namespace = names.includes(definition.namespace) ? definition.namespace : names[0];
      if (namespace !== undefined) return { ...condition, namespace };
      const message = `${packageId(definition)} is never used on this system: no package matches its condition "${condition.text}"`;
      this.add(finding("unmet-condition", definition.source, message, "Correct the condition, or add that package."));
      return [];
    });
  }

  private attempt(subject: Package, conditions: readonly Request[]): Attempt {
    const requests = [pin(subject), ...conditions];
    const { catalog } = this;
    let failure: Failure | undefined;
    for (const ignoreImplicit of this.autoUsed.size > 0 ? [false, true] : [true]) {
      const options = { ignoreImplicit, explain: this.options.explain };
      const outcome = solve(catalog, requests, options);
      // It is no fault of an old version that auto-use asks for the newest.
      if ("solution" in outcome) return { ...outcome, failure: this.autoUsed.has(subject.name) ? undefined : failure };
      failure = failureOf({ catalog, requests, options }, outcome.refutation);
    }
    return { failure };
  }

  private check(subject: Package, conditions: readonly Request[]): Attempt {
    const { id, definition } = subject;
    const startedAt = performance.now();
    let attempt = this.attempt(subject, conditions);
    const seconds = Math.round((performance.now() - startedAt) * 1000) / 1e6;
    let context: Context | undefined;
    try {
      context = attempt.solution && compose(attempt.solution.packages, [], this.options.start);
    } catch (error) {
      if (!(error instanceof WizError)) throw error;
      attempt = { failure: { cause: error.message, reasons: [] } };
    }
    this.add(...invalidAliases(subject), ...missingInstallLocation(subject, context));
    if (context) this.add(...overriddenVariables(context), ...unresolvedReferences(context));
    for (const warning of attempt.solution?.warnings ?? []) {
      this.add(finding("pre-release", definition.source, `for ${id}, ${warning}`));
    }
    if (seconds >= this.options.slowSeconds) {
      const hint = "Narrow its requirements. --record saves the steps of a resolution.";
      this.add(finding("slow", definition.source, `${id} took ${seconds.toFixed(3)} s to resolve`, hint));
    }
    this.results.push({ id, resolved: context !== undefined, packages: context?.packages.length ?? 0, seconds });
    return attempt;
  }
}
