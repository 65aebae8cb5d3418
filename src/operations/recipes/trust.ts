import { loadSettings } from "../../sources/settings/load.ts";
import type { Settings } from "../../sources/settings/settings.ts";
import { Inputs } from "../../support/files/inputs.ts";

const SECTION = "command.build.";

/** The `command.build` keys that a project file sets. */
export function projectKeys(settings: Settings): string[] {
  return [...settings.entries].flatMap(([key, { origin }]) =>
    key.startsWith(SECTION) && origin.kind === "project" ? [key] : [],
  );
}

/** Recipes are code, so a project file, which is found and not named, has no say in a build. */
export function trustedSettings(settings: Settings, inputs: Inputs): Settings {
  if (projectKeys(settings).length === 0) return settings;
  // The project's values hide the user's, which a load from outside the project brings back.
  const outside = loadSettings(new Inputs(inputs.environment, "/"), () => {});
  for (const key of projectKeys(outside)) outside.entries.delete(key);
  return outside;
}
