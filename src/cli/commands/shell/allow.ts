import type { Command } from "../command.ts";

export const command: Command = {
  words: "[DIR]",
  summary: "Show what a project sets, and let the folder hook load it",
  details:
    "Trust covers the project file, its lock, its manifests and its own registries as they are now. After a change to any of them, nothing loads until you allow it again.",
  examples: [
    ["wiz allow", "Trust the project around the working folder"],
    ["wiz allow --dry-run ~/shows/demo", "Only see what it would set, and what has changed"],
  ],
  options: { "dry-run": { describe: "Show the same, and allow nothing" } },
  run: async (call) => (await import("../shell/allowing.ts")).allow(call),
};
