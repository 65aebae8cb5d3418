import { dirname, join } from "node:path";
import type { Inputs } from "../../support/files/inputs.ts";
import { didYouMean, nearest } from "../../support/text/near.ts";
import { readSettingsFile, type SettingsFile } from "./parse.ts";
import { applyPlugins } from "./plugins.ts";
import { findProject } from "./project.ts";
import { REGISTRY_FORMAT, mapRegistryPath } from "./registry-path.ts";
import { Settings, leaves, type Origin } from "./settings.ts";

/** Any other key is kept, since plugins may read it, but one that nearly spells one of these gets a warning. */
const COMMON_KEYS = [
  "use",
  "manifests",
  "registry.paths",
  "registry.discovery_prefix",
  "environ.initial",
  "environ.passthrough",
];

/** Each takes a search for its line. */
const MAX_WARNINGS = 20;

/** For a key in the wrong table, a table given as a value, or a misspelling. */
function intendedKeys(start: string): string[] {
  const misplaced = COMMON_KEYS.filter(
    (key) => key.split(".").at(-1) === start.split(".").at(-1) || key.startsWith(`${start}.`),
  );
  const misspelt = nearest(start, COMMON_KEYS, 1).filter((key) => Math.abs(key.length - start.length) <= 2);
  const table = start.split(".")[0]!;
  const isOurs = !start.includes(".") || COMMON_KEYS.some((key) => key.startsWith(`${table}.`));
  return misspelt.length > 0 || !isOurs ? misspelt : misplaced;
}

function warnOfTypos(file: string, { table, lineOf }: SettingsFile, warn: (message: string) => void): void {
  let count = 0;
  const set = leaves(table).filter(([, value]) => value !== null);
  for (const [start, key] of new Map(set.map(([key]) => [key.join(".").split(".", 2).join("."), key.slice(0, 2)]))) {
    const hint = COMMON_KEYS.includes(start) ? undefined : didYouMean(intendedKeys(start));
    if (hint) warn(`${file}:${lineOf(key) ?? 1}: unknown setting "${start}". ${hint}`);
    if (hint && ++count === MAX_WARNINGS) return warn(`${file} may have more unknown settings than these`);
  }
}

/** Lowest first: the site's file, the user's, plugins, the nearest project file, and WIZ_REGISTRY_PATH. */
export function loadSettings(inputs: Inputs, warn: (message: string) => void): Settings {
  const home = inputs.home();
  const settings = new Settings(home, (name) => inputs.variable(name));
  const apply = (kind: Origin["kind"], file: string, content: SettingsFile | undefined): void => {
    if (!content) return;
    warnOfTypos(file, content, warn);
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
