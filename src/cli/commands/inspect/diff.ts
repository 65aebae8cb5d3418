import { readFileSync } from "node:fs";
import { compare, differs, neutralContext, type Side } from "../../lock/compare.ts";
import { VERSION_KEY } from "../../lock/lock.ts";
import { MAX_LOCK_BYTES, readLock } from "../../lock/read.ts";
import { splitRequests } from "../../lock/request-list.ts";
import { parseRequest } from "../../model/request.ts";
import type { Call } from "../call.ts";
import { JSON_OPTION, type Command } from "../command.ts";
import { differenceText } from "../difference-view.ts";
import { currentStart } from "../locked.ts";
import { STDOUT, printJson, write } from "../output.ts";

/** A script or folder that happens to be called like a package does not hide it. */
function namesLock({ inputs }: Call, word: string): boolean {
  if (/^\.{0,2}\/|\.lock$/.test(word)) return true;
  const path = inputs.absolute(word);
  const stats = inputs.file(path);
  return !!stats?.isFile() && stats.size <= MAX_LOCK_BYTES && readFileSync(path).includes(`"${VERSION_KEY}"`);
}

/** A lock's start lies over the settings, as in a launch. */
async function sideOf(call: Call, word: string): Promise<Side> {
  const start = currentStart(call);
  if (namesLock(call, word)) {
    const lock = readLock(call.inputs.absolute(word), call.inputs);
    const [initial, init] = [
      { ...start.initial, ...lock.start.initial },
      { ...lock.start.init, ...start.init },
    ];
    return { packages: lock.packages, start: { ...start, initial, init } };
  }
  const requests = splitRequests(word).map(parseRequest);
  const { packages } = await call.session.solve(await call.session.catalog(), requests);
  return { packages, start };
}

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
    const from = neutralContext(await sideOf(call, call.words[0]!));
    const to = neutralContext(await sideOf(call, call.words[1]!));
    const difference = compare(from, to);
    call.reporter.endProgress();
    if (call.flag("json")) printJson(difference);
    else if (differs(difference)) write(STDOUT, differenceText(difference, [from, to]));
    else call.reporter.note("They are the same.");
    return call.flag("exit-code") && differs(difference) ? 1 : 0;
  },
};
