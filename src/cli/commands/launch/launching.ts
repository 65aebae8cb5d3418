import { commandWords, expandWord } from "../environ/command.ts";
import type { Context } from "../environ/compose.ts";
import { usageError } from "../errors.ts";
import { launchCode, type Rewrite } from "../launch/launch-code.ts";
import type { Call } from "./call.ts";
import { JSON_OPTION, type Command } from "./command.ts";
import { handOver } from "./hand-over.ts";
import { contextOf, type Selection } from "./selection.ts";

/** What `use` and `run` have in common. */
export const LAUNCHING = {
  hot: true,
  exclusive: [["pure", "inherit"]],
  options: {
    view: { describe: "Show the registries, packages, aliases and variables, and launch nothing" },
    json: { ...JSON_OPTION.json, describe: "With --view, print JSON" },
    pure: { describe: "Do not pass on what a terminal or desktop needs, such as TERM and DISPLAY" },
    inherit: { describe: "Start from the caller's whole environment" },
    expand: { describe: "Substitute variables in the arguments" },
    "max-combinations": { short: "mc", value: "N", describe: "No effect: the search is complete" },
    "max-attempts": { short: "ma", value: "N", describe: "No effect: the search is complete" },
  },
} satisfies Partial<Command>;

/** A command such as the picker launches without having every option of `use`. */
function has(call: Call, flag: string): boolean {
  return call.line.command.options?.[flag] !== undefined && call.flag(flag);
}

/** Undefined if the words after `--` are the command, as they are. */
function rewriteFor(call: Call, context: Context, alias: string | undefined): Rewrite | undefined {
  const name = alias ?? call.tail[0]!;
  const program = commandWords(context, name);
  const expands = has(call, "expand");
  if (expands) call.inputs.unprovable = "the arguments are expanded";
  else if (alias !== undefined) return { program };
  else if (name.includes("$")) call.inputs.unprovable = "the command has a variable in it";
  else return undefined;
  const args = call.tail.map((word, i) => (expands && word.includes("$") ? expandWord(context, word) : i + 1));
  return { program, args: alias === undefined ? args.slice(1) : args };
}

/** Has bin/wiz run an alias with the words after `--`, or else those words alone, or else a subshell. */
export async function launch(call: Call, selection: Selection, alias?: string): Promise<number> {
  const context = contextOf(call, selection, has(call, "inherit") ? "inherit" : has(call, "pure") ? "pure" : "clean");
  if (has(call, "view")) {
    await (await import("./context-view.ts")).printContext(context, call.flag("json"));
    return 0;
  }
  if (call.given("json")) throw usageError("--json needs --view", "Add --view to see the environment as JSON.");
  if (alias === undefined && call.tail.length === 0) {
    const [{ subshellCode }, { askedIn }] = [await import("../launch/subshell.ts"), await import("./asking.ts")];
    call.inputs.unprovable = "a subshell holds the caller's values";
    return handOver(
      call,
      subshellCode(context, askedIn(call, selection), (message) => call.reporter.warn(message)),
    );
  }
  return handOver(call, launchCode(context, rewriteFor(call, context, alias)));
}
