import { placesOf } from "../lock/asked.ts";
import type { Lock } from "../lock/lock.ts";
import { mapRegistryPath } from "../registry/discover.ts";
import type { Asked } from "../shell/asked.ts";
import type { Call } from "./call.ts";
import { GLOBAL_OPTIONS } from "./global-options.ts";
import type { Selection } from "./selection.ts";
import { WANTED_OPTIONS } from "./wanted.ts";

/** These change what is reported or kept, and not what is selected. */
const PASSING = ["verbosity", "explain", "record", "no-cache"];

/** The requests and options behind a selection, in a form that holds in any working folder. */
export function askedIn(call: Call, { requests, lock, lockFile }: Selection): Asked {
  const options = optionsOf(call);
  const asked = lock ? askedByLock(lock, requests, options) : askedByCall(call, requests, options);
  return { requests, ...asked, lock: lockFile };
}

type Line = Pick<Asked, "words" | "options">;

function optionsOf(call: Call): Asked["options"] {
  const absolute = (value: string): string => mapRegistryPath(value, (path) => call.inputs.absolute(path));
  return [...call.line.options].flatMap(([name, values]): Asked["options"] => {
    const option = GLOBAL_OPTIONS[name] ?? WANTED_OPTIONS[name];
    if (!option || PASSING.includes(name)) return [];
    return [[name, /DIR|FILE/.test(option.value ?? "") ? values.map(absolute) : values]];
  });
}

function askedByLock(lock: Lock, requests: readonly string[], given: Asked["options"]): Line {
  const options = [...given, ...Object.entries(lock.manifestOptions)];
  if (lock.ignoreImplicit) options.push(["ignore-implicit", []]);
  if (lock.manifests.length === 0) return { words: requests, options };
  return { words: lock.requests, options: [...options, ["manifest", placesOf(lock)]] };
}

function askedByCall(call: Call, requests: readonly string[], options: Asked["options"]): Line {
  // Among a selection's requests, a manifest is a name that no registry has.
  if (call.given("manifest")) return { words: call.words, options };
  const manifests = call.words.length > 0 ? undefined : call.settings.paths("manifests");
  if (!manifests?.length) return { words: requests, options };
  return { words: call.settings.list("use") ?? [], options: [...options, ["manifest", manifests]] };
}
