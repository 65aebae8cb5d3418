import { findPackageOrAlias } from "../../../operations/inspect/find.ts";
import { catalogToShow } from "../../../session/as-taken.ts";
import { outline } from "../../output/outline.ts";
import { print, printJson } from "../../output/print.ts";
import type { Call } from "../../parse/call.ts";
import type { Command } from "../../parse/command.ts";

async function view(call: Call): Promise<void> {
  const catalog = await catalogToShow(call.session);
  const definition = findPackageOrAlias(catalog, catalog.request(call.words[0]!), call.reporter);
  if (call.flag("json")) printJson(definition.data);
  else {
    const { file, registry } = definition.source;
    const replaces = catalog
      .skipped(definition.identifier)
      .filter(({ replacedBy }) => replacedBy?.source.file === file)
      .map((skipped) => skipped.definition.source.file);
    print(outline({ path: file, registry, replaces, ...definition.data }).join("\n"));
  }
}

export const command: Command = {
  hot: true,
  words: "REQUEST",
  summary: "Show one definition, or the definition behind an alias",
  details: 'It shows the newest match as written. "wiz use --view" shows what a request resolves to.',
  examples: [
    ["wiz view maya::xmlf", "Show the newest version, and the file that it is in"],
    ['wiz view --json "maya==2023.*"', "Print a version as a definition file"],
  ],
  options: { json: { describe: "Print the definition as JSON", setting: "json_view" } },
  run: view,
};
