import { Inputs } from "../files/inputs.ts";
import { VERSION, installedPath } from "../installation.ts";
import { restoreCallerEnvironment } from "../launch/front.ts";
import { Call } from "./call.ts";
import { STDERR, STDOUT, print, terminalWidth, write } from "./output.ts";
import { parseCommandLine } from "./parse.ts";
import { TerminalReporter } from "./reporter.ts";

const MAX_HELP_WIDTH = 110;

/** Returns the exit status. Code that V8 loads from its cache cannot import a module, so the caller lends a way. */
export async function main(argv: readonly string[], importModule: (url: string) => Promise<unknown>): Promise<number> {
  restoreCallerEnvironment();
  let call: Call | undefined;
  try {
    const intent = await parseCommandLine(argv);
    if (intent.kind === "version") {
      print(`wiz, version ${VERSION}`);
      return 0;
    }
    if (intent.kind === "help") {
      const { helpText } = await import("./yargs.ts");
      const stream = intent.asked ? STDOUT : STDERR;
      const width = Math.min(terminalWidth(stream) ?? MAX_HELP_WIDTH, MAX_HELP_WIDTH);
      write(stream, await helpText(intent.path, intent.command, width));
      return intent.asked ? 0 : 2;
    }
    const importBundle = (name: string): Promise<unknown> =>
      importModule(process.getBuiltinModule("node:url").pathToFileURL(installedPath("dist", `${name}.js`)).href);
    call = new Call(intent.line, new Inputs(), importBundle);
    return await intent.line.command.run!(call);
  } catch (error) {
    return (call?.reporter ?? new TerminalReporter()).fail(error);
  } finally {
    call?.reporter.endProgress();
  }
}
