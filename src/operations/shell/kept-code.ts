// The sh of a plan that answers a shell as Node just did, for any shell in a like state. See shell/loading.sh.
import type { Variables } from "../../core/environ/start.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import { installedPath } from "../../support/installation.ts";
import { isPlainName, posixQuote } from "../../support/text/quote.ts";
import { word } from "../launch/exec-code.ts";
import { presenceCode } from "../launch/launch-code.ts";
import type { Dialect } from "./dialects/shell.ts";
import { askAgainStatement, mayBeHidden, showStatement } from "./hidden.ts";
import { ownMark } from "./loaded.ts";
import type { Prepared } from "./loading.ts";
import { SEPARATORS, isPlain, loadTemplate, type Load } from "./state.ts";

export interface Answer {
  /** For this shell, now. */
  readonly statements: readonly string[];
  /** The lines of sh that write the same the next time. Undefined if only Node can. */
  readonly steps?: readonly string[] | undefined;
  /** The caller's variables that it builds on, apart from those that are loaded. */
  readonly names?: readonly string[];
}

export type Slot = "request" | "project";

export function put(statements: readonly string[]): string {
  return statements.map((statement) => `_wiz_put ${posixQuote(statement)}`).join("; ") || ":";
}

export function namesIn({ context, variables }: Prepared): string[] {
  return [...variables.keys(), ...context.variables.consulted];
}

/** Fails if one of the caller's values that a state is about to hold has a separator in it. */
export function separatorTest({ consulted }: Variables): string {
  const values = Array.from(consulted, (name) => `\${${name}-}`).join("");
  return `case "${values}" in *[${posixQuote(Object.values(SEPARATORS).join(""))}]*) false ;; esac`;
}

/** What the proof has checked must also hold once these loads are gone. */
export function spareSteps(slots: readonly Slot[], { variables }: Inputs): string[] {
  const names = [...variables.keys()].filter(isPlainName).join(" ");
  return slots.map((slot) => `_wiz_spares "$_wiz_${slot}" ${names}`);
}

export function dropSteps(slots: readonly Slot[], coming: Iterable<string> = []): string[] {
  return [
    `_wiz_coming=' ${[...coming].join(" ")} '`,
    ...slots.map((slot) => `_wiz_drop "$_wiz_${slot}"; _wiz_${slot}=''`),
  ];
}

/** Undefined if sh could not read the state with this load. */
export function loadSteps(
  dropped: readonly Slot[],
  prepared: Prepared,
  load: Load,
  more: readonly string[] = [],
): string[] | undefined {
  if (!isPlain([load])) return undefined;
  return [
    ...dropSteps(dropped, prepared.variables.keys()),
    ...presenceCode(prepared.context),
    `${separatorTest(prepared.context.variables)} || exit`,
    `_wiz_add ${word(loadTemplate(prepared, load.folder))}`,
    `_wiz_${load.folder ? "project" : "request"}=$_wiz_added`,
    put(more),
    "_wiz_record",
    "_wiz_warns=1",
  ];
}

/** `words` are the command line, for the shell to repeat. */
export function keptCode(dialect: Dialect, { steps = [], names = [] }: Answer, words: readonly string[]): string {
  const [guard = "", guarded = "", unguard = ""] = dialect.guard ?? [];
  const settings = {
    ...SEPARATORS,
    dialect: dialect.name,
    own: ownMark(dialect),
    unalias: dialect.unalias,
    define: dialect.define,
    guard,
    guarded,
    unguard,
    newlines: dialect.newlines ?? "",
    again: askAgainStatement(dialect, words),
    warns: "",
  };
  return [
    "(",
    Object.entries(settings)
      .map(([name, text]) => `_wiz_${name}=${posixQuote(text)}`)
      .join(" "),
    `_wiz_show() { _wiz_put ${showStatement(dialect, "\0").split("\0").map(posixQuote).join('"$1"')}; }`,
    `. ${posixQuote(installedPath("shell", "loading.sh"))}`,
    ["_wiz_reveal", ...new Set(names.filter(mayBeHidden))].join(" "),
    ...steps,
    "_wiz_print",
    ") && exit",
    "return",
  ].join("\n");
}
