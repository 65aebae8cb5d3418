import { pack, unpack } from "../../core/environ/context-variable.ts";
import { placesOf } from "../../session/locked-selection.ts";
import type { Resolution } from "../../session/resolution.ts";
import { isExplicit, type Selection } from "../../session/selection.ts";
import type { Session } from "../../session/session.ts";
import type { Lock } from "../../sources/lock/lock.ts";
import { promptMark } from "./exports.ts";

export const SELECTION_VARIABLE = "_WIZ_ASKED";

/** What an interactive environment was made from, so that `wiz activate --add` can extend it. */
export interface LoadedSelection {
  /** To name it by. */
  readonly requests: readonly string[];
  /** With the options, the command line that asks for it again. */
  readonly words: readonly string[];
  /** Options by long name, with absolute paths. */
  readonly options: readonly (readonly [string, readonly string[]])[];
  /** The lock whose versions it has. */
  readonly lock?: string | undefined;
}

/** A selection, with the options under which it is resolved. */
export interface SelectionLine {
  readonly selection: Selection;
  readonly options: LoadedSelection["options"];
}

type Line = Pick<LoadedSelection, "words" | "options">;

function lineOfLock(lock: Lock, requests: readonly string[], given: Line["options"]): Line {
  const options = [...given, ...Object.entries(lock.manifestOptions)];
  if (lock.ignoreImplicit) options.push(["ignore-implicit", []]);
  if (lock.manifests.length === 0) return { words: requests, options };
  return { words: lock.requests, options: [...options, ["manifest", placesOf(lock)]] };
}

function lineOf({ settings }: Session, { selection, options }: SelectionLine, requests: readonly string[]): Line {
  // Among a resolution's requests, a manifest is a name that no registry has.
  if (selection.manifests) return { words: selection.requests, options };
  const manifests = isExplicit(selection) ? undefined : settings.paths("manifests");
  if (!manifests?.length) return { words: requests, options };
  return { words: settings.list("use") ?? [], options: [...options, ["manifest", manifests]] };
}

export function selectionVariables(
  session: Session,
  given: SelectionLine,
  resolution: Resolution,
): Record<string, string> {
  const { requests, lock, lockFile } = resolution;
  const line = lock ? lineOfLock(lock, requests, given.options) : lineOf(session, given, requests);
  return {
    [SELECTION_VARIABLE]: pack({ format: 1, requests, ...line, lock: lockFile }),
    WIZ_PROMPT: promptMark(requests),
  };
}

export function decodeSelection(text: string | undefined): LoadedSelection | undefined {
  const data = unpack(text ?? "") as (LoadedSelection & { format: unknown }) | undefined;
  return data?.format === 1 ? data : undefined;
}
