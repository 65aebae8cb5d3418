import { splitFormat } from "../sources/settings/registry-path.ts";
import type { Session } from "./session.ts";

/** The settings from which a session takes its registries. */
export const REGISTRY_KEYS = ["registry.paths", "command.registry", "command.add_registry"];

/** The registries that the project file names, each behind its format if it has one. */
export function namedByProject({ settings }: Session): string[] {
  return REGISTRY_KEYS.filter((key) => settings.entries.get(key)?.origin.kind === "project").flatMap(
    (key) => settings.paths(key) ?? [],
  );
}

/** A listing may spell the path by the link through which the user came. */
export function isNamedByProject(session: Session, registry: string): boolean {
  return namedByProject(session)
    .map((named) => splitFormat(named).path)
    .some((path) => path === registry || session.inputs.asTaken(path) === registry);
}
