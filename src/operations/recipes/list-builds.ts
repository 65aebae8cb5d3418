import { printJson } from "../../cli/output/print.ts";
import { printTable } from "../../cli/output/table.ts";
import type { Invocation } from "./invocation.ts";
import { exactRequest } from "./store/definitions.ts";
import { chooseRemoval, matchingBuilds, removeBuilds } from "./store/remove.ts";
import type { BuildRecord, Store } from "./store/store.ts";

function printBuilds(store: Store, records: readonly BuildRecord[]): void {
  const builds = records.map((record) => {
    const { id, name, version, slot, variant, flags, registries } = record;
    return { name, version, slot, variant, flags, request: exactRequest(record), prefix: store.prefix(id), registries };
  });
  printJson({ builds });
}

export async function listBuilds({ call, store, requests }: Invocation): Promise<number> {
  const all = store.records();
  const matching = new Set(requests.flatMap((request) => matchingBuilds(all, request)));
  const records = all.filter((record) => requests.length === 0 || matching.has(record));
  if (call.given("json")) printBuilds(store, records);
  else if (records.length === 0)
    call.reporter.note(`Nothing${all.length > 0 ? " like that" : ""} is built in ${store.root}.`);
  else {
    await printTable(
      ["Package", "Version", "Slot", "Variant", "Prefix"].map((title) => ({ title })),
      records.map(({ id, name, version, slot, variant }) => [name, version, slot, variant, store.prefix(id)]),
    );
  }
  return 0;
}

export function removeRequested({ call, store, requests }: Invocation): number {
  const pretend = call.given("dry-run");
  const chosen = chooseRemoval(store.records(), requests);
  const removed = pretend ? chosen : removeBuilds(store, requests);
  for (const record of removed) call.reporter.note(`${pretend ? "Would remove" : "Removed"} ${exactRequest(record)}.`);
  if (call.given("json")) printBuilds(store, removed);
  return 0;
}
