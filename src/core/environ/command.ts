import { WizError } from "../../support/errors.ts";
import type { Context } from "./compose.ts";
import { substitute, template, type Value } from "./value.ts";

export function expandWord(context: Context, word: string): Value {
  return substitute(template(word, "the command line"), context.variables.get);
}

/** The words that a command's name stands for: those of an alias, or itself with its variables expanded. */
export function commandWords(context: Context, name: string): readonly Value[] {
  const alias = context.aliases.get(name);
  if (!alias) return [expandWord(context, name)];
  if (alias.words) return alias.words;
  const fault = alias.text.trim() === "" ? "is empty" : "has a quote that is not closed";
  throw new WizError(`the alias "${name}" of ${alias.package.id} ${fault}`, {
    code: "invalid-alias",
    hint: `Correct it in ${alias.package.definition.source.file}.`,
  });
}
