import type { Context } from "../../core/environ/compose.ts";
import { literal, type Value } from "../../core/environ/value.ts";
import { VERSION } from "../../support/installation.ts";
import { printableLine } from "../../support/text/printable.ts";
import { posixQuote } from "../../support/text/quote.ts";
import { bash } from "../shell/dialects/bash.ts";
import { variableFault } from "../shell/dialects/names.ts";
import type { Dialect } from "../shell/dialects/shell.ts";
import { tcsh, tcshQuote } from "../shell/dialects/tcsh.ts";

export type ScriptFormat = "bash" | "tcsh";

/** What a script that needs no wiz is made of, in one shell. */
interface Syntax {
  readonly dialect: Dialect;
  readonly start: readonly string[];
  /** Variables that would change how the shell reads the rest of the script. */
  readonly unsettling?: RegExp;
  quote(text: string): string;
  /** Keeps the caller's value of a variable, which the script may then change. */
  capture(name: string): string;
  captured(name: string): string;
  export(name: string, word: string): string;
  /** Runs these words, followed by the script's arguments. */
  exec(words: string): string;
  /** The condition, and its end, under which there are arguments and the script is not being sourced. */
  readonly ifRun: readonly [string, string];
}

const BASH: Syntax = {
  dialect: bash,
  start: ["#!/usr/bin/env bash"],
  quote: posixQuote,
  capture: (name) => `_wiz_had_${name}=\${${name}-}`,
  captured: (name) => `"$_wiz_had_${name}"`,
  export: (name, word) => `export ${name}=${word}`,
  exec: (words) => `exec -- ${words}"$@"`,
  ifRun: ['if [ "$#" -gt 0 ] && [ "${BASH_SOURCE[0]-}" = "$0" ]; then', "fi"],
};

const TCSH: Syntax = {
  dialect: tcsh,
  start: ["#!/bin/tcsh -f", "set _wiz_newline = '\\\n'"],
  unsettling: /^(LANG|LC_\w+)$/,
  quote: tcshQuote,
  capture: (name) =>
    [
      `set _wiz_had_${name} = ${name === "HOSTNAME" ? "$HOST:q" : "''"}`,
      `if ($?${name}) eval 'set _wiz_had_${name} = $${name}:q'`,
    ].join("\n"),
  captured: (name) => `\${_wiz_had_${name}:q}''`,
  export: (name, word) => `setenv ${name} ${word}`,
  exec: (words) => `set _wiz_kept = ($argv:q)
if ($#_wiz_kept == $#argv) exec ${words}$argv:q
# That would have dropped the empty arguments.
set _wiz_args = '' _wiz_n = 1
while ($_wiz_n <= $#argv)
  set _wiz_args = "$_wiz_args"' $argv['$_wiz_n']:q""'
  @ _wiz_n++
end
eval ${tcshQuote(`exec ${words}`)}$_wiz_args:q`,
  // In a sourced file, $0 is the script around it.
  ifRun: ["if ($#argv > 0 && { /usr/bin/env PATH=/usr/bin:/bin grep -qs '^# Frozen by wiz' -- $0:q }) then", "endif"],
};

function wordOf(syntax: Syntax, value: Value): string {
  const pieces: string[] = [];
  let text = "";
  for (const part of value) {
    if (part.kind !== "caller") text += part.text;
    else {
      pieces.push(text && syntax.quote(text), syntax.captured(part.name));
      text = "";
    }
  }
  return pieces.join("") + (text || pieces.length === 0 ? syntax.quote(text) : "");
}

/** A script that sets a context's variables over the caller's, and runs a command or, with none, its arguments. */
export function wrapperScript(format: ScriptFormat, context: Context, command: readonly Value[]): string {
  const syntax = format === "bash" ? BASH : TCSH;
  const variables = [...context.variables.own];
  const settable = variables.filter(([name]) => !variableFault(name, syntax.dialect));
  const late = settable.filter(([name]) => syntax.unsettling?.test(name));
  const exports = (list: typeof variables): string[] =>
    list.map(([name, value]) => syntax.export(name, wordOf(syntax, value)));
  // What the shell cannot set before the command, env can.
  const others = [...variables.filter((variable) => !settable.includes(variable)), ...late];
  const assignments = others.map(([name, value]) => [...literal(`${name}=`, "wiz"), ...value]);
  const removed = [...context.unsetBy.keys()];
  const removable = removed.filter((name) => !variableFault(name, syntax.dialect));
  const removedLate = removable.filter((name) => syntax.unsettling?.test(name));
  const removedEarly = removable.filter((name) => !removedLate.includes(name));
  const removals = (names: readonly string[]): string[] => names.map((name) => syntax.dialect.export(name, null));
  const options = removed.filter((name) => !removedEarly.includes(name)).flatMap((name) => ["-u", name]);
  const start = ["/usr/bin/env", ...options, "--"].map((word) => literal(word, "wiz"));
  const env = others.length + options.length > 0 ? [...start, ...assignments] : [];
  const parts = [...variables.map(([, value]) => value), ...command].flat();
  const callerNames = new Set(parts.flatMap((part) => (part.kind === "caller" ? [part.name] : [])));
  const run = syntax.exec([...env, ...command].map((value) => `${wordOf(syntax, value)} `).join(""));
  const [shebang, ...preamble] = syntax.start;
  return [
    shebang,
    `# Frozen by wiz ${VERSION} from these packages:`,
    ...context.packages.map(({ id }) => `#   ${printableLine(id)}`),
    "",
    ...preamble,
    ...Array.from(callerNames, (name) => syntax.capture(name)),
    ...exports(settable.filter((variable) => !late.includes(variable))),
    ...removals(removedEarly),
    "",
    ...(command.length > 0
      ? [run]
      : [syntax.ifRun[0], run, syntax.ifRun[1], ...exports(late), ...removals(removedLate)]),
    "",
  ].join("\n");
}
