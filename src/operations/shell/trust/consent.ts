import type { Session } from "../../../session/session.ts";
import { coveredContent } from "./covered.ts";
import { Trust } from "./store.ts";

const answers = new WeakMap<Session, Promise<boolean>>();

async function isTrusted(session: Session): Promise<boolean> {
  const { inputs, settings } = session;
  if (settings.project === undefined) return false;
  const trust = new Trust(inputs, settings.project);
  // A kept plan must not outlast the answer, and each new one changes this folder.
  inputs.file(trust.folder);
  return trust.wasEverAllowed && !trust.unknownText() && trust.allows(await coveredContent(session, settings.project));
}

/** Whether `wiz allow` has covered the project as it is now. */
export function isProjectAllowed(session: Session): Promise<boolean> {
  if (!answers.has(session)) answers.set(session, isTrusted(session));
  return answers.get(session)!;
}
