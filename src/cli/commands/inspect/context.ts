import { describeCurrent } from "../../../operations/inspect/current.ts";
import { printCurrent } from "../../output/context.ts";
import { JSON_OPTION, type Command } from "../../parse/command.ts";

export const command: Command = {
  summary: "Describe the environment that you are in",
  details: "It shows the registries, packages, aliases and variables. Outside an environment the exit status is 1.",
  examples: [
    ["wiz context", "In a shell that wiz started"],
    ["wiz context --json", "For a program"],
  ],
  options: JSON_OPTION,
  run: async (call) => printCurrent(await describeCurrent(call.session), call.flag("json")),
};
