import { listAliases, type Scope } from "../../../operations/inspect/listing.ts";
import { aliasRow, packageRows } from "../../../operations/inspect/rows.ts";
import { aliasTable, packageTable, printListing, type Table } from "../../output/listings.ts";
import { printJson } from "../../output/print.ts";
import type { Call } from "../../parse/call.ts";
import type { Command } from "../../parse/command.ts";
import { LISTING_OPTIONS, scopeOf } from "./listing-options.ts";

async function list<Row>(
  call: Call,
  what: string,
  rowsIn: (scope: Scope) => Row[],
  table: (scope: Scope, rows: Row[]) => Table,
): Promise<void> {
  const scope = await scopeOf(call);
  const rows = rowsIn(scope);
  const next = call.flag("no-arch") ? "." : " for this system. --no-arch shows those of every system.";
  if (rows.length === 0) call.reporter.note(`The registries have no ${what}${next}`);
  if (call.flag("json")) printJson(rows);
  else await printListing(scope, [table(scope, rows)]);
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
      run: (call) => list(call, "package", packageRows, packageTable),
    },
    command: {
      hot: true,
      summary: "List the aliases",
      details:
        'The first column is what "wiz run" takes. A shadowed alias is defined again by a later package of the same ' +
        'namespace, and is run with "wiz use PACKAGE -- ALIAS".',
      examples: [["wiz list command", "Each alias, with the package that defines it"]],
      options: LISTING_OPTIONS,
      run: (call) => list(call, "alias", (scope) => listAliases(scope).map(aliasRow), aliasTable),
    },
  },
};
