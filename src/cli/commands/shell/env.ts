import { DATA_FORMATS } from "../../../operations/shell/data-formats.ts";
import { sh } from "../../../operations/shell/dialects/sh.ts";
import type { Dialect } from "../../../operations/shell/dialects/shell.ts";
import { SHELL_NAMES, shellNamed } from "../../../operations/shell/dialects/shells.ts";
import {
  loadAnswer,
  prepare,
  replacingAll,
  toLoad,
  unloadAnswer,
  unloadingLast,
} from "../../../operations/shell/loading.ts";
import { usageError } from "../../../support/errors.ts";
import { STDOUT, isTerminal, print, write } from "../../output/print.ts";
import type { Call } from "../../parse/call.ts";
import type { Command } from "../../parse/command.ts";
import { SELECTION_OPTIONS, selectionLine } from "../../parse/selection-options.ts";
import { callBeneath } from "./integration.ts";
import { reply } from "./reply.ts";

function unload(call: Call, dialect: Dialect): void {
  if (call.words.length > 0) throw usageError("--unload takes no request", "It undoes whatever was loaded last.");
  reply(call, dialect, unloadAnswer(dialect, unloadingLast(call.inputs.environment)));
}

async function load(call: Call): Promise<void> {
  const transition = replacingAll(call.inputs.environment);
  const beneath = callBeneath(call, transition);
  const format = beneath.given("shell") ? undefined : beneath.text("format");
  const dialect = format ? undefined : dialectOf(beneath);
  const prepared = await prepare(beneath.session, selectionLine(beneath), dialect);
  const { inputs, reporter } = beneath;
  if (dialect) {
    reply(call, dialect, loadAnswer(dialect, transition, prepared, inputs), { inputs });
  } else {
    toLoad(prepared, transition);
    write(
      STDOUT,
      DATA_FORMATS[format!]!(prepared, (message) => reporter.warn(message)),
    );
  }
}

function dialectOf(call: Call): Dialect {
  const name = call.text("shell") ?? sh.name;
  return name === sh.name ? sh : shellNamed(name);
}

export const command: Command = {
  hot: true,
  words: "[REQUEST...]",
  summary: "Print code that loads packages into a script or the running shell",
  details: "It builds on the caller's environment, and replaces what was loaded before.",
  examples: [
    ['eval "$(wiz env maya::xmlf)"', "In sh, bash or zsh"],
    ["wiz env --shell fish maya::xmlf | source", "In fish"],
    ['eval "`wiz env --shell tcsh maya::xmlf`"', "In tcsh"],
    ['eval "$(wiz env --unload)"', "Take it out again"],
    ['wiz env --format github maya::xmlf >> "$GITHUB_ENV"', "For the next steps of a GitHub Actions job"],
    ['wiz env --format github-path maya::xmlf >> "$GITHUB_PATH"', "And to have their programs come first there"],
  ],
  options: {
    shell: {
      value: "SHELL",
      choices: [...SHELL_NAMES, sh.name],
      describe: "Print code for this shell, and not for sh",
    },
    unload: { describe: "Print the code that undoes what was loaded last" },
    format: { value: "FORMAT", choices: Object.keys(DATA_FORMATS), describe: "Print data for another program" },
    ...SELECTION_OPTIONS,
  },
  exclusive: [
    ["shell", "format"],
    ["unload", "format"],
  ],
  async run(call) {
    try {
      if (call.given("unload")) unload(call, dialectOf(call));
      else await load(call);
    } catch (error) {
      // The eval of nothing would succeed, and a script would go on without its packages.
      if (!call.given("format") && !isTerminal(STDOUT)) print("false");
      throw error;
    }
  },
};
