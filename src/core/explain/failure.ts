import { WizError } from "../../support/errors.ts";
import { whyUnmet } from "../resolve/unmet.ts";
import type { Conflict } from "./conflict.ts";
import { describeFix, fixesFor } from "./fixes.ts";
import { isDeadEnd } from "./reason.ts";
import { deadEndHint, reportOn } from "./report.ts";

// Not a field of the error, or whoever logs the error would print the catalog.
const conflicts = new WeakMap<object, Conflict>();

function nextSteps(conflict: Conflict, folder: string): string {
  const fixes = fixesFor(conflict).map((fix) => `  - ${describeFix(fix, folder)}`);
  const heading = fixes.length > 1 ? "Each of these resolves:" : "This resolves:";
  const lines = [deadEndHint(conflict) ?? [], fixes.length > 0 ? [heading, ...fixes] : []].flat();
  return lines.join("\n") || "No simple change was found that resolves. One of the definitions above has to change.";
}

function explained(conflict: Conflict): WizError {
  const first = conflict.chain[0]!.reason;
  if (conflict.chain.length === 1 && first.kind === "request" && isDeadEnd(first)) {
    const previous = conflict.requests[conflict.requests.indexOf(first.request) - 1];
    const { reason, code, hint } = whyUnmet(conflict.catalog, first.request, first.target, previous);
    return new WizError(reason, { code, hint });
  }
  const { headline, lines, folder, summarised } = reportOn(conflict);
  const notes = [
    folder && `The files are in ${folder.slice(0, -1)}.`,
    summarised && "This is a summary: --explain gives the whole.",
  ];
  const message = [headline, ...lines.map((line) => `  ${line}`), notes.filter(Boolean).join(" ")].join("\n").trimEnd();
  // Fixes take more solving, so a caller that never shows them does not pay for them.
  let hint: string | undefined;
  return Object.defineProperty(new WizError(message, { code: "unsolvable" }), "hint", {
    enumerable: true,
    get: () => (hint ??= nextSteps(conflict, folder)),
  });
}

export function failureError(conflict: Conflict): WizError {
  const error = explained(conflict);
  conflicts.set(error, conflict);
  return error;
}

/** The conflict that an error from `resolve` tells of. */
export function conflictBehind(error: unknown): Conflict | undefined {
  return conflicts.get(error as object);
}
