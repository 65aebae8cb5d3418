import { Catalog } from "../../model/catalog.ts";
import type { Scope } from "../../query/listing.ts";
import { aliasRow, packageRow, type AliasRow, type PackageRow } from "../../query/rows.ts";
import { LISTING_OPTIONS, scopeOf } from "../../query/scope.ts";
import { nearSpellings, searchAliases, searchPackages } from "../../query/search.ts";
import { aliasTable, packageTable, printListing } from "../../query/tables.ts";
import { didYouMean, listed } from "../../text/near.ts";
import type { Call } from "../call.ts";
import type { Command } from "../command.ts";
import { printJson } from "../output.ts";

/** `--json` prints this, and `recipes`. */
interface Found {
  readonly packages: readonly PackageRow[];
  readonly commands: readonly AliasRow[];
}

function find(scope: Scope, filters: readonly string[], type: string): Found {
  return {
    packages: type === "command" ? [] : searchPackages(scope, filters).map(packageRow),
    commands: type === "package" ? [] : searchAliases(scope, filters).map(aliasRow),
  };
}

function isEmpty({ packages, commands }: Found): boolean {
  return packages.length + commands.length === 0;
}

function nextStep(scope: Scope, filters: readonly string[], type: string): string {
  if (!isEmpty(find(scope, filters, "all"))) return 'A package does: add "--type package".';
  const everywhere = { ...scope, catalog: new Catalog(scope.catalog.layers, undefined) };
  if (!isEmpty(find(everywhere, filters, type))) return "There is a match for another system: add --no-arch.";
  return didYouMean(nearSpellings(scope.catalog, filters)) ?? '"wiz list package" shows what there is.';
}

async function search(call: Call): Promise<number> {
  if (call.flag("interactive")) {
    return (await import("../picking.ts")).openPicker(call, { filter: call.words.join(" ") });
  }
  const type = call.text("type") ?? "all";
  const scope = await scopeOf(call);
  const found = find(scope, call.words, type);
  const hasRecipes = type !== "command" && call.settings.entries.has("command.build.recipes");
  const buildable = hasRecipes
    ? (await import("../../build/search.ts")).searchRecipes(call, scope.allVersions)
    : undefined;
  const recipes = buildable?.recipes ?? [];
  const nothing = isEmpty(found) && recipes.length === 0;
  if (call.flag("json")) printJson({ ...found, recipes });
  else if (!nothing) {
    const tables = [packageTable(scope, found.packages), aliasTable(scope, found.commands)];
    await printListing(scope, buildable ? [...tables, buildable.table] : tables);
  }
  if (nothing) {
    const filters = call.words.map((filter) => `"${filter}"`);
    const subject = type === "command" ? "No alias" : "Nothing";
    call.reporter.note(`${subject} matches ${listed(filters, "or")}. ${nextStep(scope, call.words, type)}`);
  }
  return 0;
}

export const command: Command = {
  hot: true,
  words: "FILTER...",
  summary: "Find packages and aliases, best match first",
  details:
    "A definition is listed if any filter occurs in its identifier, namespace, version, description or an alias, " +
    "in any letter case.",
  examples: [
    ["wiz search maya", "Find whatever mentions maya"],
    ["wiz search --all --type package python", "Every version, and no table of aliases"],
  ],
  options: {
    type: { short: "t", value: "TYPE", choices: ["all", "package", "command"], describe: "What to list" },
    ...LISTING_OPTIONS,
    interactive: { describe: "Open the picker with this filter" },
  },
  exclusive: [["interactive", "json"]],
  run: search,
};
