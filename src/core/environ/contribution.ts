import { dirname, join } from "node:path";
import type { Package } from "../model/package.ts";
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

/** What one package adds to an environment, with its install location filled in. */
export function contribution(owner: Package): { environ: Map<string, Value>; aliases: Map<string, Alias> } {
  const { id, definition, variant } = owner;
  const location = installLocation(owner);
  const located: Lookup = (name) => (name === "INSTALL_LOCATION" ? location : undefined);
  const parse = (text: string): Value => substitute(template(text, id), located);

  const common = new Map(Object.entries(definition.environ).map(([name, text]) => [name, parse(text)]));
  const environ = new Map(common);
  for (const [name, text] of Object.entries(variant?.environ ?? {})) {
    environ.set(
      name,
      substitute(parse(text), (other) => common.get(other)),
    );
  }
  const aliases = new Map<string, Alias>();
  for (const [name, text] of Object.entries({ ...definition.command, ...variant?.command })) {
    const words = splitWords(text);
    aliases.set(name, { package: owner, text, words: words?.length ? words.map(parse) : undefined });
  }
  return { environ, aliases };
}
