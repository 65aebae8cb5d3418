import { compare, differs, neutralContext } from "../../../operations/locking/compare.ts";
import { sideOf } from "../../../operations/locking/sides.ts";
import { differenceText } from "../../output/difference.ts";
import { STDOUT, printJson, write } from "../../output/print.ts";
import { JSON_OPTION, type Command } from "../../parse/command.ts";

export const command: Command = {
  words: "A B",
  summary: "Show how two environments differ in packages, variables and aliases",
  details: "Each side is a lock file, or a list of requests in one quoted argument.",
  examples: [
    ['wiz diff "maya==2023.* xmlf" "maya==2024.* xmlf"', "Compare two sets of requests"],
    ["wiz diff yesterday.lock maya::xmlf", "Compare a lock with what resolves now"],
  ],
  options: { ...JSON_OPTION, "exit-code": { describe: "Exit 1 if they differ" } },
  async run(call) {
    const from = neutralContext(await sideOf(call.session, call.words[0]!));
    const to = neutralContext(await sideOf(call.session, call.words[1]!));
    const difference = compare(from, to);
    if (call.flag("json")) printJson(difference);
    else if (differs(difference)) write(STDOUT, differenceText(difference, [from, to]));
    else call.reporter.note("They are the same.");
    return call.flag("exit-code") && differs(difference) ? 1 : 0;
  },
};
