import { resolveSelection, type Resolution } from "../../session/resolution.ts";
import type { Selection } from "../../session/selection.ts";
import type { Session } from "../../session/session.ts";
import { WizError } from "../../support/errors.ts";

/** As `resolveSelection`. If a name is unknown and has a recipe, the error says how to build it. */
export function select(session: Session, selection: Selection): Promise<Resolution> {
  return resolveSelection(session, selection).catch(async (error: unknown) => {
    if (!(error instanceof WizError) || error.code !== "unknown-package") throw error;
    throw await (await import("../recipes/hint.ts")).withBuildHint(error, session, selection.requests);
  });
}
