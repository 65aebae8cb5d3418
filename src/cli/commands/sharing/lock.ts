import { usageError } from "../../errors.ts";
import type { Command } from "../command.ts";
import { WANTED_OPTIONS } from "../wanted.ts";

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
    ...WANTED_OPTIONS,
    output: { short: "o", value: "FILE", describe: "The lock to write, check or update. The default is wiz.lock" },
    check: { describe: "Write nothing. Show what resolving now would change, and exit 1 if anything" },
    update: { describe: "Move on the packages that are named in place of requests, or all if none is" },
  },
  exclusive: [["check", "update"]],
  async run(call) {
    const file = call.words.find((word) => word.endsWith(".lock") && call.inputs.file(call.inputs.absolute(word)));
    if (file !== undefined) throw usageError(`${file} is a file, not a package`, `Name the lock with: -o ${file}`);
    const { check, create, update } = await import("../locking.ts");
    return (call.flag("check") ? check : call.flag("update") ? update : create)(call);
  },
};
