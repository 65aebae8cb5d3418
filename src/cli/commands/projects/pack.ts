import { basename } from "node:path";
import { usageError } from "../../errors.ts";
import { printableLine } from "../../text/printable.ts";
import { JSON_OPTION, type Command } from "../command.ts";
import { SCRIPT_OPTIONS } from "../manifest-options.ts";
import { print, printJson } from "../output.ts";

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
    const { packageAt, scriptsOf } = await import("../ppym-package.ts");
    const { archivePath, filesToPack, writeArchive } = await import("../../formats/ppym/archive.ts");
    const { reporter } = call;
    const manifest = packageAt(call, call.words[0]);
    if (basename(manifest.file) !== "package.json") {
      throw usageError(`cannot pack ${manifest.file}: an archive needs a package.json`, "Give the file that name.");
    }
    const writes = !call.flag("dry-run");
    const hasHooks = manifest.scripts.has("pre-dist") || manifest.scripts.has("post-dist");
    const scripts = writes && hasHooks ? await scriptsOf(call, manifest) : undefined;

    await scripts?.hook("pre-dist");
    const files = filesToPack(manifest, (message) => reporter.warn(message));
    if (writes) await writeArchive(manifest, files, (done) => reporter.progress("Packing", done, files.length));
    await scripts?.hook("post-dist");

    const archive = archivePath(manifest);
    if (call.flag("json")) printJson({ archive, files });
    else print((writes ? [archive] : files).map(printableLine).join("\n"));
    return 0;
  },
};
