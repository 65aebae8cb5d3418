import { dirname, join } from "node:path";
import type { Inputs } from "../../support/files/inputs.ts";
import { readSettingsFile, type SettingsFile } from "./parse.ts";
import { applyPlugins } from "./plugins.ts";
import { findProject } from "./project.ts";
import { REGISTRY_FORMAT, mapRegistryPath } from "./registry-path.ts";
import { NEAR_USER_FILES, misnamedFiles, remarksOnSettings } from "./remarks.ts";
import { Settings, type Origin } from "./settings.ts";

/** Lowest first: the site's file, the user's, plugins, the nearest project file, and WIZ_REGISTRY_PATH. */
export function loadSettings(inputs: Inputs, warn: (message: string) => void): Settings {
  const home = inputs.home();
  const settings = new Settings(home, (name) => inputs.variable(name));
  const apply = (kind: Origin["kind"], file: string, content: SettingsFile | undefined): void => {
    if (!content) return;
    for (const message of remarksOnSettings(file, content)) warn(message);
    settings.apply(content.table, { kind, source: file, folder: dirname(file), lineOf: content.lineOf });
  };

  const named = inputs.variable("WIZ_CONFIG");
  if (named) {
    const file = inputs.absolute(named);
    if (inputs.file(file)) apply("site", file, readSettingsFile(file));
    else warn(`skipped ${file}, which WIZ_CONFIG names: it is missing or out of reach`);
  }
  if (home) {
    const file = join(home, ".wiz", "config.toml");
    if (inputs.file(file)) apply("user", file, readSettingsFile(file));
    else for (const message of misnamedFiles(dirname(file), NEAR_USER_FILES, inputs)) warn(message);
    applyPlugins(join(home, ".wiz", "plugins"), settings, inputs, warn);
  }
  const project = findProject(inputs, warn);
  if (project) apply("project", (settings.project = project.file), project);

  const listed = inputs.variable("WIZ_REGISTRY_PATH")?.match(new RegExp(`(?:${REGISTRY_FORMAT}:)?[^:]+`, "g"));
  if (listed) {
    const paths = listed.map((registry) => mapRegistryPath(registry, (path) => inputs.absolute(path)));
    settings.apply({ registry: { paths } }, { kind: "environment", source: "WIZ_REGISTRY_PATH", folder: "/" });
  }
  return settings;
}
