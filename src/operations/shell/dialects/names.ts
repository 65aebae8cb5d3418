import { isPlainName } from "../../../support/text/quote.ts";
import type { Dialect } from "./shell.ts";

/** Keywords, the built-in commands that wiz's own code needs, and the aliases that tcsh runs by itself. */
const RESERVED_COMMANDS = new Set(
  [
    "_ alias and argparse begin break breaksw builtin case cd command continue coproc declare default do done elif else",
    "end endif endsw esac eval exec exit export fi for foreach function functions if in local not or read repeat return",
    "select set setenv shift source status string switch test then time true typeset unalias unset unsetenv until while",
    "commandline compgen complete compopt contains count echo emulate false path printf",
    "wiz beepcmd chpwd cwdcmd fish_prompt helpcommand jobcmd periodic postcmd precmd preexec shell",
  ].flatMap((line) => line.split(" ")),
);

/** Why a shell cannot take a variable, if so. */
export function variableFault(name: string, dialect?: Dialect): string | undefined {
  if (!isPlainName(name)) return "a plain name has only letters, digits and _, and does not start with a digit";
  if (dialect && name.startsWith("_wiz_")) return "wiz's shell code uses such names";
  return dialect?.ownVariables.has(name) ? "the shell keeps that name for itself" : undefined;
}

/** Why no shell can take an alias, if so. */
export function aliasFault(name: string): string | undefined {
  return /^\w[\w.+-]*$/.test(name) ? undefined : "a plain name has only letters, digits and _ . + -";
}

/** A plain name that still cannot be an alias, because a shell would break. */
export function isReservedCommand(name: string): boolean {
  return RESERVED_COMMANDS.has(name) || name.startsWith("_wiz_");
}
