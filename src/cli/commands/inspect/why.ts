import type { Scene } from "../../../core/explain/scene.ts";
import { sceneFor, variableOrigins } from "../../../operations/inspect/scene.ts";
import { usageError } from "../../../support/errors.ts";
import { printOrigins, printWhy } from "../../output/why.ts";
import { JSON_OPTION, type Command } from "../../parse/command.ts";
import { REQUEST_OPTIONS, selectionOf } from "../../parse/selection-options.ts";

export const command: Command = {
  words: "[NAME] [REQUEST...]",
  summary: "Explain why a package is present or absent, or where a variable comes from",
  details: "With no requests it asks about the environment that you are in or, outside one, about the project's.",
  examples: [
    ["wiz why python maya::xmlf", "Who brings python in, and why in this version"],
    ['wiz why "python==3.9.*" maya::xmlf', "Why not that version"],
    ["wiz why --var PATH", "Which package added each entry, in the current environment"],
  ],
  options: {
    var: { value: "VARIABLE", describe: "Explain this variable. Every word is then a request" },
    ...JSON_OPTION,
    ...REQUEST_OPTIONS,
  },
  async run(call) {
    const [name, ...requests] = call.words;
    const scene = (words: readonly string[]): Promise<Scene> => sceneFor(call.session, selectionOf(call, words));
    if (call.given("var")) {
      const variable = call.text("var")!;
      await printOrigins(variable, variableOrigins(call.session, await scene(call.words), variable), call.flag("json"));
    } else if (name !== undefined) {
      const found = await scene(requests);
      printWhy(found, found.catalog.request(name), call.flag("json"));
    } else throw usageError("wiz why needs the NAME of a package, or --var VARIABLE", 'See "wiz why --help".');
  },
};
