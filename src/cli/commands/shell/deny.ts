import { denyProject } from "../../../operations/shell/trust/allow.ts";
import type { Command } from "../../parse/command.ts";

export const command: Command = {
  words: "[DIR]",
  summary: "Stop the folder hook from loading a project",
  details: "The hook also stops asking about it.",
  examples: [["wiz deny", "Withdraw trust from the project around the working folder"]],
  run: (call) => call.reporter.note(`Denied ${denyProject(call.inputs, call.words[0])}.`),
};
