import { mapRegistryPath } from "../registry/discover.ts";
import type { Asked } from "../shell/asked.ts";
import type { Call } from "./call.ts";
import { GLOBAL_OPTIONS } from "./global-options.ts";
import type { Selection } from "./selection.ts";
import { WANTED_OPTIONS } from "./wanted.ts";

/** These change what is reported or kept, and not what is selected. */
const PASSING = ["verbosity", "explain", "record", "no-cache"];

/** The requests and options behind a selection, in a form that holds in any working folder. */
export function askedIn(call: Call, { requests }: Selection): Asked {
  const absolute = (value: string): string => mapRegistryPath(value, (path) => call.inputs.absolute(path));
  const options = [...call.line.options].flatMap(([name, values]): Asked["options"] => {
    const option = GLOBAL_OPTIONS[name] ?? WANTED_OPTIONS[name];
    if (!option || PASSING.includes(name)) return [];
    return [[name, /DIR|FILE/.test(option.value ?? "") ? values.map(absolute) : values]];
  });
  // Among a selection's requests, a manifest is a name that no registry has.
  if (call.given("manifest")) return { requests, words: call.words, options };
  const manifests = call.words.length > 0 || call.given("lock") ? undefined : call.settings.paths("manifests");
  if (!manifests?.length) return { requests, words: requests, options };
  return { requests, words: call.settings.list("use") ?? [], options: [...options, ["manifest", manifests]] };
}
