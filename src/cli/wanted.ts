import { usageError } from "../errors.ts";
import type { Catalog } from "../model/catalog.ts";
import { RequestError, parseRequest, type Request } from "../model/request.ts";
import type { Call } from "./call.ts";
import type { Options } from "./command.ts";

/** What is asked for, and the catalog in which to look for it. */
export interface Wanted {
  readonly catalog: Catalog;
  readonly requests: readonly Request[];
}

/** For every command that calls `wanted`. */
export const WANTED_OPTIONS: Options = {};

/** The `use` list of the settings, if they have one. */
export function projectRequests({ settings }: Call): Request[] | undefined {
  try {
    return settings.list("use")?.map(parseRequest);
  } catch (error) {
    throw error instanceof RequestError ? settings.fault("use", error.message, error.hint) : error;
  }
}

/** Whether `wanted` would find anything to ask for. */
export function wantsAnything(call: Call, words: readonly string[] = call.words): boolean {
  return words.length > 0 || projectRequests(call) !== undefined;
}

/** The requests in `words` or, if there are none, those of the project. */
export async function wanted(call: Call, words: readonly string[] = call.words): Promise<Wanted> {
  if (!wantsAnything(call, words)) {
    const hint = 'Name a package, or put use = ["NAME"] in a wiz.toml. "wiz list package" shows what there is.';
    throw usageError("no package is requested", hint);
  }
  const requests = words.length > 0 ? words.map(parseRequest) : projectRequests(call)!;
  return { requests, catalog: await call.session.catalog() };
}
