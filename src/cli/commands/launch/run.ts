import { parseRequest } from "../../../core/model/request.ts";
import { resolveAlias } from "../../../session/resolution.ts";
import type { Command } from "../../parse/command.ts";
import { LOCK_OPTION, selectionOf } from "../../parse/selection-options.ts";
import { LAUNCHING, launch } from "./launching.ts";

export const command: Command = {
  ...LAUNCHING,
  needs: "plan",
  words: "ALIAS",
  tail: "ARG...",
  looseTail: true,
  summary: "Run an alias with the package that defines it",
  details:
    'ALIAS is written as a request is: "[namespace::]alias[[variant]] [specifiers]". ' +
    `The program gets all after "--", or all from the first word after ALIAS that is no option of wiz.`,
  examples: [
    ["wiz run maya scene.ma", "Run the newest version"],
    ['wiz run "maya==2023.*"', "Choose a version"],
  ],
  options: { ...LOCK_OPTION, ...LAUNCHING.options },
  async run(call) {
    const alias = call.words[0]!;
    return launch(
      call,
      await resolveAlias(call.session, alias, selectionOf(call).lock),
      parseRequest(alias).identifier,
    );
  },
};
