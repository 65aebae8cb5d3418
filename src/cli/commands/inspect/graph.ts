import { graphOf } from "../../../operations/inspect/scene.ts";
import { printGraph } from "../../output/graph.ts";
import { JSON_OPTION, type Command } from "../../parse/command.ts";
import { REQUEST_OPTIONS, selectionOf } from "../../parse/selection-options.ts";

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
    ...REQUEST_OPTIONS,
  },
  async run(call) {
    const format = call.flag("json") ? "json" : call.text("format");
    const { graph, error } = await graphOf(call.session, selectionOf(call));
    await printGraph(graph, format);
    return error ? call.reporter.fail(error) : 0;
  },
};
