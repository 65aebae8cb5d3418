import { nodeVariables } from "../../../operations/launch/front.ts";
import {
  SELECTION_VARIABLE,
  decodeSelection,
  type LoadedSelection,
} from "../../../operations/shell/loaded-selection.ts";
import { loadAnswer, prepare, replacingAll } from "../../../operations/shell/loading.ts";
import { selectsAnything } from "../../../session/selection.ts";
import { usageError } from "../../../support/errors.ts";
import { installedPath } from "../../../support/installation.ts";
import { runProgram } from "../../../support/programs/run.ts";
import type { Call } from "../../parse/call.ts";
import type { Command } from "../../parse/command.ts";
import { GLOBAL_OPTIONS } from "../../parse/global-options.ts";
import type { CommandLine } from "../../parse/parse.ts";
import { SELECTION_OPTIONS, selectionLine, selectionOf } from "../../parse/selection-options.ts";
import { callBeneath, integratedShell } from "./integration.ts";
import { reply } from "./reply.ts";

/** The call's requests and options, after those of the environment that the shell is in. */
function extended({ line }: Call, loaded: LoadedSelection | undefined): Partial<CommandLine> {
  const options = new Map(loaded?.options);
  for (const [name, values] of line.options) options.set(name, [...(options.get(name) ?? []), ...values]);
  return { options, words: [...new Set([...(loaded?.words ?? []), ...line.words])] };
}

/** The requests that the user picks, or the picker's exit status. */
async function pick({ line, inputs, words }: Call): Promise<string[] | number> {
  const options = [...line.options]
    .filter(([name]) => name in GLOBAL_OPTIONS)
    .flatMap(([name, values]) => (values.length > 0 ? values.flatMap((value) => [`--${name}`, value]) : [`--${name}`]));
  const args = ["pick", "--print", ...options, ...words];
  const { stdout, exitCode } = await runProgram(installedPath("bin", "wiz"), args, {
    environment: { ...inputs.environment, ...nodeVariables() },
    options: { stdio: ["inherit", "pipe", "inherit"] },
  });
  return exitCode === 0 ? stdout.split("\n").filter(Boolean) : (exitCode ?? 1);
}

export const command: Command = {
  hot: true,
  words: "[REQUEST...]",
  summary: "Load packages into the running shell",
  details:
    'It replaces what was loaded before, and needs the line from "wiz init --help" in your rc file. With no request it takes the project\'s "use" list, or else opens the picker.',
  examples: [
    ["wiz activate maya::xmlf", "Load a package"],
    ['wiz activate --add "python==3.11.*"', "Add another"],
  ],
  options: { add: { describe: "Resolve the new requests together with the loaded ones" }, ...SELECTION_OPTIONS },
  async run(call) {
    const shell = integratedShell(call);
    const transition = replacingAll(call.inputs.environment);
    const adds = call.given("add");
    if (adds && call.given("lock")) throw usageError("--add and --lock cannot be combined", "Give one of them.");
    const loaded = adds ? decodeSelection(call.inputs.environment[SELECTION_VARIABLE]) : undefined;
    let beneath = callBeneath(call, transition, extended(call, loaded));
    let picked: readonly string[] = [];
    if (
      adds
        ? call.words.length === 0 && !call.given("manifest")
        : !selectsAnything(beneath.session, selectionOf(beneath))
    ) {
      const words = await pick(beneath);
      if (typeof words === "number") return words;
      picked = words;
      beneath = callBeneath(call, transition, { ...beneath.line, words });
    }
    const lock = call.given("no-lock") ? undefined : loaded?.lock;
    const prepared = await prepare(beneath.session, selectionLine(beneath), shell, lock);
    const { inputs } = beneath;
    if (adds || picked.length > 0) inputs.unprovable ??= "the command line does not hold all the requests";
    const answer = loadAnswer(shell, transition, prepared, inputs);
    inputs.variable("_WIZ_SHELL");
    reply(call, shell, answer, { inputs, ...(picked.length > 0 && { words: [...call.line.head, "--", ...picked] }) });
    return 0;
  },
};
