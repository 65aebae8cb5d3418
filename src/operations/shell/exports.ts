import { commandWords } from "../../core/environ/command.ts";
import type { Context } from "../../core/environ/compose.ts";
import { textOf } from "../../core/environ/value.ts";
import type { Package } from "../../core/model/package.ts";
import { WizError, reasonOf } from "../../support/errors.ts";
import { aliasFault, isReservedCommand, variableFault } from "./dialects/names.ts";
import type { AliasWords, Dialect } from "./dialects/shell.ts";

const MAX_MARK_LENGTH = 32;

/** What a context gives to a shell. */
export interface Exports {
  readonly variables: Record<string, string>;
  readonly aliases: AliasWords;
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
  const variables: [string, string][] = [];
  for (const [name, value] of context.variables.own) {
    const fault = variableFault(name, dialect);
    if (fault) objections.refuse(badName("variable", name, context.setBy.get(name), fault));
    else variables.push([name, textOf(value)]);
  }
  const aliases: [string, string[]][] = [];
  for (const [name, { package: owner }] of context.aliases) {
    const fault = aliasFault(name);
    if (fault) objections.refuse(badName("alias", name, owner, fault));
    else if (dialect && isReservedCommand(name)) {
      objections.warn(`the alias "${name}" of ${owner.id} is left out, as shells need that name. Use: wiz run ${name}`);
    } else {
      try {
        aliases.push([name, commandWords(context, name).map(textOf)]);
      } catch (error) {
        objections.warn(`${reasonOf(error)}, so it is left out`);
      }
    }
  }
  return { variables: Object.fromEntries(variables), aliases: Object.fromEntries(aliases) };
}

/** A short name for an environment, with no character that any shell's prompt would act on. */
export function promptMark(requests: readonly string[]): string {
  const text = requests.map((request) => request.replace(/\s/g, "")).join(" ") || "wiz";
  const characters = Array.from(text.replace(/[^\p{L}\p{N} _.,:=<>+*@/[\]-]/gu, "?"));
  const cut = characters.length > MAX_MARK_LENGTH;
  return cut ? `${characters.slice(0, MAX_MARK_LENGTH - 3).join("")}...` : characters.join("");
}
