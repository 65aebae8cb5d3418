import type { Settings } from "../../sources/settings/settings.ts";
import { didYouMean, nearest } from "../../support/text/near.ts";
import type { Command, Option } from "./command.ts";
import { GLOBAL_OPTIONS } from "./global-options.ts";

/** The stock configuration of wiz 3.7 has these, so many files do. */
const WITHOUT_EFFECT = ["command.max_content_width", "command.analyze.no_arch"];
/** A list that slipped below [command] has a warning of its own. */
const MISPLACED = ["command.use", "command.manifests"];
const MAX_WARNINGS = 20;

/** The setting that holds an option's default. */
export function optionKey(path: readonly string[], name: string, option: Option | undefined): string {
  return ["command", ...path, option?.setting ?? name.replaceAll("-", "_")].join(".");
}

export function optionKeys(path: readonly string[], { options = {}, subcommands = {} }: Partial<Command>): string[] {
  return [
    ...Object.entries(options).map(([name, option]) => optionKey(path, name, option)),
    ...Object.entries(subcommands).flatMap(([name, command]) => optionKeys([...path, name], command)),
  ];
}

/** Whether a key stands where the options of every command do, or those of the one with this path. */
export function concerns(key: readonly string[], path: readonly string[]): boolean {
  return key[0] === "command" && (key.length === 2 || key.slice(1, -1).join() === path.join());
}

/** Warnings for those of some keys under `command` that are the default of no option, and for such a default outside it. */
export function strayDefaults(
  settings: Settings,
  own: readonly string[],
  isChecked: (key: readonly string[]) => boolean,
): string[] {
  if (settings.entries.size === 0) return [];
  const known = [...optionKeys([], { options: GLOBAL_OPTIONS }), ...own];
  const isOutside = (key: readonly string[]): boolean => key.length === 1 && known.includes(`command.${key[0]}`);
  const strays = [...settings.entries].filter(
    ([dotted, { key }]) =>
      (isChecked(key) || isOutside(key)) && ![...known, ...WITHOUT_EFFECT, ...MISPLACED].includes(dotted),
  );
  return strays.slice(0, MAX_WARNINGS).map(([dotted, { key }]) => {
    const elsewhere = known.filter((other) => other.endsWith(`.${key.at(-1)}`)).slice(0, 1);
    const hint = didYouMean(elsewhere.length > 0 ? elsewhere : nearest(dotted, known, 1)) ?? "";
    return `${settings.fault(dotted, `"${dotted}" is the default of no option`).message}. ${hint}`.trimEnd();
  });
}
