import { usageError } from "../errors.ts";
import type { Catalog } from "../model/catalog.ts";
import { RequestError, parseRequest, type Request } from "../model/request.ts";
import type { Call } from "./call.ts";
import type { Options } from "./command.ts";
import { MANIFEST_OPTIONS, manifestJob } from "./manifest-options.ts";

/** What is asked for, and the catalog in which to look for it. */
export interface Wanted {
  readonly catalog: Catalog;
  readonly requests: readonly Request[];
}

/** For every command that calls `wanted`. */
export const WANTED_OPTIONS: Options = {
  manifest: {
    value: "FILE",
    describe: "Add what a vcpkg.json, a ppym package.json or a project-deps.json asks for. Repeat it for more",
  },
  ...MANIFEST_OPTIONS,
};

/** The `use` list of the settings, if they have one. */
export function projectRequests({ settings }: Call): Request[] | undefined {
  try {
    return settings.list("use")?.map(parseRequest);
  } catch (error) {
    throw error instanceof RequestError ? settings.fault("use", error.message, error.hint) : error;
  }
}

/** Whether the command line itself asks for something. */
export function asksExplicitly(call: Call, words: readonly string[]): boolean {
  return words.length > 0 || Object.keys(WANTED_OPTIONS).some((name) => call.given(name));
}

/** Whether `wanted` would find anything to ask for. */
export function wantsAnything(call: Call, words: readonly string[] = call.words): boolean {
  return words.length > 0 || manifestsOf(call, words).length > 0 || projectRequests(call) !== undefined;
}

/** Those of `--manifest` or, if nothing is asked for, those of the project. */
export function manifestsOf(call: Call, words: readonly string[]): readonly string[] {
  return call.paths("manifest") ?? (words.length > 0 ? undefined : call.settings.paths("manifests")) ?? [];
}

/** The manifests and the requests in `words` or, if there are none, those of the project. */
export async function wanted(call: Call, words: readonly string[] = call.words): Promise<Wanted> {
  if (!wantsAnything(call, words)) {
    const hint = 'Name a package, or put use = ["NAME"] in a wiz.toml. "wiz list package" shows what there is.';
    throw usageError("no package is requested", hint);
  }
  const isNamed = call.given("manifest");
  const requests = words.length > 0 || isNamed ? words.map(parseRequest) : (projectRequests(call) ?? []);
  const manifests = manifestsOf(call, words);
  if (manifests.length === 0) {
    const stray = Object.keys(MANIFEST_OPTIONS).find((name) => call.given(name));
    if (stray) throw usageError(`--${stray} needs a manifest`, "Name one with --manifest FILE.");
    return { requests, catalog: await call.session.catalog() };
  }
  // A project file is only data: merely standing in its folder must not reach out to the hosts that it names.
  const job = manifestJob(call, isNamed ? "missing" : "none");
  const demands = await (await import("../formats/demands.ts")).demandsOf(manifests, job);
  return {
    requests: [...demands.map(({ request }) => request), ...requests],
    catalog: await call.session.catalogWith(demands.map(({ layer }) => layer)),
  };
}
