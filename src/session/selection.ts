import { dirname, join } from "node:path";
import type { Problem } from "../core/explain/conflict.ts";
import type { Catalog } from "../core/model/catalog.ts";
import type { Request } from "../core/model/request.ts";
import { LOCK_NAME, type OptionWords } from "../sources/lock/lock.ts";
import { WizError, usageError } from "../support/errors.ts";
import { distrust } from "../support/files/ownership.ts";
import { manifestJob } from "./manifest-job.ts";
import type { Session } from "./session.ts";

/** All that is asked for. One that names no request, manifest or lock stands for the project's. */
export interface Selection {
  readonly requests: readonly string[];
  /** Each is `[FORMAT:]PATH`, of a manifest or of a folder with some. */
  readonly manifests?: readonly string[] | undefined;
  /** With absolute paths. */
  readonly manifestOptions?: OptionWords | undefined;
  /** The absolute path of a lock that holds every package. */
  readonly lock?: string | undefined;
  /** Passes over the project's lock. */
  readonly noLock?: boolean | undefined;
  /** What the settings give one command where it is not told. */
  readonly defaults?: Pick<Selection, "manifests" | "manifestOptions">;
}

export const PROJECT_SELECTION: Selection = { requests: [] };

/** The `use` list of the settings, if they have one. */
export function projectRequests({ settings }: Session, catalog: Catalog): Request[] | undefined {
  try {
    return settings.list("use")?.map(catalog.request);
  } catch (error) {
    throw error instanceof WizError && error.code === "malformed-request"
      ? settings.fault("use", error.message, error.hint)
      : error;
  }
}

/** Whether it says itself which packages it wants, so that neither the project's list nor its lock applies. */
export function isExplicit({ requests, manifests }: Selection): boolean {
  return requests.length > 0 || manifests !== undefined;
}

export function manifestOptionNames({ manifestOptions = {} }: Selection): string[] {
  return Object.keys(manifestOptions);
}

export function manifestsOf({ settings }: Session, { requests, manifests, defaults }: Selection): readonly string[] {
  return manifests ?? defaults?.manifests ?? (requests.length > 0 ? undefined : settings.paths("manifests")) ?? [];
}

export function selectsAnything(session: Session, selection: Selection): boolean {
  if (selection.lock !== undefined || selection.requests.length > 0) return true;
  return manifestsOf(session, selection).length > 0 || session.settings.list("use") !== undefined;
}

/** Where the project's lock is or would be. Undefined if no project asks for anything. */
export function projectLockPath({ settings }: Session): string | undefined {
  const asks = ["use", "manifests"].some((key) => settings.entries.has(key));
  return asks && settings.project !== undefined ? join(dirname(settings.project), LOCK_NAME) : undefined;
}

/** The project's lock, if it applies to a selection and can be trusted. */
export function findProjectLock(session: Session, selection = PROJECT_SELECTION): string | undefined {
  const file = isExplicit(selection) || selection.noLock ? undefined : projectLockPath(session);
  if (file === undefined || !session.inputs.file(file)) return undefined;
  const reason = distrust(file, session.inputs);
  if (reason) session.reporter.warn(`skipped ${file}: ${reason}`);
  return reason ? undefined : file;
}

/** A selection in the solver's terms. */
export async function problemOf(session: Session, selection: Selection): Promise<Problem> {
  if (!selectsAnything(session, selection)) {
    const hint = 'Name a package, or put use = ["NAME"] in a wiz.toml. "wiz list package" shows what there is.';
    throw usageError("no package is requested", hint);
  }
  const requestsIn = (catalog: Catalog): Request[] =>
    isExplicit(selection) ? selection.requests.map(catalog.request) : (projectRequests(session, catalog) ?? []);
  const manifests = manifestsOf(session, selection);
  const { ignoreImplicit, explain } = session.options;
  const options = { ignoreImplicit, explain };
  if (manifests.length === 0) {
    const [stray] = manifestOptionNames(selection);
    if (stray) throw usageError(`--${stray} needs a manifest`, "Name one with --manifest FILE.");
    const catalog = await session.catalog();
    return { requests: requestsIn(catalog), options, catalog };
  }
  // A project file is only data: merely standing in its folder must not reach out to the hosts that it names.
  const job = manifestJob(session, selection, selection.manifests ? "missing" : "none");
  const found = await (await import("../sources/formats/manifest-requests.ts")).manifestRequests(manifests, job);
  const catalog = await session.catalogWith(found.map(({ layer }) => layer));
  return { requests: [...found.map(({ request }) => request), ...requestsIn(catalog)], options, catalog };
}
