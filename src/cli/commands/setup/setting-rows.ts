import { mapRegistryPath } from "../../../sources/settings/registry-path.ts";
import type { Origin, Settings } from "../../../sources/settings/settings.ts";
import { byCodePoint } from "../../../support/text/order.ts";
import type { Call } from "../../parse/call.ts";
import { GLOBAL_OPTIONS } from "../../parse/global-options.ts";
import { optionKey, optionKeys, strayDefaults } from "../../parse/option-defaults.ts";
import { COMMANDS } from "../load.ts";
import { COMMAND_NAMES } from "../table.ts";

/** One setting in effect. `wiz config --json` prints this. */
export interface SettingRow {
  readonly key: string;
  readonly value: unknown;
  readonly origin: Origin["kind"] | "default" | "option";
  /** A file, a variable or an option. */
  readonly source: string | null;
  readonly line: number | null;
}

const DEFAULTS = { "registry.paths": [], "registry.discovery_prefix": "/", "environ.passthrough": [] };

/** Finding these loads every command, so any other command looks only at its own table. */
export async function unknownOptionDefaults(settings: Settings): Promise<string[]> {
  const commands = await Promise.all(COMMAND_NAMES.map(async (name) => optionKeys([name], await COMMANDS.load(name))));
  return strayDefaults(settings, commands.flat(), (key) => key[0] === "command");
}

function fromOptions({ line, inputs }: Call): SettingRow[] {
  return Object.entries(GLOBAL_OPTIONS).flatMap(([name, option]): SettingRow[] => {
    const words = line.options.get(name);
    if (!words) return [];
    const key = name === "registry" ? "registry.paths" : optionKey([], name, option);
    let value: unknown = name === "init" ? words : (words.at(-1) ?? true);
    if (name.endsWith("registry")) value = words.map((word) => mapRegistryPath(word, (path) => inputs.absolute(path)));
    return [{ key, value, origin: "option", source: `--${name}`, line: null }];
  });
}

function fromSettings(settings: Settings): SettingRow[] {
  const resolved: Record<string, unknown> = {
    "registry.paths": settings.paths("registry.paths"),
    "registry.discovery_prefix": settings.path("registry.discovery_prefix"),
  };
  return Array.from(settings.entries, ([dotted, { key, value, origin }]) => ({
    key: dotted,
    value: Object.hasOwn(resolved, dotted) ? resolved[dotted] : value,
    origin: origin.kind,
    source: origin.source,
    line: origin.lineOf?.(key) ?? null,
  }));
}

/** Sorted by key, each from the highest source that sets it. */
export function settingRows(call: Call): SettingRow[] {
  const defaults = Object.entries(DEFAULTS).map(([key, value]): SettingRow => ({
    key,
    value,
    origin: "default",
    source: null,
    line: null,
  }));
  const highest = new Map([...defaults, ...fromSettings(call.settings), ...fromOptions(call)].map((r) => [r.key, r]));
  return [...highest.values()].sort((a, b) => byCodePoint(a.key, b.key));
}
