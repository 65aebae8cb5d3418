import { JSON_OPTION, type Command } from "../command.ts";
import { WANTED_OPTIONS } from "../wanted.ts";

export const command: Command = {
  words: "[REQUEST...]",
  summary: "Draw the packages that a request resolves to, or its conflict",
  details:
    "In a tree, (*) marks a package whose requirements are shown elsewhere. After a conflict the exit status is 1.",
  examples: [
    ["wiz graph maya::xmlf", "As a tree"],
    ["wiz graph maya::xmlf --format svg > xmlf.svg", "As a picture"],
    ['wiz graph houdini "maya==2023.*"', "A conflict"],
  ],
  exclusive: [["format", "json"]],
  options: {
    format: {
      short: "F",
      value: "FORMAT",
      choices: ["tree", "dot", "mermaid", "svg"],
      describe: "The default is tree",
    },
    ...JSON_OPTION,
    ...WANTED_OPTIONS,
  },
  async run(call) {
    await (await import("../graph-view.ts")).showGraph(call);
    return 0;
  },
};
