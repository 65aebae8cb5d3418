// The operations that only a shell can carry out. rez-env has bash read them all, and then so do we.
import { SYSTEM_PATH } from "../../../../core/environ/start.ts";
import { literal, textOf, type Value } from "../../../../core/environ/value.ts";
import { splitWords } from "../../../../core/environ/words.ts";
import type { Package } from "../../../../core/model/package.ts";
import { FileError, WizError } from "../../../../support/errors.ts";
import type { Inputs } from "../../../../support/files/inputs.ts";
import { isProgram } from "../../../../support/files/listing.ts";
import { runBlocking } from "../../../../support/programs/run.ts";
import { isPlainName, posixQuote } from "../../../../support/text/quote.ts";
import { isWrite, startsAtHome, type Operation, type Piece, type Writer } from "./operations.ts";

/** More than a plain reference, or a reference to what only bash sets. */
const SHELL_TEXT =
  /`|\$[([\d@*#?$!-]|\$\{(?![A-Za-z_]\w*\})|\$\{?(?:BASH\w*|E?UID|PPID|RANDOM|SECONDS|(?:OS|HOST|MACH)TYPE)\b/;
const NOT_PLAIN_WORDS = /[$`~*?[\]{}()<>|&;#!\n]|^\s*\w+=/;

/** bash sets these for itself. */
const SHELLS_OWN = /^(_|PWD|OLDPWD|SHLVL|BASH_ENV)$/;

/** High enough that a sourced script is unlikely to take it for its own. */
const RESULTS = 199;

function findBash({ environment }: Inputs, owner: Package): string {
  const folders = `${SYSTEM_PATH}:${environment.PATH ?? ""}`.split(":").filter((folder) => folder.startsWith("/"));
  const bash = folders.map((folder) => `${folder}/bash`).find(isProgram);
  if (bash) return bash;
  const hint = `Install bash. The commands are in ${owner.definition.source.file}.`;
  throw new WizError(`the commands of ${owner.id} need bash, which is not installed`, { code: "no-shell", hint });
}

export function needsShell({ kind, pieces }: Operation): boolean {
  if (kind === "source" || kind === "command") return true;
  return kind !== "alias" && pieces.some(([isLiteral, text]) => !isLiteral && SHELL_TEXT.test(text));
}

/** In rez an alias is a shell function. One that is more than plain words gets a shell each time that it runs. */
export function aliasWords({ name, pieces, owner }: Operation, inputs: Inputs): Value[] {
  const text = pieces[0]![1];
  const plain = NOT_PLAIN_WORDS.test(text) ? undefined : splitWords(text);
  const words = plain?.length ? plain : [findBash(inputs, owner), "-c", `${text} "$@"`, name];
  return words.map((word) => literal(word, owner.id));
}

function shellWord(operation: Operation, home: string, joins: boolean): string {
  const quoted = (text: string): string => `"${text.replace(/[\\"]/g, "\\$&")}"`;
  const spell = ([isLiteral, text]: Piece, at: number): string => {
    if (isLiteral !== false) return isLiteral ? posixQuote(text) : text;
    return startsAtHome(operation, at, joins) ? posixQuote(home) + quoted(text.slice(1)) : quoted(text);
  };
  return operation.pieces.map(spell).join("");
}

function statement(operation: Operation, writer: Writer): string {
  const { kind, name, pieces } = operation;
  const joins = isWrite(operation) && writer.joins(operation);
  const word = shellWord(operation, textOf(writer.before("HOME") ?? literal("~", "wiz")), joins);
  if (kind === "read") return ":";
  if (kind === "command") return word;
  if (kind === "source") return `. ${word}`;
  if (kind === "say") return `printf '%s\\n' ${word}`;
  if (kind === "alias") return /^[\w.+-]+$/.test(name) ? `${name}() { ${pieces[0]![1]} "$@"; }` : ":";
  if (kind === "unset") return `unset ${name}`;
  const parts = joins ? [`"\${${name}}"`, posixQuote(writer.separator(name)), word] : [word];
  return `export ${name}=${(kind === "prepend" ? parts.reverse() : parts).join("")}`;
}

/** Runs the operations in bash, and takes over the variables that it leaves. What they print goes to standard error. */
export function applyInShell(
  operations: readonly Operation[],
  writer: Writer,
  visible: Record<string, string>,
  inputs: Inputs,
): void {
  const { owner } = operations.find(needsShell)!;
  inputs.unprovable = `the commands of ${owner.id} need a shell`;
  // Each line is evaluated by itself, so that a fault in one loses no other. Its number tells how far the shell came.
  // A program that it leaves running must not hold the results open.
  const lines = operations.map(
    (operation, at) =>
      `builtin echo ${at} >&${RESULTS}; eval ${posixQuote(statement(operation, writer))} ${RESULTS}>&-`,
  );
  const script = [`exec ${RESULTS}>&3 3>&-`, ...lines, `builtin echo end >&${RESULTS}`, `/usr/bin/env -0 >&${RESULTS}`];
  const { output, status, signal } = runBlocking(
    findBash(inputs, owner),
    ["--norc", "-c", `IFS= read -rd '' _wiz_code; eval "$_wiz_code"`, "bash"],
    {
      input: script.join("\n"),
      stdio: ["pipe", 2, 2, "pipe"],
      env: visible,
      cwd: inputs.folder,
    },
  );
  const [, reached = "", listing] = /^([\d\n]*)(?:end\n([^]+))?/.exec(output?.[3]?.toString() ?? "")!;
  if (listing === undefined) {
    const last = operations[Number(reached.trim().split("\n").at(-1))]!.owner;
    const reason = `the shell code of ${last.id} ended the shell with ${signal ?? `status ${status}`}`;
    throw new FileError(last.definition.source.file, undefined, reason, "Correct it, or request another version.");
  }

  const writers = new Map(
    operations.flatMap(({ kind, name, owner: one }) => (kind === "read" ? [] : [[name, one] as const])),
  );
  const left = new Map(
    listing
      .split("\0")
      .filter(Boolean)
      .map((pair) => pair.split(/=(.*)/s, 2) as [string, string]),
  );
  for (const [name, text] of left) {
    if (SHELLS_OWN.test(name) || !isPlainName(name) || (text === visible[name] && !writers.has(name))) continue;
    const by = writers.get(name) ?? owner;
    writer.set(name, literal(text, by.id), by);
    writer.written.add(name);
  }
  for (const name of Object.keys(visible))
    if (!left.has(name) && isPlainName(name) && !SHELLS_OWN.test(name)) writer.unset(name, writers.get(name) ?? owner);
}
