import { mapRegistryPath } from "../../../sources/settings/registry-path.ts";
import type { Origin, Settings } from "../../../sources/settings/settings.ts";
import { didYouMean, nearest } from "../../../support/text/near.ts";
import { byCodePoint } from "../../../support/text/order.ts";
import type { Call } from "../../parse/call.ts";
import type { Command, Option } from "../../parse/command.ts";
import { GLOBAL_OPTIONS } from "../../parse/global-options.ts";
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

/** The stock configuration of wiz 3.7 has these, so many files do. */
const WITHOUT_EFFECT = ["command.max_content_width", "command.analyze.no_arch"];

function optionKey(path: readonly string[], name: string, { setting }: Option): string {
  return ["command", ...path, setting ?? name.replaceAll("-", "_")].join(".");
}

function optionKeys(path: readonly string[], { options = {}, subcommands = {} }: Partial<Command>): string[] {
  return [
    ...Object.entries(options).map(([name, option]) => optionKey(path, name, option)),
    ...Object.entries(subcommands).flatMap(([name, command]) => optionKeys([...path, name], command)),
  ];
}

/** Finding these loads every command, so a launch does not look for them. */
export async function unknownOptionDefaults(settings: Settings): Promise<string[]> {
  const commands = await Promise.all(COMMAND_NAMES.map(async (name) => optionKeys([name], await COMMANDS.load(name))));
  const known = [...optionKeys([], { options: GLOBAL_OPTIONS }), ...commands.flat()];
  const unknown = [...settings.entries.keys()].filter(
    (key) => key.startsWith("command.") && !known.includes(key) && !WITHOUT_EFFECT.includes(key),
  );
  return unknown.map((key) => {
    const hint = didYouMean(nearest(key, known, 1)) ?? "";
    return `${settings.fault(key, `"${key}" is the default of no option`).message}. ${hint}`.trimEnd();
  });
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
