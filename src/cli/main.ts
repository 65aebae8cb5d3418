import { restoreCallerEnvironment } from "../operations/launch/front.ts";
import type { WizError } from "../support/errors.ts";
import { handBack } from "../support/files/guest.ts";
import { Inputs } from "../support/files/inputs.ts";
import { VERSION, installedPath } from "../support/installation.ts";
import { heldSignals } from "../support/signals.ts";
import { COMMANDS } from "./commands/load.ts";
import { clearStatusLine, print } from "./output/print.ts";
import { TerminalReporter } from "./output/reporter.ts";
import { Call } from "./parse/call.ts";
import { parseCommandLine } from "./parse/parse.ts";

const MAX_ATTEMPTS = 5;

/** Returns the exit status. Code that V8 loads from its cache cannot import a module, so the caller lends a way. */
export async function main(argv: readonly string[], importModule: (url: string) => Promise<unknown>): Promise<number> {
  const startedAt = Date.now();
  restoreCallerEnvironment();
  let call: Call | undefined;
  try {
    const intent = await parseCommandLine(argv, COMMANDS);
    if (intent.kind === "version") {
      print(`wiz, version ${VERSION}`);
      return 0;
    }
    if (intent.kind !== "run") return await (await import("./help.ts")).showHelp(intent, argv);
    const importBundle = (name: string): Promise<unknown> =>
      importModule(process.getBuiltinModule("node:url").pathToFileURL(installedPath("dist", `${name}.js`)).href);
    const { command } = intent.line;
    for (let attempt = 1; ; attempt++) {
      call = new Call(intent.line, new Inputs(), importBundle, call?.reporter);
      try {
        return (await command.run!(call)) ?? 0;
      } catch (error) {
        // These commands have done nothing by the time that they read a registry, so they can start again.
        const isOvertaken = command.hot && (error as Partial<WizError> | undefined)?.code === "registry-changed";
        if (!isOvertaken || attempt === MAX_ATTEMPTS) throw error;
      }
    }
  } catch (error) {
    return (call?.reporter ?? new TerminalReporter()).fail(error);
  } finally {
    clearStatusLine();
    handBack(process.env.HOME, startedAt);
    await heldSignals();
  }
}
