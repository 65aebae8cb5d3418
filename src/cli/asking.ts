import { mapRegistryPath } from "../registry/discover.ts";
import type { Asked } from "../shell/asked.ts";
import type { Call } from "./call.ts";
import { GLOBAL_OPTIONS } from "./global-options.ts";
import { SELECTION_OPTIONS, type Selection } from "./selection.ts";

/** These change what is reported or kept, and not what is selected. */
const PASSING = ["verbosity", "explain", "record", "no-cache"];

/** The requests and options behind a selection, in a form that holds in any working folder. */
export function askedIn({ line, inputs }: Call, { requests }: Selection): Asked {
  const options = [...line.options].flatMap(([name, values]): Asked["options"] => {
    const option = GLOBAL_OPTIONS[name] ?? SELECTION_OPTIONS[name];
    if (!option || PASSING.includes(name)) return [];
    const absolute = (value: string): string => mapRegistryPath(value, (path) => inputs.absolute(path));
    return [[name, /DIR|FILE/.test(option.value ?? "") ? values.map(absolute) : values]];
  });
  return { requests, options };
}
