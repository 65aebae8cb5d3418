import { compose, type Context } from "../../../core/environ/compose.ts";
import { contribution } from "../../../core/environ/contribution.ts";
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
import { shortDigest } from "../../../support/text/digest.ts";
import { posixQuoteIfNeeded } from "../../../support/text/quote.ts";
import { invalidAliases, missingInstallLocation, overriddenVariables, unresolvedReferences } from "./environment.ts";
import { failureOf, type Failure } from "./failure.ts";
import { FindingPool, finding, type Finding } from "./finding.ts";

export interface ExaminerOptions {
  /** Plain data, so that it can be handed to a thread. */
  readonly start: Omit<StartOptions, "identity">;
  readonly identity: ReturnType<StartOptions["identity"]>;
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

/** How one definition fared. */
export interface Verdict<F = Finding> {
  /** Of the definition and its file's path. */
  readonly digest: string;
  readonly results: readonly Result[];
  readonly findings: readonly F[];
}

export function digestOf({ source, data }: Definition): string {
  return shortDigest(JSON.stringify([source, data]));
}

interface Attempt {
  readonly solution?: Solution;
  /** Why it failed or, if there is a solution too, why it failed beside the auto-use packages. */
  readonly failure?: Failure;
}

/** Resolves definitions one at a time, as `wiz use` would, and gathers what is wrong with them. */
export class Examiner {
  /** The caller's variables that were looked at. */
  readonly consulted = new Set<string>();
  private results: Result[] = [];
  private found: Finding[] = [];
  private readonly pool = new FindingPool();
  private readonly start: StartOptions;
  private readonly setsVariables = new Map<Package, boolean>();
  private latest: Context | undefined;
  private readonly autoUsed: ReadonlySet<string>;

  constructor(
    private readonly catalog: Catalog,
    private readonly options: ExaminerOptions,
  ) {
    this.autoUsed = new Set(options.ignoreImplicit ? [] : catalog.autoUse().map(({ name }) => name));
    const note = (name: string | symbol): string => (this.consulted.add(String(name)), String(name));
    const caller = new Proxy(options.start.caller, {
      get: (variables, name) => variables[note(name)],
      getOwnPropertyDescriptor: (variables, name) => Reflect.getOwnPropertyDescriptor(variables, note(name)),
    });
    this.start = { ...options.start, caller, identity: () => options.identity };
  }

  examine(definition: Definition): Verdict {
    [this.results, this.found] = [[], []];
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
    return { digest: digestOf(definition), results: this.results, findings: this.pool.share(this.found) };
  }

  private add(...findings: Finding[]): void {
    this.found.push(...findings);
  }

  /** Only variables are examined, so packages that change none are left out. Neighbours often leave the same ones. */
  private compose(all: readonly Package[]): Context {
    const packages = all.filter((one) => {
      if (!this.setsVariables.has(one)) {
        const { environ, unset } = contribution(one);
        this.setsVariables.set(one, environ.size + unset.size > 0);
      }
      return this.setsVariables.get(one);
    });
    const last = this.latest?.packages;
    const same = last?.length === packages.length && packages.every((one, i) => one === last[i]);
    return same ? this.latest! : (this.latest = compose(packages, [], this.start));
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
      context = attempt.solution && this.compose(attempt.solution.packages);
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
    const packages = context ? attempt.solution!.packages.length : 0;
    this.results.push({ id, resolved: context !== undefined, packages, seconds });
    return attempt;
  }
}
