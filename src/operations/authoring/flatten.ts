import { compose, type Context } from "../../core/environ/compose.ts";
import { contribution } from "../../core/environ/contribution.ts";
import type { StartOptions } from "../../core/environ/start.ts";
import { substitute, template, textOf, type Value } from "../../core/environ/value.ts";
import { toDefinition, type DefinitionData } from "../../core/model/definition.ts";
import { toPackage, type Package } from "../../core/model/package.ts";
import { WizError } from "../../support/errors.ts";
import { posixQuote } from "../../support/text/quote.ts";

type Flat = Required<Pick<DefinitionData, "environ" | "command">>;

/** `$A` gets its braces where the text after it would otherwise lengthen its name. */
function written(value: Value): string {
  const runsOn = (i: number): boolean => /^\w/.test(value[i + 1]?.text ?? "");
  return value.map((part, i) => (part.kind === "reference" && runsOn(i) ? `\${${part.name}}` : part.text)).join("");
}

function aliasText(words: readonly Value[]): string {
  const quoted = (word: string): string => (/^[^\s'"\\]+$/.test(word) ? word : posixQuote(word));
  return words.map((word) => quoted(written(word))).join(" ");
}

/**
 * One package that does what all of these do, after the values of `--init`. A variable that none of them has set yet
 * stays a reference, so the result holds nothing of the user or the machine that made it.
 */
export function flatten(packages: readonly Package[], initial: Readonly<Record<string, string>>): Flat {
  const environ = new Map(Object.entries(initial).map(([name, text]) => [name, template(text, "--init")]));
  const command = new Map<string, string>();
  for (const added of packages.map(contribution)) {
    const values = [...added.environ].map(([name, value]) => [name, substitute(value, (n) => environ.get(n))] as const);
    for (const [name, value] of values) environ.set(name, value);
    for (const [name, { text, words }] of added.aliases) command.set(name, words ? aliasText(words) : text);
  }
  return {
    environ: Object.fromEntries(Array.from(environ, ([name, value]) => [name, written(value)])),
    command: Object.fromEntries(command),
  };
}

function outcome({ variables, aliases }: Context): Map<string, string> {
  return new Map([
    ...Array.from(variables.own, ([name, value]) => [`the variable ${name}`, textOf(value)] as const),
    ...Array.from(aliases, ([name, { words }]) => [`the alias ${name}`, JSON.stringify(words?.map(textOf))] as const),
  ]);
}

/** Throws unless the flat package gives the same as the original. A definition has no way to escape a `$`. */
export function checkFlattened(flat: Flat, original: Context, start: StartOptions): void {
  const definition = toDefinition({ identifier: "frozen", ...flat }, { registry: "/", file: "/" });
  const frozen = outcome(compose([toPackage(definition, undefined)], [], { ...start, overrides: {} }));
  for (const [what, text] of outcome(original)) {
    if (what === "the variable WIZ_CONTEXT" || frozen.get(what) === text) continue;
    throw new WizError(`cannot freeze ${what}: in a definition, a $ in its value would be read differently`, {
      code: "unfreezable",
      hint: "Freeze a script instead, with --format bash.",
    });
  }
}
