import { isEmpty, matchesOf, nextStep } from "../../../operations/inspect/search.ts";
import { listed } from "../../../support/text/near.ts";
import { aliasTable, packageTable, printListing } from "../../output/listings.ts";
import { printJson } from "../../output/print.ts";
import type { Call } from "../../parse/call.ts";
import type { Command } from "../../parse/command.ts";
import { LISTING_OPTIONS, scopeOf } from "./listing-options.ts";

async function search(call: Call): Promise<number> {
  if (call.flag("interactive")) {
    return (await import("../launch/picking.ts")).openPicker(call, { filter: call.words.join(" ") });
  }
  const type = call.text("type") ?? "all";
  const scope = await scopeOf(call);
  const found = matchesOf(scope, call.words, type);
  const hasRecipes = type !== "command" && call.settings.entries.has("command.build.recipes");
  const recipes = hasRecipes
    ? (await import("../../../operations/recipes/search.ts")).searchRecipes(call.session, call.words)
    : [];
  const nothing = isEmpty(found) && recipes.length === 0;
  if (call.flag("json")) printJson({ ...found, recipes });
  else if (!nothing) {
    const tables = [packageTable(scope, found.packages), aliasTable(scope, found.commands)];
    if (hasRecipes) tables.push((await import("../../output/build.ts")).recipeTable(recipes, scope.allVersions));
    await printListing(scope, tables);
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
  needs: "plan",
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
