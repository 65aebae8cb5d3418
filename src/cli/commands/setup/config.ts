import { WizError } from "../../../support/errors.ts";
import { didYouMean, nearest } from "../../../support/text/near.ts";
import { printJson } from "../../output/print.ts";
import { printTable } from "../../output/table.ts";
import type { Call } from "../../parse/call.ts";
import { JSON_OPTION, type Command } from "../../parse/command.ts";
import { settingRows, unknownOptionDefaults, type SettingRow } from "./setting-rows.ts";

function under(rows: readonly SettingRow[], wanted: string): SettingRow[] {
  const found = rows.filter(({ key }) => `${key}.`.startsWith(`${wanted}.`));
  if (found.length > 0) return found;
  const keys = rows.flatMap(({ key }) => [key, key.split(".")[0]!]);
  const hint = didYouMean(nearest(wanted, keys, 1)) ?? '"wiz config" shows all that is.';
  throw new WizError(`"${wanted}" is not set`, { code: "unknown-setting", hint });
}

/** Each entry of a list gets a line. */
function tableRows({ key, value, origin, source, line }: SettingRow): string[][] {
  const entries: unknown[] = Array.isArray(value) && value.length > 0 ? value : [value];
  const [first, ...others] = entries.map((entry) =>
    typeof entry === "string" ? entry : String(JSON.stringify(entry)),
  );
  const place = [source ?? origin, line].filter(Boolean).join(":");
  return [[key, first!, place], ...others.map((entry) => ["", entry, ""])];
}

async function config(call: Call): Promise<void> {
  const [wanted] = call.words;
  const rows = wanted === undefined ? settingRows(call) : under(settingRows(call), wanted);
  if (call.flag("json")) printJson(rows);
  else await printTable([{ title: "Setting" }, { title: "Value" }, { title: "Source" }], rows.flatMap(tableRows));
  for (const warning of await unknownOptionDefaults(call.settings)) call.reporter.warn(warning);
}

export const command: Command = {
  words: "[KEY]",
  summary: "Show each setting and where it came from",
  details:
    "Lowest first, settings come from the file that WIZ_CONFIG names, ~/.wiz/config.toml, plugins, the nearest " +
    "project file, WIZ_REGISTRY_PATH and options.",
  examples: [
    ["wiz config", "Show them all"],
    ["wiz config registry", "Show one table"],
  ],
  options: JSON_OPTION,
  run: config,
};
