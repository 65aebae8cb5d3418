import { Catalog } from "../../../core/model/catalog.ts";
import type { Scope } from "../../../operations/inspect/listing.ts";
import { catalogToShow } from "../../../session/as-taken.ts";
import type { Call } from "../../parse/call.ts";
import { JSON_OPTION, type Options } from "../../parse/command.ts";

/** For every command that calls `scopeOf`. */
export const LISTING_OPTIONS: Options = {
  all: { short: "a", describe: "Show every version, not only the newest" },
  "no-arch": { describe: "Show the definitions of every system, not only this one's" },
  ...JSON_OPTION,
};

export async function scopeOf(call: Call): Promise<Scope> {
  const catalog = await catalogToShow(call.session);
  return {
    catalog: call.flag("no-arch") ? new Catalog(catalog.layers, undefined) : catalog,
    allVersions: call.flag("all"),
  };
}
