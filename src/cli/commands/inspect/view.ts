import type { Catalog } from "../../model/catalog.ts";
import type { Definition } from "../../model/definition.ts";
import { packageId } from "../../model/package.ts";
import { parseRequest, type Request } from "../../model/request.ts";
import { findAliasDefinition, findDefinition } from "../../query/find.ts";
import { outline } from "../../query/outline.ts";
import type { Call } from "../call.ts";
import type { Command } from "../command.ts";
import { print, printJson } from "../output.ts";

/** A package comes before an alias of the same name. */
function lookUp(call: Call, catalog: Catalog, request: Request): Definition {
  const { identifier, namespace } = request;
  const isPackage = catalog.namespacesOf(identifier).some((other) => (namespace ?? other) === other);
  if (isPackage || !catalog.aliasNames().includes(identifier)) return findDefinition(catalog, request);
  const definition = findAliasDefinition(catalog, request);
  call.reporter.note(`"${identifier}" is an alias of ${packageId(definition)}.`);
  return definition;
}

async function view(call: Call): Promise<number> {
  const request = parseRequest(call.words[0]!);
  const catalog = await call.session.catalog();
  const definition = lookUp(call, catalog, request);
  if (call.flag("json")) printJson(definition.data);
  else {
    const { file, registry } = definition.source;
    const replaces = catalog
      .skipped(definition.identifier)
      .filter(({ replacedBy }) => replacedBy?.source.file === file)
      .map((skipped) => skipped.definition.source.file);
    print(outline({ path: file, registry, replaces, ...definition.data }).join("\n"));
  }
  return 0;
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
