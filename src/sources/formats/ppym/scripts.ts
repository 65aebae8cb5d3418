import { join } from "node:path";
import { commandWords } from "../../../core/environ/command.ts";
import { wholeEnvironment, type Context } from "../../../core/environ/compose.ts";
import { textOf } from "../../../core/environ/value.ts";
import { FileError, WizError } from "../../../support/errors.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { readJson } from "../../../support/files/json.ts";
import { endingOf, runProgram } from "../../../support/programs/run.ts";
import { posixQuote } from "../../../support/text/quote.ts";
import { isFile } from "../folder.ts";
import { RUNNER } from "./environ.ts";
import type { Manifest } from "./manifest.ts";
import { moduleFile } from "./modules.ts";

const STDERR = 2;

/** A package's scripts, and the environment in which they run. */
export class Scripts {
  constructor(
    private readonly manifest: Manifest,
    readonly context: Context,
    private readonly inputs: Inputs,
  ) {}

  /** The command line of a script that is defined. */
  words(name: string): string[] {
    const { manifest, inputs } = this;
    const [first, ...rest] = manifest.scripts.get(name)!;
    if (first!.startsWith("!")) return [...this.command(first!.slice(1)), ...rest];
    const module = moduleFile(manifest, first!, inputs);
    if (module !== undefined) return [...RUNNER, join(manifest.folder, module), ...rest];
    const line = readJson(manifest.file).lineOf(["scripts", name]);
    const hint = `Add ${first}.py, or write "!${first}" to run a program.`;
    throw new FileError(manifest.file, line, `the script "${name}" runs the module "${first}", which is missing`, hint);
  }

  /** Runs `pre-script`, which is told what comes next. */
  async announce(name: string, args: readonly string[]): Promise<void> {
    if (name !== "pre-script") await this.hook("pre-script", [name, ...args]);
  }

  /** Runs a script on the way to something else, if it is defined. Its output is no result, and goes to standard error. */
  async hook(name: string, args: readonly string[] = []): Promise<void> {
    if (!this.manifest.scripts.has(name)) return;
    const [program, ...rest] = this.words(name);
    await this.announce(name, args);
    const outcome = await runProgram(program!, [...rest, ...args], {
      environment: wholeEnvironment(this.context),
      options: { stdio: ["inherit", STDERR, "inherit"] },
    });
    if (!outcome.failed) return;
    throw new WizError(`the script "${name}" failed with ${endingOf(outcome)}`, {
      code: "script-failed",
      hint: `See its output above, and "scripts" in ${this.manifest.file}.`,
      status: outcome.exitCode ?? 1,
    });
  }

  /** Only a `!` script's first word is shell code. */
  private command(word: string): string[] {
    if (this.context.aliases.has(word)) return commandWords(this.context, word).map(textOf);
    const own = join(this.manifest.folder, word);
    const code = word.includes("/") && !word.startsWith("/") && isFile(own, this.inputs) ? posixQuote(own) : word;
    // A plain program takes over the shell's process, so that signals reach it.
    const start = code !== word || (/^[\w./+-]+$/.test(word) && !/^(exit|cd|:|\.)$/.test(word)) ? "exec " : "";
    return ["/bin/sh", "-c", `${start}${code} "$@"`, "wiz"];
  }
}
