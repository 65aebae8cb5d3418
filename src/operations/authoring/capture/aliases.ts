// The aliases and functions that shell code made, as the `command` of a definition. No shell reads an alias of wiz.
import { hasReference } from "../../../core/environ/spelling.ts";
import { splitWords } from "../../../core/environ/words.ts";
import type { PieceData } from "../../../core/model/definition.ts";
import type { Reporter } from "../../../support/reporter.ts";
import { listed } from "../../../support/text/near.ts";
import { byCodePoint } from "../../../support/text/order.ts";
import { aliasFault, isReservedCommand } from "../../shell/dialects/names.ts";
import { homePattern, looksLikeCredential } from "./personal.ts";
import type { Observed } from "./variables.ts";

/** Commands that act on the shell itself, beside those that no alias may be named after. */
const SHELL_ONLY = /^(\.|:|pushd|popd|ulimit|limit|umask|hash|rehash|history|module|ml|\w+=.*)$/s;
/** Reserved names that are also programs. */
const PROGRAMS = /^(echo|printf|test|true|false|wiz)$/;

const QUOTED = /'[^']*'|\\./gs;
const VARIABLE = /\$\{(\w+)\}|\$(\w+)/g;

/** Undefined unless the text is one program with fixed words and exported variables. */
function asCommand(name: string, written: string, { after, person }: Observed): PieceData | undefined {
  const text = written.trim().replace(/(?<=^|\s)~(?=\/)/g, (tilde, at: number, all: string) => {
    return splitWords(all.slice(0, at)) ? "${HOME}" : tilde;
  });
  const pieces = text.match(/'[^']*'|\\.|"(?:[^"\\]|\\.)*"|[^'"\\]+/gs) ?? [];
  const [program] = splitWords(text) ?? [];
  if (!program || aliasFault(name) || isReservedCommand(name) || SHELL_ONLY.test(program)) return undefined;
  if (isReservedCommand(program) && !PROGRAMS.test(program)) return undefined;
  if (program !== name && (after.aliases.has(program) || after.functions.has(program))) return undefined;

  let [expands, hasLiteral] = [false, false];
  for (const piece of pieces) {
    const isBare = !/^['"\\]/.test(piece);
    const active = piece.startsWith('"') ? piece.replace(/\\./gs, "") : piece.replace(QUOTED, "");
    const values = Array.from(active.matchAll(VARIABLE), ([, a, b]) => after.variables.get(a ?? b!));
    // A shell would split such a value into words.
    if (values.some((value) => value === undefined || (isBare && !/^\S+$/.test(value)))) return undefined;
    if ((isBare ? /[$`!|&;<>()*?[{~#\n]/ : /[$`]|![*^:$]/).test(active.replace(VARIABLE, ""))) return undefined;
    expands ||= values.length > 0;
    hasLiteral ||= piece === "\\$" || /\\\$/.test(piece) || (piece.startsWith("'") && hasReference(piece));
  }
  if (hasLiteral) return expands ? undefined : { literal: text };
  const home = homePattern(person);
  return home ? text.replace(home, () => "${HOME}") : text;
}

/** An alias gets its arguments at the end, so saying so changes nothing. */
function aliasCommand(text: string): string | undefined {
  const command = text.replace(/\s+!\*\s*$/, "");
  return /![*^:$]/.test(command) ? undefined : command;
}

/** The command of a function that only passes its arguments on. */
function wrappedCommand(body: string): string | undefined {
  return /^\s*(?:command\s+)?(.*\S)\s+"\$(?:@|\{@\})";?\s*$/.exec(body)?.[1];
}

export function capturedCommands(observed: Observed, reporter: Reporter): Record<string, PieceData> {
  const { before, after } = observed;
  const commands = new Map<string, PieceData>();
  const kinds = [
    ["functions", "shell function", wrappedCommand],
    ["aliases", "alias", aliasCommand],
  ] as const;
  for (const [kind, noun, commandIn] of kinds) {
    const lost: string[] = [];
    for (const [name, written] of after[kind]) {
      if (before[kind].get(name) === written) continue;
      const text = commandIn(written);
      const command = text === undefined ? undefined : asCommand(name, text, observed);
      if (command === undefined) lost.push(name);
      else commands.set(name, command);
      if (command !== undefined && looksLikeCredential("", written)) {
        reporter.warn(`the alias ${name} seems to hold a credential, and whoever can read the definition can read it`);
      }
    }
    if (lost.length === 0) continue;
    const subject =
      lost.length === 1 ? `${noun} ${lost[0]} needs` : `${noun.replace(/s$/, "se")}s ${listed(lost.sort())} need`;
    reporter.warn(`the ${subject} a shell, and cannot be kept`);
  }
  return Object.fromEntries([...commands].sort(([a], [b]) => byCodePoint(a, b)));
}
