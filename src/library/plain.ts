// Turns the model into data that a caller may keep and change.
import { wholeEnvironment, type Context as Composed } from "../core/environ/compose.ts";
import { textOf } from "../core/environ/value.ts";
import type { Definition as Modelled } from "../core/model/definition.ts";
import { packageId } from "../core/model/package.ts";
import { nodeVariables } from "../operations/launch/front.ts";
import type { Context, Definition, DefinitionData } from "./types.ts";

export function plainDefinition(definition: Modelled): Definition {
  const { name, source, data } = definition;
  return { id: packageId(definition), name, ...source, data: structuredClone(data) as DefinitionData };
}

export function plainContext(context: Composed, warnings: readonly string[]): Context {
  const aliases = [...context.aliases];
  const unusable = aliases.filter(([, { words }]) => !words);
  return {
    registries: [...context.registries],
    packages: context.packages.map(({ id, definition, variant }) => ({
      ...plainDefinition(definition),
      id,
      variant: variant?.identifier ?? null,
    })),
    environ: { ...wholeEnvironment(context), ...nodeVariables() },
    aliases: Object.fromEntries(aliases.map(([name, { words = [] }]) => [name, words.map(textOf)])),
    warnings: [
      ...warnings,
      ...unusable.map(([name, alias]) => `the alias "${name}" of ${alias.package.id} is empty, or has an open quote`),
    ],
  };
}
