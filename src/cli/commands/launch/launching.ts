import { launchCode, rewriteFor } from "../../../operations/launch/launch-code.ts";
import { contextOf, type Resolution } from "../../../session/resolution.ts";
import { usageError } from "../../../support/errors.ts";
import type { Call } from "../../parse/call.ts";
import { JSON_OPTION, type Command } from "../../parse/command.ts";
import { selectionLine } from "../../parse/selection-options.ts";
import { handOver } from "../hand-over.ts";

/** What `use` and `run` have in common. */
export const LAUNCHING = {
  hot: true,
  exclusive: [["pure", "inherit"]],
  options: {
    view: { describe: "Show the registries, packages, aliases and variables, and launch nothing" },
    json: { ...JSON_OPTION.json, describe: "With --view, print JSON" },
    pure: { describe: "Do not pass on what a terminal, desktop or task needs, such as TERM and SLURM_PROCID" },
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

/** Has bin/wiz run an alias with the words after `--`, or else those words alone, or else a subshell. */
export async function launch(call: Call, resolution: Resolution, alias?: string): Promise<number> {
  const context = contextOf(
    call.session,
    resolution,
    has(call, "inherit") ? "inherit" : has(call, "pure") ? "pure" : "clean",
  );
  if (has(call, "view")) {
    await (await import("../../output/context.ts")).printContext(context, call.flag("json"));
    return 0;
  }
  if (call.given("json")) throw usageError("--json needs --view", "Add --view to see the environment as JSON.");
  if (alias === undefined && call.tail.length === 0) {
    const { subshellCode } = await import("../../../operations/shell/subshell.ts");
    return handOver(call, subshellCode(call.session, context, selectionLine(call), resolution));
  }
  const command = { alias, words: call.tail, expand: has(call, "expand") };
  return handOver(call, launchCode(context, rewriteFor(context, command, call.inputs)));
}
