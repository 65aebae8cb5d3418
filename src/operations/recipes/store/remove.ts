import { shortName, type Dependency } from "../../../sources/formats/homelinux/dependency.ts";
import { passes } from "../../../sources/formats/homelinux/filter.ts";
import { askedState, flagText } from "../../../sources/formats/homelinux/flags.ts";
import { WizError } from "../../../support/errors.ts";
import { tryLock } from "../../../support/files/lock.ts";
import { didYouMean, nearest } from "../../../support/text/near.ts";
import { exactRequest, refuseForeignDefinitions } from "./definitions.ts";
import { synchronise } from "./publish.ts";
import type { BuildRecord, Store } from "./store.ts";

/** A request that names this build and no other. */
export function selectorOf({ name, variant, version }: BuildRecord): string {
  return `${name}[${variant}]=${version}`;
}

/** In brackets stands a variant, or else flags that the build has. */
export function matchingBuilds(records: readonly BuildRecord[], { name, flags, filter }: Dependency): BuildRecord[] {
  const named = records.filter((r) => [r.name, shortName(r.name)].includes(name) && passes(filter, r.version, r.slot));
  const exact = named.filter(({ variant }) => variant === flags.map((flag) => flag.sign + flag.name).join(","));
  if (exact.length > 0) return exact;
  return named.filter((record) => flags.every((flag) => record.flags.includes(flagText(flag.name, askedState(flag)))));
}

function theBuild(records: readonly BuildRecord[], request: Dependency): BuildRecord {
  const found = matchingBuilds(records, request);
  if (found.length === 1) return found[0]!;
  if (found.length === 0) {
    const names = records.map(({ name }) => shortName(name));
    const similar = nearest(shortName(request.name), names).filter((name) => name !== shortName(request.name));
    const hint = didYouMean(similar) ?? '"wiz build --list" shows what is built.';
    throw new WizError(`no build matches "${request.text}"`, { code: "no-match", hint });
  }
  const lines = found.map((record) => `  "${selectorOf(record)}"`).join("\n");
  const hint = "Name each that is to go, as written here.";
  throw new WizError(`"${request.text}" matches several builds:\n${lines}`, { code: "ambiguous", hint });
}

/** The builds that the requests name. Throws if one that would stay needs one of them. */
export function chooseRemoval(records: readonly BuildRecord[], requests: readonly Dependency[]): BuildRecord[] {
  const doomed = [...new Set(requests.map((request) => theBuild(records, request)))];
  for (const build of doomed) {
    const users = records.filter((record) => !doomed.includes(record) && record.needs.includes(build.id));
    if (users.length === 0) continue;
    const selectors = users.map((record) => `"${selectorOf(record)}"`).join(" ");
    throw new WizError(`${exactRequest(build)} is needed by ${users.map(exactRequest).join(", ")}`, {
      code: "in-use",
      hint: `Nothing was removed. To remove both, add ${selectors}.`,
    });
  }
  return doomed;
}

/** Definitions go first and prefixes last, so that none ever leads to a half-empty prefix. */
export function removeBuilds(store: Store, requests: readonly Dependency[]): BuildRecord[] {
  const doomed = store.exclusively(() => {
    const records = store.records();
    const chosen = chooseRemoval(records, requests);
    const kept = records.filter((record) => !chosen.includes(record));
    for (const build of chosen) for (const path of build.registries) refuseForeignDefinitions(store, path, build);
    for (const build of chosen) synchronise(store, build, kept);
    for (const { id } of chosen) store.forget(id);
    return chosen;
  });
  for (const { id } of doomed) {
    // Whoever holds the lock is building it anew, and has emptied the prefix for that.
    const release = tryLock(store.lock(id));
    if (typeof release === "string") continue;
    try {
      if (!store.record(id)) store.removePrefix(id);
    } finally {
      release();
    }
  }
  return doomed;
}
