import { readFileSync } from "node:fs";
import { installedPath } from "../../../support/installation.ts";
import { print } from "../../output/print.ts";
import type { Command } from "../../parse/command.ts";

export const command: Command = {
  summary: "Print the JSON Schema of definitions, with which editors complete and check them",
  examples: [
    ["wiz schema > .wiz/definition.schema.json", "Keep a copy beside a registry"],
    ["wiz edit tool.json --set '$schema' \"$(wiz schema --path)\"", "Point a definition at the installed one"],
  ],
  options: { path: { describe: "Print where the file is installed" } },
  run(call) {
    const file = installedPath("docs", "definition.schema.json");
    print(call.flag("path") ? file : readFileSync(file, "utf8").trimEnd());
    return 0;
  },
};
