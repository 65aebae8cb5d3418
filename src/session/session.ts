import { hostname } from "node:os";
import { compose, type Context } from "../core/environ/compose.ts";
import type { StartOptions } from "../core/environ/start.ts";
import { resolve } from "../core/explain/resolve.ts";
import { Catalog } from "../core/model/catalog.ts";
import type { Layer } from "../core/model/layer.ts";
import type { Package } from "../core/model/package.ts";
import type { Request } from "../core/model/request.ts";
import type { System } from "../core/model/system.ts";
import type { Solution } from "../core/resolve/solution.ts";
import type { SolveOptions, SolverStep } from "../core/resolve/solver.ts";
import { findRegistries, type Location } from "../sources/registry/discover.ts";
import { hostSystem } from "../sources/registry/host.ts";
import { describeProblem, openRegistry, warningsAbout, type Registry } from "../sources/registry/open.ts";
import { mapRegistryPath } from "../sources/settings/registry-path.ts";
import type { Settings } from "../sources/settings/settings.ts";
import { Cache } from "../support/cache/folder.ts";
import { account } from "../support/files/folders.ts";
import type { Inputs } from "../support/files/inputs.ts";
import type { Reporter } from "../support/reporter.ts";
import { warnIfEmpty } from "./strict.ts";

const SLOW_SOLVE_MS = 2000;

/** What the options before a command choose. */
export interface SessionOptions {
  /** In place of `registry.paths`. */
  readonly registries?: readonly string[] | undefined;
  readonly addRegistries?: readonly string[] | undefined;
  /** Adds the repositories that rez's own settings name. */
  readonly rez?: boolean | undefined;
  readonly noCwd?: boolean | undefined;
  readonly noLocal?: boolean | undefined;
  readonly examples?: boolean | undefined;
  readonly depth?: number | undefined;
  readonly ignoreImplicit?: boolean | undefined;
  readonly explain?: boolean | undefined;
  readonly init?: Readonly<Record<string, string>> | undefined;
  readonly system?: Partial<System> | undefined;
  /** A warning stops a launch. */
  readonly strict?: boolean | undefined;
  readonly noCache?: boolean | undefined;
  /** A folder in which to save the steps of each resolution. */
  readonly record?: string | undefined;
}

export interface OpenedRegistry extends Location, Registry {}

/** The way from settings to a context. Each step is taken when it is first needed. */
export class Session {
  /** Whether the user has allowed the project as it is now. Without it, the answer is no. */
  isAllowed: ((session: Session) => Promise<boolean>) | undefined;
  private knownSystem: System | undefined;
  private knownCache: Cache | string | undefined;
  private knownLocations: Location[] | undefined;
  private knownRegistries: Promise<OpenedRegistry[]> | undefined;
  private knownCatalog: Catalog | undefined;
  private examplesMayStandIn = true;

  constructor(
    readonly inputs: Inputs,
    readonly settings: Settings,
    readonly options: SessionOptions,
    readonly reporter: Reporter,
  ) {}

  get system(): System {
    return (this.knownSystem ??= { ...hostSystem(this.inputs), ...this.options.system });
  }

  get cache(): Cache | undefined {
    this.knownCache ??= this.options.noCache ? "--no-cache" : Cache.open(this.inputs.environment);
    return typeof this.knownCache === "string" ? undefined : this.knownCache;
  }

  /** Where the registries are, lowest layer first. */
  locations(): Location[] {
    if (this.knownLocations) return this.knownLocations;
    const { inputs, settings, options, reporter } = this;
    const absolute = (registry: string): string => mapRegistryPath(registry, (path) => inputs.absolute(path));
    const written = options.registries ? [] : (settings.writtenPaths("registry.paths") ?? []);
    const first = options.registries?.map(absolute) ?? written.flatMap(({ path }) => path ?? []);
    const leftOut = written.find(({ lacks }) => lacks !== undefined);
    const discovery = {
      named: [...first, ...(options.addRegistries ?? []).map(absolute)],
      prefix: options.noCwd ? undefined : (settings.path("registry.discovery_prefix") ?? "/"),
      local: !options.noLocal,
      examples: options.examples || (this.examplesMayStandIn && !leftOut && !options.rez && ("unasked" as const)),
    };
    const found = findRegistries(discovery, inputs, (message) => reporter.warn(message));
    if (leftOut && found.length === 0) {
      reporter.warn(`there is no registry: ${leftOut.written} is left out, as ${leftOut.lacks} is not set`);
    }
    return (this.knownLocations = found);
  }

  /** For a listing, which shows its registries' paths and works nothing out from them. Call it before `catalog`. */
  respellRegistries(respell: (path: string) => string): void {
    this.knownLocations = this.locations().map((location) => ({ ...location, path: respell(location.path) }));
  }

  /** A manifest or a lock is real work even where there is no registry, so the examples must not add to it. */
  keepExamplesOut(): void {
    this.examplesMayStandIn = false;
    if (!this.options.examples && this.knownLocations?.some(({ role }) => role === "example")) {
      this.knownLocations = this.knownRegistries = this.knownCatalog = undefined;
    }
  }

  /** The registries with the files that each passed over. Reports none of those. */
  registries(): Promise<OpenedRegistry[]> {
    return (this.knownRegistries ??= this.openAll());
  }

  /** Merely standing in a project's folder must not run the code in a registry that it names. */
  async mayRun(registry: string): Promise<boolean> {
    return (
      !(await import("./consent.ts")).isNamedByProject(this, registry) || ((await this.isAllowed?.(this)) ?? false)
    );
  }

  /** Warns of each file that was passed over. */
  async catalog(): Promise<Catalog> {
    const registries = await this.registries();
    if (!this.knownCatalog) {
      for (const { path, problems, role } of registries) {
        if (this.options.strict && role === "named") warnIfEmpty(path, this.reporter);
        for (const problem of problems) this.reporter.warn(`skipped ${describeProblem(path, problem)}`);
      }
      const layers = registries.map(({ layer }) => layer);
      this.knownCatalog = new Catalog(layers, this.system);
    }
    return this.knownCatalog;
  }

  /** The catalog with more layers on top. */
  async catalogWith(layers: readonly Layer[]): Promise<Catalog> {
    const catalog = await this.catalog();
    return layers.length === 0 ? catalog : new Catalog([...catalog.layers, ...layers], catalog.system);
  }

  /** Reports the solution's warnings, or throws the reason why there is none. */
  async solve(catalog: Catalog, requests: readonly Request[], options: SolveOptions = {}): Promise<Solution> {
    const { record, ignoreImplicit, explain } = this.options;
    const attempt = (observe?: (step: SolverStep) => void): Solution =>
      resolve(catalog, requests, { ignoreImplicit, explain, ...options, onStep: this.watchSolve(observe) });
    let solution: Solution;
    if (record === undefined) solution = attempt();
    else {
      const { recorded } = await import("./record.ts");
      solution = recorded(this, record, catalog, requests, attempt);
    }
    const definitions = solution.packages.map(({ definition }) => definition);
    const warnings = [...solution.warnings, ...warningsAbout(definitions, (await this.knownRegistries) ?? [])];
    for (const warning of warnings) this.reporter.warn(warning);
    this.reporter.info?.(`resolved ${solution.packages.map(({ id }) => id).join(" ") || "to no package"}`);
    return solution;
  }

  startOptions(mode: StartOptions["mode"]): StartOptions {
    const caller = this.inputs.environment;
    return {
      mode,
      caller,
      identity() {
        const user = caller.USER === undefined || caller.HOME === undefined ? account() : undefined;
        return { ...(user && { USER: user.username, HOME: user.homedir }), HOSTNAME: hostname() };
      },
      initial: this.settings.table("environ.initial"),
      passthrough: this.settings.list("environ.passthrough") ?? [],
      overrides: this.options.init ?? {},
    };
  }

  /** Runs the packages' scripts, and reports the context's warnings. */
  compose(packages: readonly Package[], registries: readonly string[], start: StartOptions): Context {
    const occasion = { requests: [], ignoreImplicit: this.options.ignoreImplicit, ...start.occasion };
    const context = compose(packages, registries, { ...start, occasion });
    for (const warning of context.warnings) this.reporter.warn(warning);
    return context;
  }

  private async openAll(): Promise<OpenedRegistry[]> {
    let locations = this.locations();
    if (this.options.rez) {
      const { ownRegistries } = await (await import("../sources/formats/registry.ts")).registryFormat("rez");
      const added = ownRegistries!(this).filter((own) => !locations.some(({ path }) => path === own));
      locations = [...added.map((path): Location => ({ path, format: "rez", role: "added" })), ...locations];
    }
    const opened: OpenedRegistry[] = [];
    for (const location of locations) opened.push(await this.open(location));
    return opened;
  }

  private async open(location: Location): Promise<OpenedRegistry> {
    const { path, format } = location;
    const { inputs, cache, reporter } = this;
    reporter.debug?.(`reading the ${location.role} registry ${path}`);
    if (format !== undefined) {
      const { openForeignRegistry } = await import("../sources/formats/registry.ts");
      return { ...location, ...(await openForeignRegistry(format, path, this)) };
    }
    const onProgress = (done: number, total: number): void => reporter.progress?.(`Reading ${path}`, done, total);
    return { ...location, ...openRegistry(path, { inputs, cache, depth: this.options.depth, onProgress }) };
  }

  private watchSolve(observe: ((step: SolverStep) => void) | undefined): (step: SolverStep) => void {
    let due = Date.now() + SLOW_SOLVE_MS;
    let steps = 0;
    return (step) => {
      observe?.(step);
      if (++steps % 64 !== 0 || Date.now() < due) return;
      due = Date.now() + SLOW_SOLVE_MS;
      this.reporter.stillSolving?.();
    };
  }
}
