import { parseRequest } from "../../model/request.ts";
import type { Command } from "../command.ts";
import { LAUNCHING, launch } from "../launching.ts";
import { ALIAS_OPTIONS, selectForAlias } from "../selection.ts";

export const command: Command = {
  ...LAUNCHING,
  words: "ALIAS",
  tail: "ARG...",
  summary: "Run an alias with the package that defines it",
  details: 'ALIAS is written as a request is: "[namespace::]alias[[variant]] [specifiers]".',
  examples: [
    ["wiz run maya -- scene.ma", "Run the newest version"],
    ['wiz run "maya==2023.*"', "Choose a version"],
  ],
  options: { ...ALIAS_OPTIONS, ...LAUNCHING.options },
  async run(call) {
    const alias = call.words[0]!;
    return launch(call, await selectForAlias(call, alias), parseRequest(alias).identifier);
  },
};
