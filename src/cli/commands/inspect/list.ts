import { listAliases, listPackages } from "../../../operations/inspect/listing.ts";
import { aliasRow, packageRow } from "../../../operations/inspect/rows.ts";
import { aliasTable, packageTable, printListing } from "../../output/listings.ts";
import { printJson } from "../../output/print.ts";
import type { Call } from "../../parse/call.ts";
import type { Command } from "../../parse/command.ts";
import { LISTING_OPTIONS, scopeOf } from "./listing-options.ts";

function sayIfEmpty(call: Call, rows: readonly object[], what: string): void {
  const next = call.flag("no-arch") ? "." : " for this system. --no-arch shows those of every system.";
  if (rows.length === 0) call.reporter.note(`The registries have no ${what}${next}`);
}

async function packages(call: Call): Promise<number> {
  const scope = await scopeOf(call);
  const rows = listPackages(scope).map(packageRow);
  sayIfEmpty(call, rows, "package");
  if (call.flag("json")) printJson(rows);
  else await printListing(scope, [packageTable(scope, rows)]);
  return 0;
}

async function commands(call: Call): Promise<number> {
  const scope = await scopeOf(call);
  const rows = listAliases(scope).map(aliasRow);
  sayIfEmpty(call, rows, "alias");
  if (call.flag("json")) printJson(rows);
  else await printListing(scope, [aliasTable(scope, rows)]);
  return 0;
}

export const command: Command = {
  summary: "List the packages or the aliases in the registries",
  examples: [
    ["wiz list package", "See what can be requested"],
    ["wiz list command", "See what can be run"],
  ],
  subcommands: {
    package: {
      hot: true,
      summary: "List the packages",
      details: "Each is shown at its newest final version, or at a pre-release if it has no other.",
      examples: [
        ["wiz list package", "One row for each name"],
        ["wiz list package --all --no-arch", "Every version, for every system"],
      ],
      options: LISTING_OPTIONS,
      run: packages,
    },
    command: {
      hot: true,
      summary: "List the aliases",
      details:
        'The first column is what "wiz run" takes. A shadowed alias is defined again by a later package of the same ' +
        'namespace, and is run with "wiz use PACKAGE -- ALIAS".',
      examples: [["wiz list command", "Each alias, with the package that defines it"]],
      options: LISTING_OPTIONS,
      run: commands,
    },
  },
};
