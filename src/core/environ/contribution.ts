import { dirname, join } from "node:path";
import { pieceText, type ValueData, type Variant } from "../model/definition.ts";
import type { Package } from "../model/package.ts";
import { combined, type Effect } from "./effect.ts";
import { parseValue } from "./spelling.ts";
import { literal, substitute, template, type Lookup, type Value } from "./value.ts";
import { splitWords } from "./words.ts";

export interface Alias {
  readonly package: Package;
  /** As the definition has it. */
  readonly text: string;
  /** Undefined if the text has no word, or a quote that is not closed. */
  readonly words: readonly Value[] | undefined;
}

/** `.`, `./x` and `../x` start at the definition's folder, whose own name is data. */
function place(text: string, { id, definition }: Package): Value {
  const [, climb, rest] = /^((?:\.\.?(?:\/+|$))+)([^]*)$/.exec(text) ?? [];
  if (climb === undefined) return template(text, id);
  const folder = join(dirname(definition.source.file), climb).replace(/(?<=.)\/$/, "");
  return [...literal(folder, id), ...template(rest ? `/${rest}` : "", id)];
}

export function installLocation(owner: Package): Value | undefined {
  const { installLocation: common, installRoot } = owner.definition;
  const text = owner.variant?.installLocation ?? common;
  if (text === undefined) return undefined;
  const root = installRoot === undefined ? undefined : place(installRoot, owner);
  return substitute(place(text, owner), (name) => (name === "INSTALL_ROOT" ? root : undefined));
}

export interface Contribution extends Effect {
  readonly aliases: ReadonlyMap<string, Alias>;
}

/** What one package does to an environment, with its install location filled in. */
export function contribution(owner: Package): Contribution {
  const { id, definition, variant } = owner;
  const location = installLocation(owner);
  const located: Lookup = (name) => (name === "INSTALL_LOCATION" ? location : undefined);
  const parse = (data: ValueData): Value => substitute(parseValue(data, id), located);
  const effectOf = ({ environ, unset }: Variant): Effect => ({
    environ: new Map(Object.entries(environ).map(([name, data]) => [name, parse(data)])),
    unset: new Set(unset),
  });

  const aliases = new Map<string, Alias>();
  for (const [name, data] of Object.entries({ ...definition.command, ...variant?.command })) {
    const text = pieceText(data);
    const words = splitWords(text)?.map((word) => (typeof data === "string" ? parse(word) : literal(word, id)));
    aliases.set(name, { package: owner, text, words: words?.length ? words : undefined });
  }
  const { environ, unset } = variant ? combined([effectOf(definition), effectOf(variant)]) : effectOf(definition);
  return { environ, unset, aliases };
}
