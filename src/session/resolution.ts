import { dirname, join } from "node:path";
import type { Context } from "../environ/compose.ts";
import type { StartOptions } from "../environ/start.ts";
import { WizError, usageError } from "../errors.ts";
import { distrust } from "../files/ownership.ts";
import { LOCK_NAME, type Lock } from "../lock/lock.ts";
import { parseRequest } from "../model/request.ts";
import type { Package } from "../model/package.ts";
import { requestForAlias } from "../resolve/alias.ts";
import type { Call } from "./call.ts";
import type { Options } from "./command.ts";
import { WANTED_OPTIONS, asksExplicitly, wanted, wantsAnything, type Wanted } from "./wanted.ts";

/** The packages of an environment, before they are composed. */
export interface Selection {
  /** In the order in which they are applied. */
  readonly packages: readonly Package[];
  readonly registries: readonly string[];
  /** What was asked for, to name the environment by. */
  readonly requests: readonly string[];
  /** The lock whose versions it has, as far as they fit. */
  readonly lockFile?: string;
  /** That lock, if the selection is just what it holds. */
  readonly lock?: Lock;
  /** A lock has its own way, since it adds to the start. Call `contextOf`. */
  readonly compose?: (start: StartOptions) => Context;
}

/** For `selectForAlias`. */
export const ALIAS_OPTIONS: Options = {
  lock: { value: "FILE", describe: "Take the packages from this lock, with no registry and no solving" },
};

/** For every command that calls `select`. */
export const SELECTION_OPTIONS: Options = {
  ...WANTED_OPTIONS,
  ...ALIAS_OPTIONS,
  "no-lock": { describe: `Resolve the project's list afresh, whatever its ${LOCK_NAME} holds` },
};

const locked = (): Promise<typeof import("./locked.ts")> => import("./locked.ts");

/** Where the project's lock is or would be. Undefined if no project asks for anything. */
export function projectLockPath({ settings }: Call): string | undefined {
  const asks = ["use", "manifests"].some((key) => settings.entries.has(key));
  return asks && settings.project !== undefined ? join(dirname(settings.project), LOCK_NAME) : undefined;
}

/** The project's lock, if it has one that can be trusted. */
export function findProjectLock(call: Call): string | undefined {
  const file = projectLockPath(call);
  if (file === undefined || !call.inputs.file(file)) return undefined;
  const reason = distrust(file, call.inputs);
  if (reason) call.reporter.warn(`skipped ${file}: ${reason}`);
  return reason ? undefined : file;
}

function givenLock(call: Call): string | undefined {
  return call.given("lock") ? call.inputs.absolute(call.text("lock")!) : undefined;
}

async function solved({ session }: Call, { catalog, requests }: Wanted): Promise<Selection> {
  const { packages } = await session.solve(catalog, requests);
  return { packages, registries: catalog.registries, requests: requests.map(({ text }) => text) };
}

/** Whether `select` would find anything to select. */
export function selectsAnything(call: Call): boolean {
  return call.given("lock") || wantsAnything(call);
}

export async function select(call: Call, words: readonly string[] = call.words): Promise<Selection> {
  const file = givenLock(call);
  const explicit = asksExplicitly(call, words);
  if (file !== undefined) {
    if (call.given("no-lock")) throw usageError("--lock and --no-lock cannot be combined", "Give one of them.");
    const hint = 'The lock holds every package. A command goes after "--".';
    if (explicit) throw usageError("--lock cannot be combined with requests or manifests", hint);
    return (await locked()).selectLock(call, file);
  }
  const ofProject = explicit || call.flag("no-lock") ? undefined : findProjectLock(call);
  if (ofProject !== undefined) return (await locked()).selectProjectLock(call, ofProject);
  return solved(call, await wanted(call, words)).catch(async (error: unknown) => {
    const unknown = error instanceof WizError && error.code === "unknown-package";
    throw unknown ? await (await import("../build/hint.ts")).withBuildHint(error, call, words) : error;
  });
}

/** Takes `[namespace::]ALIAS[variant] specifiers`. */
export async function selectForAlias(call: Call, text: string): Promise<Selection> {
  const alias = parseRequest(text);
  const file = givenLock(call);
  if (file !== undefined) {
    const { requireAlias, selectLock } = await locked();
    const selection = selectLock(call, file);
    requireAlias(selection, alias, file);
    return selection;
  }
  const catalog = await call.session.catalog();
  return solved(call, { catalog, requests: [requestForAlias(catalog, alias)] });
}

export function contextOf({ session }: Call, selection: Selection, mode: StartOptions["mode"]): Context {
  const start = session.startOptions(mode);
  return selection.compose?.(start) ?? session.compose(selection.packages, selection.registries, start);
}
