import type { Command } from "../../parse/command.ts";
import { REGISTRY_OPTIONS, saveOptions, tellSaved } from "./saving.ts";

export const command: Command = {
  words: "FILE...",
  summary: "Check definitions, and copy them into a registry",
  details: "If one is invalid, none is copied. Comments stay, and a relative location still leads to the same place.",
  examples: [
    ["wiz install tool.json", "Add a definition to ~/.wiz/registry"],
    ["wiz install defs/*.json -o /studio/registry -f", "Publish several, in place of those that are there"],
  ],
  options: REGISTRY_OPTIONS,
  async run(call) {
    const { install } = await import("../../../operations/authoring/install.ts");
    tellSaved(call, install(call.session, call.words, saveOptions(call)));
    return 0;
  },
};
