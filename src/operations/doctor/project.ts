import { contextOf, resolveSelection } from "../../session/resolution.ts";
import { PROJECT_SELECTION } from "../../session/selection.ts";
import type { Session } from "../../session/session.ts";
import { counted } from "../../support/text/counted.ts";
import { hasList } from "../shell/project.ts";
import { coveredContent } from "../shell/trust/covered.ts";
import { Trust } from "../shell/trust/store.ts";
import { fault, fromWarning, ok, orBroken, type Diagnosis } from "./diagnosis.ts";

async function checkTrust(session: Session, project: string): Promise<Diagnosis> {
  const trust = new Trust(session.inputs, project);
  const unloaded = (status: "note" | "warning", why: string): Diagnosis =>
    fault(
      "project",
      status,
      `the folder hook does not load it: ${why}`,
      "To review it and let it load, run: wiz allow",
    );
  if (trust.isDenied) return unloaded("note", "you have denied it");
  if (!trust.wasEverAllowed) return unloaded("note", "it is not allowed yet");
  const isAllowed = !trust.unknownText() && trust.allows(await coveredContent(session, project));
  return isAllowed ? ok("project", "it is allowed") : unloaded("warning", "it has changed since you allowed it");
}

/** `warnings` collects what the session warns of. */
export async function checkProject(session: Session, warnings: string[]): Promise<Diagnosis[]> {
  const { project } = session.settings;
  if (project === undefined) return [ok("project", "this folder is in no project")];
  if (!hasList(session)) return [ok("project", `${project} has settings, and asks for no package`)];
  const resolved = await orBroken("project", async () => {
    // The registries' warnings have been reported.
    await session.catalog();
    warnings.length = 0;
    const resolution = await resolveSelection(session, PROJECT_SELECTION);
    const { packages } = contextOf(session, resolution, "clean");
    const from = resolution.lock ? `, from ${resolution.lockFile}` : "";
    return [
      ok("project", `${project} resolves to ${counted(packages.length, "package")}${from}`),
      ...warnings.splice(0).map((text) => fromWarning("project", text, '"wiz use --view" shows the environment.')),
    ];
  });
  return [...resolved, await checkTrust(session, project)];
}
