import { dotenv, github } from "../../../operations/shell/data-formats.ts";
import { sh } from "../../../operations/shell/dialects/sh.ts";
import type { Dialect } from "../../../operations/shell/dialects/shell.ts";
import { SHELL_NAMES, shellNamed } from "../../../operations/shell/dialects/shells.ts";
import { prepare, replacingAll, toLoad, unloadingLast, type Prepared } from "../../../operations/shell/loading.ts";
import { usageError } from "../../../support/errors.ts";
import { STDOUT, isTerminal, print, write } from "../../output/print.ts";
import type { Call } from "../../parse/call.ts";
import type { Command } from "../../parse/command.ts";
import { SELECTION_OPTIONS, selectionLine } from "../../parse/selection-options.ts";
import { printAndKeep } from "../hand-over.ts";
import { callBeneath } from "./integration.ts";

const FORMATS: Record<string, (prepared: Prepared) => string> = {
  json: ({ context, variables, aliases }) =>
    `${JSON.stringify({ packages: context.packages.map(({ id }) => id), environ: variables, aliases }, null, 2)}\n`,
  dotenv: ({ variables }) => dotenv(variables),
  github: ({ variables }) => github(variables),
};

function unload(call: Call, dialect: Dialect): number {
  if (call.words.length > 0) throw usageError("--unload takes no request", "It undoes whatever was loaded last.");
  write(STDOUT, dialect.script(unloadingLast(call.inputs.environment).statements(dialect)));
  return 0;
}

async function load(call: Call): Promise<number> {
  const transition = replacingAll(call.inputs.environment);
  const beneath = callBeneath(call, transition);
  const format = beneath.given("shell") ? undefined : beneath.text("format");
  const dialect = format ? undefined : dialectOf(beneath);
  const prepared = await prepare(beneath.session, selectionLine(beneath), dialect);
  const added = toLoad(prepared, transition);
  const text = dialect ? dialect.script(transition.statements(dialect, added)) : FORMATS[format!]!(prepared);

  // A kept result is checked against the caller's real variables, from which those beneath the loads follow.
  const { variables } = beneath.inputs;
  for (const name of [...variables.keys(), ...prepared.context.variables.consulted, ...transition.names(added)]) {
    variables.set(name, call.inputs.environment[name]);
  }
  return printAndKeep(beneath, text);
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
  ],
  options: {
    shell: {
      value: "SHELL",
      choices: [...SHELL_NAMES, sh.name],
      describe: "Print code for this shell, and not for sh",
    },
    unload: { describe: "Print the code that undoes what was loaded last" },
    format: { value: "FORMAT", choices: Object.keys(FORMATS), describe: "Print data for another program" },
    ...SELECTION_OPTIONS,
  },
  exclusive: [
    ["shell", "format"],
    ["unload", "format"],
  ],
  async run(call) {
    try {
      return call.given("unload") ? unload(call, dialectOf(call)) : await load(call);
    } catch (error) {
      // The eval of nothing would succeed, and a script would go on without its packages.
      if (!call.given("format") && !isTerminal(STDOUT)) print("false");
      throw error;
    }
  },
};
