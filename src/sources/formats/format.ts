import type { Catalog } from "../../core/model/catalog.ts";
import type { Layer } from "../../core/model/layer.ts";
import type { Request } from "../../core/model/request.ts";
import type { System } from "../../core/model/system.ts";
import type { Solution } from "../../core/resolve/solution.ts";
import type { SolveOptions } from "../../core/resolve/solver.ts";
import type { Cache } from "../../support/cache/folder.ts";
import type { Environment, Inputs } from "../../support/files/inputs.ts";
import type { JsonDocument } from "../../support/files/json.ts";
import type { Reporter } from "../../support/reporter.ts";
import type { Settings } from "../settings/settings.ts";

export type Warn = (message: string) => void;

/** What the user chooses about reading manifests. Paths are absolute. */
export interface ManifestOptions {
  readonly features: readonly string[];
  readonly noDefaultFeatures: boolean;
  readonly triplet: string | undefined;
  readonly hostTriplet: string | undefined;
  readonly ports: string | undefined;
  readonly overlayPorts: readonly string[];
  readonly overlayTriplets: readonly string[];
  readonly installRoot: string | undefined;
  readonly allowUnsupported: boolean;
  readonly production: boolean;
  readonly testing: boolean;
}

/** What a format needs of a session. */
export interface FormatSession {
  readonly inputs: Inputs;
  readonly settings: Settings;
  readonly reporter: Reporter;
  readonly system: System;
  readonly cache: Cache | undefined;
  /** Whether the code in a registry may be run. */
  mayRun(registry: string): Promise<boolean>;
  catalog(): Promise<Catalog>;
  catalogWith(layers: readonly Layer[]): Promise<Catalog>;
  solve(catalog: Catalog, requests: readonly Request[], options?: SolveOptions): Promise<Solution>;
}

/** Reads each file of a registry, and passes over those that are invalid. */
export type ReadEach = <T>(files: readonly string[], read: (file: string) => T) => T[];

/** The surroundings in which one manifest is read. */
export interface ManifestJob {
  readonly session: FormatSession;
  readonly options: ManifestOptions;
  /** Which git dependencies may be fetched. */
  readonly fetch: "none" | "missing" | "all";
  readonly variable: (name: string) => string | undefined;
  readonly warn: Warn;
}

/** The environment that a check looks into. */
export interface Target {
  readonly environment: Environment;
  readonly aliases: ReadonlyMap<string, readonly string[]>;
  /** How long one probe may take. */
  readonly seconds: number;
}

/** `unknown` is present at a version that cannot be told, and `extra` is installed without being asked for. */
export type State = "met" | "missing" | "wrong-version" | "broken" | "unknown" | "skipped" | "extra";

/** What a check found out about one dependency. */
export interface Finding {
  readonly name: string;
  /** A word such as `port` or `module`. */
  readonly kind: string;
  /** The check fails unless it is met. */
  readonly required: boolean;
  readonly state: State;
  readonly wanted?: string | undefined;
  readonly found?: string | undefined;
  readonly detail?: string | undefined;
  /** How to get it. */
  readonly fix?: string | undefined;
}

/** A manifest in the solver's terms. */
export interface ManifestRequest {
  readonly layer: Layer;
  readonly request: Request;
}

export interface Checker {
  /** Throws a `FileError` for the first fault. It runs before `check`, and looks at the file alone. */
  validate(file: string, warn: Warn): void | Promise<void>;
  check(file: string, job: ManifestJob, target: Target): Finding[] | Promise<Finding[]>;
}

/** One kind of foreign manifest. Files are absolute paths. A recipe has no checker: what builds it checks it. */
export interface Format extends Partial<Checker> {
  readonly name: string;
  /** Whether a search of a folder takes this file. It is asked of every `*.json`, so look at the name first. */
  finds(file: string): boolean;
  /** Whether a file that the user named, and that no format finds, has this format's content. Its `value` is undefined if it is no valid JSON. */
  recognises(document: JsonDocument): boolean;
  /** For `--manifest`. It must run none of the project's code, and look at files through the session's inputs. */
  request?(file: string, job: ManifestJob): ManifestRequest | Promise<ManifestRequest>;
}
