import { usageError } from "../../../support/errors.ts";
import type { Call } from "../../parse/call.ts";
import type { Command } from "../../parse/command.ts";
import { GLOBAL_OPTIONS } from "../../parse/global-options.ts";
import { firstWord } from "../../parse/parse.ts";
import { REGISTRY_OPTIONS, saveOptions, tellSaved } from "./saving.ts";

/** A -r after the command names the registry to write to, as the deployment scripts of qip have it. */
async function registryAfterCommand(call: Call): Promise<string | undefined> {
  if (call.given("output") || !call.given("registry")) return undefined;
  const { head, path } = call.line;
  const options = { ...GLOBAL_OPTIONS, ...command.options };
  const { parseWithYargs } = await import("../../parse/yargs.ts");
  const named = parseWithYargs(head.slice(firstWord(head, options)! + 1), options, path).options.get("registry") ?? [];
  if (named.length > 1) throw usageError("wiz install writes to one registry", "Name it with --output.");
  return named.length > 0 ? call.paths("registry")!.at(-1) : undefined;
}

export const command: Command = {
  words: "FILE...",
  summary: "Check definitions, and copy them into a registry",
  details:
    "If one is invalid, none is copied. Comments stay, and a relative location still leads to the same place. " +
    "With no --output, a -r after the command names the registry.",
  examples: [
    ["wiz install tool.json", "Add a definition to ~/.wiz/registry"],
    ["wiz install defs/*.json -o /studio/registry -f", "Publish several, in place of those that are there"],
  ],
  options: REGISTRY_OPTIONS,
  async run(call) {
    const { install } = await import("../../../operations/authoring/install.ts");
    const options = saveOptions(call);
    const output = (await registryAfterCommand(call)) ?? options.output;
    tellSaved(call, install(call.session, call.words, { ...options, output }));
    return 0;
  },
};
