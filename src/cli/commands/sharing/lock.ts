import { compare } from "../../../operations/locking/compare.ts";
import { checkLock, createLock, saveLock, updateLock, type NewLock } from "../../../operations/locking/lock.ts";
import type { LockOptions } from "../../../operations/locking/premises.ts";
import { isExplicit } from "../../../session/selection.ts";
import { usageError } from "../../../support/errors.ts";
import { counted } from "../../../support/text/counted.ts";
import { posixQuoteIfNeeded } from "../../../support/text/quote.ts";
import { differenceText, packagesText } from "../../output/difference.ts";
import { STDERR, STDOUT, write } from "../../output/print.ts";
import type { Call } from "../../parse/call.ts";
import type { Command } from "../../parse/command.ts";
import { REQUEST_OPTIONS, selectionOf } from "../../parse/selection-options.ts";

async function check(call: Call, options: LockOptions): Promise<number> {
  const { file, sides, premises } = await checkLock(call.session, options);
  const text = differenceText(compare(...sides), sides, premises);
  write(STDOUT, text);
  const where = call.given("output") ? ` -o ${posixQuoteIfNeeded(options.output!)}` : "";
  const next = isExplicit(options.selection) ? "" : ` To do so, run: wiz lock --update${where}`;
  call.reporter.note(text ? `Resolving now would change ${file}.${next}` : `${file} is current.`);
  return text ? 1 : 0;
}

function save({ session, reporter }: Call, made: NewLock): void {
  const saved = saveLock(session, made);
  if (!saved) return reporter.note(`${made.file} is unchanged.`);
  if (saved.difference && reporter.shows("warning")) write(STDERR, packagesText(saved.difference, STDERR));
  reporter.note(`Locked ${counted(made.lock.packages.length, "package")} in ${made.file}.`);
}

export const command: Command = {
  words: "[REQUEST...]",
  summary: "Write a lock file, from which the same environment starts with no registry",
  details:
    'With no request, it locks the project\'s "use" list and keeps the versions that are already locked. ' +
    'Launch from a lock with "wiz use --lock FILE".',
  examples: [
    ["wiz lock maya::xmlf -o job.lock", "Lock a request"],
    ["wiz lock", "Lock the project, beside its wiz.toml"],
    ["wiz lock --check -o job.lock", "Exit 1 if resolving now would differ"],
    ["wiz lock --update maya", "Move maya on, and the others only if they must"],
  ],
  options: {
    ...REQUEST_OPTIONS,
    output: { short: "o", value: "FILE", describe: "The lock to write, check or update. The default is wiz.lock" },
    check: { describe: "Write nothing. Show what resolving now would change, and exit 1 if anything" },
    update: { describe: "Move on the packages that are named in place of requests, or all if none is" },
  },
  exclusive: [["check", "update"]],
  async run(call) {
    const file = call.words.find((word) => word.endsWith(".lock") && call.inputs.file(call.inputs.absolute(word)));
    if (file !== undefined) throw usageError(`${file} is a file, not a package`, `Name the lock with: -o ${file}`);
    const [checks, updates, output] = [call.flag("check"), call.flag("update"), call.text("output")];
    if (output === "-" && (checks || updates))
      throw usageError("--check and --update need a file", "Name it with -o FILE.");
    const options = {
      selection: selectionOf(call, updates && !checks ? [] : call.words),
      output,
      ownInit: call.given("init"),
    };
    if (checks) return check(call, options);
    const made = await (updates ? updateLock(call.session, options, call.words) : createLock(call.session, options));
    if (output === "-") write(STDOUT, made.text);
    else save(call, made);
    return 0;
  },
};
