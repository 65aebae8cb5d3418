import { usageError } from "../../errors.ts";
import { JSON_OPTION, type Command } from "../command.ts";
import { WANTED_OPTIONS } from "../wanted.ts";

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
    ...WANTED_OPTIONS,
  },
  async run(call) {
    const { showWhyPackage, showWhyVariable } = await import("../why-view.ts");
    const [name, ...requests] = call.words;
    if (call.given("var")) await showWhyVariable(call, call.text("var")!);
    else if (name !== undefined) await showWhyPackage(call, name, requests);
    else throw usageError("wiz why needs the NAME of a package, or --var VARIABLE", 'See "wiz why --help".');
    return 0;
  },
};
