import { readdirSync } from "node:fs";
import { join } from "node:path";
import { reasonOf } from "../../support/errors.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import { requireLate } from "../../support/installation.ts";
import { leaves, type Origin, type Settings } from "./settings.ts";

type Table = Record<string, unknown>;

interface Plugin {
  register?: (config: Table) => unknown;
  default?: Plugin;
}

function toTables(settings: Settings): Table {
  const config: Table = { registry: { paths: [] }, environ: { initial: {}, passthrough: [] }, command: {} };
  for (const [dotted, { key, value }] of settings.entries) {
    if (key.includes("__proto__")) continue;
    const table = key.slice(0, -1).reduce((above, name) => (above[name] = Object(above[name]) as Table), config);
    // A plugin that adds to the list must not move the paths that are in it.
    table[key.at(-1)!] = dotted === "registry.paths" ? settings.paths(dotted) : structuredClone(value);
  }
  return config;
}

function runPlugin(file: string, settings: Settings, origin: Origin): void {
  const plugin = requireLate(file) as Plugin;
  const register = plugin.register ?? plugin.default?.register;
  if (typeof register !== "function") throw new Error("it exports no function register(config)");
  const config = toTables(settings);
  const before = new Map(leaves(config).map(([key, value]) => [key.join("."), JSON.stringify(value)]));
  const result = register(config);
  if (result instanceof Promise) {
    // Its failure would otherwise end the process.
    result.catch(() => {});
    throw new Error("its register(config) must not be async");
  }
  for (const [key, value] of leaves(config)) {
    if (value === undefined || value === null) continue;
    if (before.get(key.join(".")) !== JSON.stringify(value)) settings.set({ key, value, origin });
    before.delete(key.join("."));
  }
  for (const removed of before.keys()) settings.entries.delete(removed);
}

/** Lets each JavaScript module in a folder change the settings, in order of name. */
export function applyPlugins(
  folder: string,
  settings: Settings,
  inputs: Inputs,
  warn: (message: string) => void,
): void {
  if (!inputs.file(folder)?.isDirectory()) return;
  for (const name of readdirSync(folder).sort()) {
    const file = join(folder, name);
    if (name.endsWith(".py")) {
      warn(`skipped the Python plugin ${file}. Rewrite it as a JavaScript module that exports register(config).`);
    } else if (/^[^.].*\.[cm]?js$/.test(name)) {
      inputs.unprovable = "a plugin can depend on anything";
      try {
        runPlugin(file, settings, { kind: "plugin", source: file, folder });
      } catch (error) {
        warn(`skipped the plugin ${file}: ${reasonOf(error).split("\n")[0]}`);
      }
    }
  }
}
