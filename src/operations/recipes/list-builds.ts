import type { BuildSettings } from "./build-settings.ts";
import { exactRequest } from "./store/definitions.ts";
import { chooseRemoval, matchingBuilds, removeBuilds } from "./store/remove.ts";
import type { BuildRecord, Store } from "./store/store.ts";

/** One build in `wiz build --list --json`. */
export interface BuildRow extends Pick<BuildRecord, "name" | "version" | "slot" | "variant" | "flags" | "registries"> {
  readonly request: string;
  readonly prefix: string;
}

function rowOf(store: Store, record: BuildRecord): BuildRow {
  const { id, name, version, slot, variant, flags, registries } = record;
  return { name, version, slot, variant, flags, request: exactRequest(record), prefix: store.prefix(id), registries };
}

export function listBuilds({ store, requests }: BuildSettings): BuildRow[] {
  const all = store.records();
  const matching = new Set(requests.flatMap((request) => matchingBuilds(all, request)));
  return all.filter((record) => requests.length === 0 || matching.has(record)).map((record) => rowOf(store, record));
}

export function removeRequested({ store, requests, options }: BuildSettings): BuildRow[] {
  const chosen = chooseRemoval(store.records(), requests);
  return (options.dryRun ? chosen : removeBuilds(store, requests)).map((record) => rowOf(store, record));
}
