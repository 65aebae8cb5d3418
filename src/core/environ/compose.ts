import { WizError } from "../../support/errors.ts";
import { VERSION } from "../../support/installation.ts";
import type { Package } from "../model/package.ts";
import { encodeContext } from "./context-variable.ts";
import { contribution, type Alias } from "./contribution.ts";
import { applyScripts } from "./script.ts";
import { Variables, type StartOptions } from "./start.ts";
import { literal, refersTo, substitute, textOf, withoutReferences, type Value } from "./value.ts";

/** Values that repeat each other can double with each package. Far fewer parts already exceed any kernel's limit. */
const MAX_PARTS = 200_000;
const MAX_LENGTH = 32 * 1024 * 1024;

/** A composed environment. */
export interface Context {
  readonly packages: readonly Package[];
  readonly registries: readonly string[];
  readonly variables: Variables;
  /** For each variable that a package set, the last one that did. */
  readonly setBy: ReadonlyMap<string, Package>;
  /** The variables that are removed, each with the last package that did so. */
  readonly unsetBy: ReadonlyMap<string, Package>;
  /** The variables that a package treats as a list, by joining an entry to them with a colon. */
  readonly pathLists: ReadonlySet<string>;
  readonly aliases: ReadonlyMap<string, Alias>;
  readonly warnings: readonly string[];
}

function lengthOf(value: Value): number {
  let length = 0;
  for (let i = 0; i < value.length; i++) length += value[i]!.text.length;
  return length;
}

/** Those that wrote the most come first. */
export function makersOf(value: Value): string {
  const sizes = new Map<string, number>();
  for (const { origin, text } of value) sizes.set(origin, (sizes.get(origin) ?? 0) + text.length);
  const makers = [...sizes].sort((a, b) => b[1] - a[1]).map(([origin]) => origin);
  return makers.slice(0, 8).join(", ") + (makers.length > 8 ? ` and ${makers.length - 8} more` : "");
}

export function tooLarge(name: string, value: Value, detail: string): WizError {
  return new WizError(`${name} is too large: ${detail}. It comes from ${makersOf(value)}`, {
    code: "value-too-large",
    hint: "Shorten it in those definitions, or request fewer packages.",
  });
}

function bounded(name: string, value: Value, variables: Variables): Value {
  const lookup = variables.lookupFor(name);
  const size = (part: Value[number]): number => (part.kind === "reference" && lookup(part.name)?.length) || 1;
  if (value.reduce((sum, part) => sum + size(part), 0) > MAX_PARTS) {
    throw tooLarge(name, variables.get(name) ?? value, `it has more than ${MAX_PARTS} parts`);
  }
  const result = substitute(value, lookup);
  if (lengthOf(result) > MAX_LENGTH) throw tooLarge(name, result, `it has more than ${MAX_LENGTH} characters`);
  return result;
}

function joinsWithColon(value: Value, name: string): boolean {
  return value.some(
    (part, i) =>
      part.kind === "reference" &&
      part.name === name &&
      (value[i - 1]?.text.endsWith(":") || value[i + 1]?.text.startsWith(":")),
  );
}

const isReference = ({ kind }: Value[number]): boolean => kind === "reference";

function finish(variables: Variables): void {
  const { own } = variables;
  const open: [string, Value][] = [];
  own.forEach((value, name) => value.some(isReference) && open.push([name, withoutReferences(value, name)]));
  for (const [name, value] of open) own.set(name, value);
  const finished = open.map(([name, value]) => [name, bounded(name, value, variables)] as const);
  for (const [name, value] of finished) own.set(name, value);
}

/** Applies packages in order. */
export function compose(packages: readonly Package[], registries: readonly string[], start: StartOptions): Context {
  const variables = new Variables(start);
  const setBy = new Map<string, Package>();
  const unsetBy = new Map<string, Package>();
  const pathLists = new Set<string>();
  const written = new Map<string, Alias>();
  const warnings: string[] = [];

  const draft = { variables, setBy, unsetBy, pathLists, aliases: written };
  for (const current of start.occasion ? applyScripts(packages, draft, start.occasion) : packages) {
    const { environ, unset, aliases } = contribution(current);
    const values = Array.from(environ, ([name, value]) => [name, value, bounded(name, value, variables)] as const);
    for (const [name, value, substituted] of values) {
      const earlier = setBy.get(name);
      if (earlier && !refersTo(value, name) && textOf(substituted) !== textOf(variables.get(name)!)) {
        warnings.push(`${current.id} replaces the value that ${earlier.id} gave ${name}`);
      }
      if (joinsWithColon(value, name)) pathLists.add(name);
      else if (!refersTo(value, name)) pathLists.delete(name);
      variables.own.set(name, substituted);
      setBy.set(name, current);
    }
    for (const name of unset) {
      variables.remove(name);
      unsetBy.set(name, current);
      setBy.delete(name);
      pathLists.delete(name);
    }
    for (const [name, alias] of aliases) written.set(name, alias);
  }
  finish(variables);

  const record = encodeContext({ packages: packages.map(({ id }) => id), registries });
  variables.own.set("WIZ_VERSION", literal(VERSION, "wiz")).set("WIZ_CONTEXT", literal(record, "wiz"));
  for (const name of unsetBy.keys()) if (variables.own.has(name)) unsetBy.delete(name);
  const aliases = new Map<string, Alias>();
  for (const [name, alias] of written) {
    aliases.set(name, { ...alias, words: alias.words?.map((word) => substitute(word, variables.get)) });
  }
  return { packages, registries, variables, setBy, unsetBy, pathLists, aliases, warnings };
}

/** The variables that were set, without those that only pass through. */
export function ownEnvironment({ variables }: Context): Record<string, string> {
  return Object.fromEntries(Array.from(variables.own, ([name, value]) => [name, textOf(value)]));
}

/** All that a process in this context gets. */
export function wholeEnvironment(context: Context): Record<string, string> {
  const { variables } = context;
  const passed = Object.entries(variables.caller).filter(
    ([name, text]) => text !== undefined && variables.passes(name),
  );
  return { ...(Object.fromEntries(passed) as Record<string, string>), ...ownEnvironment(context) };
}
