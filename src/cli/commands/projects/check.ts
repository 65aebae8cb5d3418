import { checkManifests, initManifest, type CheckOptions } from "../../../operations/check/check.ts";
import { passes } from "../../../operations/check/report.ts";
import { isFolder } from "../../../sources/formats/folder.ts";
import { usageError } from "../../../support/errors.ts";
import { printableLine } from "../../../support/text/printable.ts";
import { printReports } from "../../output/check.ts";
import { print, printJson } from "../../output/print.ts";
import type { Call } from "../../parse/call.ts";
import { JSON_OPTION, type Command } from "../../parse/command.ts";
import { MANIFEST_OPTIONS, selectionOf } from "../../parse/selection-options.ts";

const DEFAULT_SECONDS = 20;

async function init({ inputs, reporter, words, session }: Call, options: CheckOptions, json: boolean): Promise<number> {
  const root = inputs.absolute(words[0] ?? ".");
  if (words.length > 1 || !isFolder(root, inputs)) {
    const hint = "For this command, --init takes no NAME=VALUE. For example: wiz check --init .";
    throw usageError(`--init needs one folder, not "${words.join(" ")}"`, hint);
  }
  const written = await initManifest(session, root, options);
  if (json) printJson(written);
  else print(printableLine(written.file));
  const count = written.modules.length;
  reporter.note(
    count ? `Now give a "status" to each module in it (${count}).` : "The sources import no outside module.",
  );
  return 0;
}

export const command: Command = {
  hot: true,
  words: "[PATH...]",
  summary: "Validate a project's manifests, and report which dependencies are met",
  details:
    "It reads vcpkg.json, ppym's package.json, project-deps.json and HomeLinux recipes. PATH is a file or a folder; " +
    "the default is the nearest project. It exits 1 if a file is invalid or something required is not met.",
  examples: [
    ["wiz check", "Check the project around the working folder"],
    ['wiz check --with "python==3.11.*"', "Check inside a wiz environment"],
    ["wiz check --validate ports", "Validate every manifest in a folder"],
  ],
  options: {
    with: { value: "REQUEST", describe: "Check inside the environment of this request. Repeat it for more" },
    validate: { describe: "Check the files alone, not their dependencies" },
    init: { describe: "Write a first project-deps.json from the imports in a folder. It never overwrites one" },
    timeout: { value: "SECONDS", describe: "How long one Python module may take to import. The default is 20" },
    fetch: { describe: "Fetch ppym's git dependencies and vcpkg's git registries again" },
    ...MANIFEST_OPTIONS,
    ...JSON_OPTION,
  },
  exclusive: [
    ["validate", "with"],
    ["validate", "init"],
  ],
  async run(call) {
    const [selection, seconds] = [selectionOf(call, call.list("with")), call.number("timeout") ?? DEFAULT_SECONDS];
    const options = { selection, seconds, validate: call.flag("validate"), fetch: call.flag("fetch") };
    if (call.given("init")) return init(call, options, call.flag("json"));
    const reports = await checkManifests(call.session, call.words, options);
    await printReports(reports, call.flag("json"), call.inputs.folder ?? "/", call.reporter);
    return reports.every(passes) ? 0 : 1;
  },
};
