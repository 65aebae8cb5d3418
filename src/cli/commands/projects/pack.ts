import { pack, packageAt } from "../../../operations/check/ppym-package.ts";
import { printableLine } from "../../../support/text/printable.ts";
import { print, printJson } from "../../output/print.ts";
import { JSON_OPTION, type Command } from "../../parse/command.ts";
import { SCRIPT_OPTIONS, selectionOf } from "../../parse/selection-options.ts";

export const command: Command = {
  words: "[PATH]",
  summary: "Write the dist archive of a ppym package",
  details: "It runs pre-dist, writes dist/NAME-VERSION.tar.gz, runs post-dist, and prints the archive's path.",
  examples: [
    ["wiz pack", "Pack the package around the working folder"],
    ["wiz pack --dry-run", "List the files that it would pack"],
  ],
  options: {
    "dry-run": { describe: "List the files. Write nothing, and run no script" },
    ...SCRIPT_OPTIONS,
    ...JSON_OPTION,
  },
  async run(call) {
    const [manifest, writes] = [packageAt(call.session, call.words[0]), !call.flag("dry-run")];
    const { archive, files } = await pack(call.session, manifest, selectionOf(call, call.list("with")), writes);
    if (call.flag("json")) printJson({ archive, files });
    else print((writes ? [archive] : files).map(printableLine).join("\n"));
  },
};
