import { JSON_OPTION, type Command } from "../../parse/command.ts";
import { REGISTRY_OPTIONS } from "./options.ts";

export const command: Command = {
  words: "[TOOL...]",
  summary: "Find the tools on this machine, and write a definition for each version",
  details:
    "The tools are python, node, gcc, clang, java, go, rust, cmake, perl and ruby. They are looked for on PATH, " +
    "and in the folders of pyenv, nvm, rustup, rbenv and the system's JVMs. Each is run to learn its version.",
  examples: [
    ["wiz scan", "Fill ~/.wiz/registry"],
    ["wiz scan python node -o tools", "Write only these, into another registry"],
  ],
  options: {
    ...REGISTRY_OPTIONS,
    prune: { describe: "Remove what an earlier scan wrote for a version that is gone" },
    "dry-run": { describe: "Show what there is, and write nothing" },
    ...JSON_OPTION,
  },
  async run(call) {
    await (await import("../../../operations/authoring/scan/scan.ts")).scan(call);
    return 0;
  },
};
