import { compose, type Context } from "../../core/environ/compose.ts";
import { contribution } from "../../core/environ/contribution.ts";
import { combined } from "../../core/environ/effect.ts";
import { spelled } from "../../core/environ/spelling.ts";
import type { StartOptions } from "../../core/environ/start.ts";
import { template, textOf, type Value } from "../../core/environ/value.ts";
import { toDefinition, type DefinitionData, type PieceData } from "../../core/model/definition.ts";
import { toPackage, type Package } from "../../core/model/package.ts";
import { WizError } from "../../support/errors.ts";
import { posixQuote } from "../../support/text/quote.ts";

type Flat = Required<Pick<DefinitionData, "environ" | "unset" | "command">>;

/** An alias is expanded in all of its words or in none. `checkFlattened` refuses one that needs both. */
function aliasData(words: readonly Value[]): PieceData {
  const written = words.map(spelled);
  const line = (texts: readonly string[]): string =>
    texts.map((word) => (/^[^\s'"\\]+$/.test(word) ? word : posixQuote(word))).join(" ");
  return written.every((word) => typeof word === "string") ? line(written) : { literal: line(words.map(textOf)) };
}

/**
 * One package that does what all of these do, after the values of `--init`. A variable that none of them has set yet
 * stays a reference, so the result holds nothing of the user or the machine that made it.
 */
export function flatten(packages: readonly Package[], initial: Readonly<Record<string, string>>): Flat {
  const start = new Map(Object.entries(initial).map(([name, text]) => [name, template(text, "--init")]));
  const parts = packages.map(contribution);
  const { environ, unset } = combined([{ environ: start, unset: new Set() }, ...parts]);
  const aliases = parts.flatMap((part) => [...part.aliases]);
  return {
    environ: Object.fromEntries(Array.from(environ, ([name, value]) => [name, spelled(value)])),
    unset: [...unset],
    command: Object.fromEntries(aliases.map(([name, { text, words }]) => [name, words ? aliasData(words) : text])),
  };
}

function outcome({ variables, unsetBy, aliases }: Context): Map<string, string> {
  return new Map([
    ...Array.from(variables.own, ([name, value]) => [`the variable ${name}`, textOf(value)] as const),
    ...Array.from(unsetBy.keys(), (name) => [`the removal of ${name}`, ""] as const),
    ...Array.from(aliases, ([name, { words }]) => [`the alias ${name}`, JSON.stringify(words?.map(textOf))] as const),
  ]);
}

/** Throws unless the flat package gives the same as the original. */
export function checkFlattened(flat: Flat, original: Context, start: StartOptions): void {
  const definition = toDefinition({ identifier: "frozen", ...flat }, { registry: "/", file: "/" });
  const frozen = outcome(compose([toPackage(definition, undefined)], [], { ...start, overrides: {} }));
  for (const [what, text] of outcome(original)) {
    if (what === "the variable WIZ_CONTEXT" || frozen.get(what) === text) continue;
    throw new WizError(`cannot freeze ${what}: in one definition, a $ in its value would be read differently`, {
      code: "unfreezable",
      hint: "Freeze a script instead, with --format bash.",
    });
  }
}
