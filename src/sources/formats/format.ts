import type { Environment } from "../files/inputs.ts";
import type { JsonDocument } from "../files/json.ts";
import type { Layer } from "../model/layer.ts";
import type { Request } from "../model/request.ts";
import type { Session } from "../session.ts";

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

/** The surroundings in which one manifest is read. */
export interface Job {
  readonly session: Session;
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
export interface Demand {
  readonly layer: Layer;
  readonly request: Request;
}

/** One kind of foreign manifest. Files are absolute paths. */
export interface Format {
  readonly name: string;
  /** Whether a search of a folder takes this file. It is asked of every `*.json`, so look at the name first. */
  finds(file: string): boolean;
  /** Whether a file that the user named, and that no format finds, has this format's content. Its `value` is undefined if it is no valid JSON. */
  recognises(document: JsonDocument): boolean;
  /** Throws a `FileError` for the first fault. It runs before `check`, and looks at the file alone. */
  validate(file: string, warn: Warn): void | Promise<void>;
  check(file: string, job: Job, target: Target): Finding[] | Promise<Finding[]>;
  /** For `--manifest`. It must run none of the project's code, and look at files through the session's inputs. */
  demand?(file: string, job: Job): Demand | Promise<Demand>;
}
