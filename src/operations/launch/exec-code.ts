// The end of a plan: the sh that gives a program its variables. shell/launch.sh has the functions that it calls.
import { readFileSync } from "node:fs";
import { makersOf } from "../../core/environ/compose.ts";
import type { Variables } from "../../core/environ/start.ts";
import { literal, textOf, type Part, type Value } from "../../core/environ/value.ts";
import { printableLine } from "../../support/text/printable.ts";
import { isPlainName, posixQuote } from "../../support/text/quote.ts";

export const ENV_PROGRAM = "/usr/bin/env";

const isCallers = (part: Part): boolean => part.kind === "caller";

/** A value as one word of sh. What came from the caller is read again when the plan runs. */
export function word(value: Value): string {
  let code = "";
  let text = "";
  for (const part of value) {
    if (part.kind !== "caller") text += part.text;
    else {
      code += `${text && posixQuote(text)}"\${${part.name}}"`;
      text = "";
    }
  }
  return code + (text || !code ? posixQuote(text) : "");
}

/** Whether env has -S. Asking it would cost a process. Where it is a script, that is for a recent GNU coreutils. */
function envSplits(): boolean {
  if (process.platform === "darwin") return true;
  try {
    const program = readFileSync(ENV_PROGRAM);
    return program.includes("split-string") || program.toString("latin1", 0, 2) === "#!";
  } catch {
    return false;
  }
}

/** The sh function that tells whether one of the caller's variables reaches the program as it is. */
function passesCode({ mode, forwarded }: Variables, withheld: readonly string[]): string {
  const inherits = mode === "inherit";
  const patterns = inherits ? ["*"] : forwarded.prefixes.map((prefix) => `${posixQuote(prefix)}*`);
  // One search through all the names is quicker than a pattern for each.
  const whole = posixQuote(`=${[...forwarded.whole].join("=")}=`);
  return [
    "_wiz_passes() { case $1 in",
    ...(withheld.length > 0 ? [`${withheld.map(posixQuote).join("|")}) false ;;`] : []),
    ...(patterns.length > 0 ? [`${patterns.join("|")}) ;;`] : []),
    ...(inherits ? [] : [`*) case ${whole} in *"=$1="*) ;; *) false ;; esac ;;`]),
    "esac; }",
  ].join(" ");
}

/** Whether a variable may pass that sh does not keep. Looking for those costs a process. */
function passesOddNames({ mode, forwarded: { whole, prefixes } }: Variables): boolean {
  const reachesFunctions = (prefix: string): boolean => "BASH_FUNC_".startsWith(prefix.slice(0, 10));
  return mode === "inherit" || prefixes.some(reachesFunctions) || ![...whole, ...prefixes].every(isPlainName);
}

function sizeAdvice(all: ReadonlyMap<string, Value>): string {
  let [name, longest] = ["", -1];
  all.forEach((value, other) => {
    const { length } = textOf(value);
    if (length > longest) [name, longest] = [other, length];
  });
  const advice = 'Give it fewer arguments, or raise "ulimit -s".';
  return printableLine(`${advice} The largest variable that wiz sets is ${name}, from ${makersOf(all.get(name)!)}.`);
}

export interface ExecCode {
  /** Reads the caller's values and changes none, so a kept plan may still give way to Node. */
  readonly gather: readonly string[];
  readonly exec: readonly string[];
}

/** `all` is what wiz sets. Those with a part from the caller, and the `hidden` ones, show in no arguments. */
export function execCode(variables: Variables, all: ReadonlyMap<string, Value>, hidden: readonly string[]): ExecCode {
  const open: string[] = [];
  const carried: string[] = [];
  all.forEach((value, name) => {
    if (hidden.includes(name) || value.some(isCallers)) carried.push(word(literal(`${name}=`, "wiz").concat(value)));
    else open.push(posixQuote(`${name}=${textOf(value)}`));
  });
  const inherits = variables.mode === "inherit";
  const splits = envSplits();
  // An old value that stayed beside the new one would count against the kernel's limit too.
  const withheld = [...[...all.keys()].filter((name) => variables.passes(name)), ...variables.removed];
  const unsettable = withheld.filter((name) => isPlainName(name) && name !== "OPTIND");
  const passesWay = variables.mode === "clean" && !all.has("PWD") && !variables.removed.has("PWD");
  return {
    gather: [
      "_wiz_carry_node_libraries",
      // Without it, a shell in the environment would show the real path.
      ...(passesWay ? ['[ -z "$_wiz_way" ] || _wiz_carry "PWD=$PWD"'] : []),
      ...(carried.length > 0 ? [`_wiz_carry ${carried.join(" \\\n  ")} || _wiz_is_new || return`] : []),
    ],
    exec: [
      // env would take such a program for one more assignment. nice changes nothing, and execs it.
      'case $1 in *=*) set -- /usr/bin/nice -n 0 -- "$@" ;; esac',
      `_wiz_largest=${posixQuote(sizeAdvice(all))}`,
      passesCode(variables, withheld),
      ...(splits && passesOddNames(variables) ? ["_wiz_recover"] : []),
      inherits ? `command unset -v ${unsettable.join(" ")} 2>/dev/null` : "_wiz_clean",
      `${splits ? "_wiz_exec" : "_wiz_exec_plainly"} ${inherits ? "''" : "-i"} ${open.join(" \\\n  ")} "$@"`,
    ],
  };
}
