import type { Command } from "../command.ts";

export const command: Command = {
  words: "[DIR]",
  summary: "Stop the folder hook from loading a project",
  details: "The hook also stops asking about it.",
  examples: [["wiz deny", "Withdraw trust from the project around the working folder"]],
  run: async (call) => (await import("../shell/allowing.ts")).deny(call),
};
