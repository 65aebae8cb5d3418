import type { FreezeOptions } from "../../../operations/authoring/freeze.ts";
import type { ScriptFormat } from "../../../operations/authoring/wrapper.ts";
import { WizError, usageError } from "../../../support/errors.ts";
import { listed } from "../../../support/text/near.ts";
import { ask, isInteractive } from "../../output/ask.ts";
import type { Call } from "../../parse/call.ts";
import type { Command } from "../../parse/command.ts";
import { SELECTION_OPTIONS, selectionOf } from "../../parse/selection-options.ts";
import { OVERWRITE_OPTION, saveOptions, suggestUse, tellSaved } from "./saving.ts";

/** From its option, or else from the user. Whoever gives --identifier is asked nothing. */
function answerer(call: Call): FreezeOptions["answer"] {
  return (option, question, usual, read) => {
    const given = call.text(option);
    if (given !== undefined || call.text("identifier") !== undefined) return read(given ?? usual);
    for (;;) {
      const text = ask(`${question}${usual && ` [${usual}]`}:`);
      if (text === undefined && option === "identifier") {
        throw usageError("no identifier is given", "Name the result with --identifier NAME.");
      }
      try {
        return read(text || usual);
      } catch (error) {
        if (!(error instanceof WizError) || text === undefined || !isInteractive()) throw error;
        call.reporter.warn(`${error.message}. ${error.hint ?? ""}`);
      }
    }
  };
}

export const command: Command = {
  words: "[REQUEST...]",
  summary: "Write an environment out as one flat definition, or as a script that needs no wiz",
  details:
    "It asks for what the options leave open, unless --identifier is given. " +
    "A script passes its arguments to its command. Without a command it runs them, and can be sourced.",
  examples: [
    ["wiz freeze maya::xmlf --identifier shot-010 -o frozen", "Write frozen/shot-010-0.1.0.json"],
    ["wiz freeze maya::xmlf -F bash --identifier start-app --command app -o bin", "Write the script bin/start-app"],
  ],
  options: {
    ...SELECTION_OPTIONS,
    output: { short: "o", value: "DIR", describe: "The folder to write to. The default is the working folder" },
    format: { short: "F", value: "FORMAT", choices: ["wiz", "bash", "tcsh"], describe: "What to write" },
    identifier: { value: "NAME", describe: "The name of the definition or the script" },
    version: { value: "VERSION", describe: "The definition's version. The default is 0.1.0" },
    description: { value: "TEXT", describe: "The definition's description" },
    command: { value: "LINE", describe: "What the script runs: an alias or a program, with any arguments" },
    ...OVERWRITE_OPTION,
  },
  async run(call) {
    const format = (call.text("format") ?? "wiz") as "wiz" | ScriptFormat;
    const idle = (format === "wiz" ? ["command"] : ["version", "description"]).find((option) => call.given(option));
    if (idle) {
      const hint = format === "wiz" ? "Add --format bash, for a script." : "Leave it out: only a definition has one.";
      throw usageError(`--${idle} does not apply to the format ${format}`, hint);
    }
    const { freezeDefinition, freezeScript } = await import("../../../operations/authoring/freeze.ts");
    const options = { ...saveOptions(call), selection: selectionOf(call), answer: answerer(call) };
    if (format !== "wiz") tellSaved(call, await freezeScript(call.session, format, options));
    else {
      const { placements, registry, request, repeated } = await freezeDefinition(call.session, options);
      tellSaved(call, placements);
      const advice = `It holds the auto-use ${listed(repeated)}. Beside those, use it with --ignore-implicit.`;
      if (repeated.length > 0) call.reporter.note(advice);
      suggestUse(call, registry, ["--view", request]);
    }
    return 0;
  },
};
