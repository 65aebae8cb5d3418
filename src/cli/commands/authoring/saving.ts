// What the commands that write definitions have in common.
import { registriesInUse, type SaveOptions, type Saved } from "../../../operations/authoring/saving.ts";
import { posixQuoteIfNeeded } from "../../../support/text/quote.ts";
import { confirm } from "../../output/ask.ts";
import type { Call } from "../../parse/call.ts";
import type { Options } from "../../parse/command.ts";

export const OVERWRITE_OPTION: Options = {
  overwrite: { short: "f", describe: "Replace what is there without asking" },
};

/** For a command that writes into a registry. */
export const REGISTRY_OPTIONS: Options = {
  output: { short: "o", value: "REGISTRY", describe: "The registry to write to. The default is ~/.wiz/registry" },
  ...OVERWRITE_OPTION,
};

export function saveOptions(call: Call): SaveOptions {
  return { output: call.paths("output")?.at(-1), overwrite: call.flag("overwrite"), confirm };
}

export function tellSaved({ reporter }: Call, placements: Saved): void {
  for (const { file, state } of placements) {
    reporter.note(`${{ new: "Wrote", differs: "Updated", same: "No change to" }[state]} ${file}`);
  }
}

/** A line to paste. It names the registry if wiz would not look there by itself. */
export function suggestUse({ session, reporter }: Call, registry: string, words: readonly string[]): void {
  const known = registriesInUse(session, {}).includes(registry);
  const line = ["wiz", ...(known ? [] : ["-add", registry]), "use", ...words];
  reporter.note(`Try: ${line.map(posixQuoteIfNeeded).join(" ")}`);
}
