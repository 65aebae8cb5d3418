import type { Context } from "../environ/compose.ts";
import type { StartOptions } from "../environ/start.ts";
import { parseRequest } from "../model/request.ts";
import type { Package } from "../model/package.ts";
import { requestForAlias } from "../resolve/alias.ts";
import type { Call } from "./call.ts";
import type { Options } from "./command.ts";
import { WANTED_OPTIONS, wanted, wantsAnything, type Wanted } from "./wanted.ts";

/** The packages of an environment, before they are composed. */
export interface Selection {
  /** In the order in which they are applied. */
  readonly packages: readonly Package[];
  readonly registries: readonly string[];
  /** What was asked for, to name the environment by. */
  readonly requests: readonly string[];
}

/** For every command that calls `select`. */
export const SELECTION_OPTIONS: Options = { ...WANTED_OPTIONS };

/** For `selectForAlias`. */
export const ALIAS_OPTIONS: Options = {};

async function solved({ session }: Call, { catalog, requests }: Wanted): Promise<Selection> {
  const { packages } = await session.solve(catalog, requests);
  return { packages, registries: catalog.registries, requests: requests.map(({ text }) => text) };
}

/** Whether `select` would find anything to select. */
export function selectsAnything(call: Call): boolean {
  return wantsAnything(call);
}

export async function select(call: Call, words: readonly string[] = call.words): Promise<Selection> {
  return solved(call, await wanted(call, words));
}

/** Takes `[namespace::]ALIAS[variant] specifiers`. */
export async function selectForAlias(call: Call, text: string): Promise<Selection> {
  const alias = parseRequest(text);
  const catalog = await call.session.catalog();
  return solved(call, { catalog, requests: [requestForAlias(catalog, alias)] });
}

export function contextOf({ session }: Call, { packages, registries }: Selection, mode: StartOptions["mode"]): Context {
  return session.compose(packages, registries, session.startOptions(mode));
}
