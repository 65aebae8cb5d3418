import { commandWords, expandWord } from "../../core/environ/command.ts";
import type { Context } from "../../core/environ/compose.ts";
import { literal, type Value } from "../../core/environ/value.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import { listed } from "../../support/text/near.ts";
import { printableLine } from "../../support/text/printable.ts";
import { posixQuote } from "../../support/text/quote.ts";
import { execCode, word } from "./exec-code.ts";
import { checkKernelLimits } from "./limits.ts";

const MAX_HINTED_ALIASES = 8;

/** A command that is not simply the words after `--`. */
export interface Rewrite {
  readonly program: readonly Value[];
  /** A number stands for that word after `--`, counted from 1. The default is all of those words. */
  readonly args?: readonly (Value | number)[];
}

export interface CommandToRun {
  /** If it is undefined, the first word is the program or an alias. */
  readonly alias: string | undefined;
  readonly words: readonly string[];
  readonly expand: boolean;
}

/** Undefined if the words are the command, as they are. */
export function rewriteFor(
  context: Context,
  { alias, words, expand }: CommandToRun,
  inputs: Inputs,
): Rewrite | undefined {
  const name = alias ?? words[0]!;
  const program = commandWords(context, name);
  if (expand) inputs.unprovable = "the arguments are expanded";
  else if (alias !== undefined) return { program };
  else if (name.includes("$")) inputs.unprovable = "the command has a variable in it";
  else return undefined;
  const args = words.map((text, i) => (expand && text.includes("$") ? expandWord(context, text) : i + 1));
  return { program, args: alias === undefined ? args.slice(1) : args };
}

/** One plan serves every command, so the aliases are looked up in it. What it cannot run, it returns to Node. */
function aliasCode({ aliases }: Context): string[] {
  const action = (words: readonly Value[] | undefined): string =>
    words ? `shift; set -- ${words.map(word).join(" ")} "$@"` : "return";
  const cases = [...aliases].map(([name, { words }]) => `  ${posixQuote(name)}) ${action(words)} ;;`);
  return ["case $1 in", ...cases, "  *'$'*) return ;;", "esac"];
}

/** A caller's variable is composed in one way if it is unset, another if it is empty, and a third otherwise. */
export function presenceCode({ variables: { consulted, caller } }: Context): string[] {
  const state = (text: string | undefined): string => (text === undefined ? "" : text === "" ? "s" : "sv");
  const test = (name: string): string => `[ "\${${name}+s}\${${name}:+v}" = "${state(caller[name])}" ]`;
  return Array.from(consulted, (name) => `${test(name)} || _wiz_is_new || return`);
}

function rewriteCode({ program, args }: Rewrite): string {
  const rest = args?.map((arg) => (typeof arg === "number" ? `"\${${arg}}"` : word(arg))) ?? ['"$@"'];
  return `set -- ${[...program.map(word), ...rest].join(" ")}`;
}

function notFoundHint({ aliases }: Context): string {
  const names = [...aliases.keys()];
  const known = names.length > 0 && names.length <= MAX_HINTED_ALIASES ? `The aliases here are ${listed(names)}. ` : "";
  return printableLine(`${known}Add --view to see this environment's PATH.`);
}

/**
 * The sh code that replaces bin/wiz with a command. It runs with the program's words in "$@". What `extra` sets shows in
 * no program's arguments.
 */
export function launchCode(
  context: Context,
  rewrite?: Rewrite,
  extra: Readonly<Record<string, string | Value>> = {},
): string {
  const { variables } = context;
  const all = new Map(variables.own).set("_WIZ_NODE", literal(process.execPath, "wiz"));
  for (const [name, value] of Object.entries(extra)) {
    all.set(name, typeof value === "string" ? literal(value, "wiz") : value);
  }
  checkKernelLimits(all);
  const { gather, exec } = execCode(variables, all, Object.keys(extra));
  const searchPath = all.get("PATH") ?? variables.get("PATH") ?? literal("/bin:/usr/bin", "wiz");
  return [
    ...presenceCode(context),
    ...(rewrite ? [rewriteCode(rewrite)] : aliasCode(context)),
    ...gather,
    "_wiz_repeat_warnings",
    `_wiz_check "$1" ${word(searchPath)} ${posixQuote(notFoundHint(context))}`,
    ...exec,
  ].join("\n");
}
