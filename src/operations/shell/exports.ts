import { commandWords } from "../../core/environ/command.ts";
import type { Context } from "../../core/environ/compose.ts";
import { change, valueIn } from "../../core/environ/difference.ts";
import { cutAfterEntries } from "../../core/environ/path-list.ts";
import type { Variables } from "../../core/environ/start.ts";
import { literal, textOf, type Value } from "../../core/environ/value.ts";
import type { Package } from "../../core/model/package.ts";
import { WizError, reasonOf } from "../../support/errors.ts";
import type { Environment } from "../../support/files/inputs.ts";
import { aliasFault, isReservedCommand, variableFault } from "./dialects/names.ts";
import type { Dialect } from "./dialects/shell.ts";
import type { Load } from "./state.ts";

const MAX_MARK_LENGTH = 32;

/** A variable's new value. A list that packages add to has a `rest`, which follows the entries that stay `first`. */
export interface Wanted {
  readonly first: Value;
  readonly rest?: Value;
}

/** What a context gives to a shell. Null removes a variable. */
export interface Exports {
  readonly variables: ReadonlyMap<string, Wanted | null>;
  readonly aliases: ReadonlyMap<string, readonly Value[]>;
}

export interface Objections {
  /** Gets each name that is not plain. If it returns, that name is left out. */
  refuse(error: WizError): void;
  warn(message: string): void;
}

function badName(kind: string, name: string, owner: Package | undefined, fault: string): WizError {
  return new WizError(`cannot load the ${kind} "${name}"${owner ? ` of ${owner.id}` : ""}: ${fault}`, {
    code: "invalid-name",
    hint: `Rename it${owner ? ` in ${owner.definition.source.file}` : ""}, or run the command with "wiz use".`,
  });
}

export function exportsOf(context: Context, dialect: Dialect | undefined, objections: Objections): Exports {
  const ids = new Set(context.packages.map(({ id }) => id));
  const variables = new Map<string, Wanted | null>();
  const add = (name: string, owner: Package | undefined, wanted: Wanted | null): void => {
    const fault = variableFault(name, dialect);
    if (fault) objections.refuse(badName("variable", name, owner, fault));
    else variables.set(name, wanted);
  };
  for (const [name, value] of context.variables.own) {
    const isList =
      context.pathLists.has(name) ||
      value.some((part) => part.kind === "caller" && part.name === name && name.endsWith("PATH"));
    add(name, context.setBy.get(name), isList ? cutAfterEntries(value, ids) : { first: value });
  }
  for (const [name, owner] of context.unsetBy) add(name, owner, null);
  const aliases = new Map<string, readonly Value[]>();
  for (const [name, { package: owner }] of context.aliases) {
    const fault = aliasFault(name);
    if (fault) objections.refuse(badName("alias", name, owner, fault));
    else if (dialect && isReservedCommand(name)) {
      objections.warn(`the alias "${name}" of ${owner.id} is left out, as shells need that name. Use: wiz run ${name}`);
    } else {
      try {
        aliases.set(name, commandWords(context, name));
      } catch (error) {
        objections.warn(`${reasonOf(error)}, so it is left out`);
      }
    }
  }
  return { variables, aliases };
}

export function withTexts(variables: Exports["variables"], texts: Record<string, string>): Map<string, Wanted | null> {
  const all = new Map(variables);
  for (const [name, text] of Object.entries(texts)) all.set(name, { first: literal(text, "wiz") });
  return all;
}

/** One of the caller's variables, whether or not it passes through. Undefined if it is empty. */
export function callerValue({ caller, consulted }: Variables, name: string): Value | undefined {
  consulted.add(name);
  const text = caller[name];
  return text ? [{ kind: "caller", name, text, origin: "the caller" }] : undefined;
}

/** What the exports do to an environment. */
export function loadOf({ variables, aliases }: Exports, base: Environment): Load {
  const difference = Array.from(variables, ([name, wanted]) => {
    const first = wanted && textOf(wanted.first);
    const after = wanted && first! + textOf(wanted.rest ?? []);
    return change(name, valueIn(base, name), after, wanted?.rest && first!);
  });
  return { difference, aliases: Object.fromEntries(Array.from(aliases, ([name, words]) => [name, words.map(textOf)])) };
}

/** A short name for an environment, with no character that any shell's prompt would act on. */
export function promptMark(requests: readonly string[]): string {
  const text = requests.map((request) => request.replace(/\s/g, "")).join(" ") || "wiz";
  const characters = Array.from(text.replace(/[^\p{L}\p{N} _.,:=<>+*@/[\]-]/gu, "?"));
  const cut = characters.length > MAX_MARK_LENGTH;
  return cut ? `${characters.slice(0, MAX_MARK_LENGTH - 3).join("")}...` : characters.join("");
}
