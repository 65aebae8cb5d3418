// One plan that completes commands, options and names, whatever has been typed of them. See shell/completing.sh.
// It holds nothing of the line but the options before the command.
import type { TypedLine } from "../../../operations/shell/completion/typed-line.ts";
import type { Completion, Shell } from "../../../operations/shell/dialects/shell.ts";
import { installedPath } from "../../../support/installation.ts";
import { posixQuote } from "../../../support/text/quote.ts";
import { visibleCommands, type Command } from "../../parse/command.ts";
import { COMMANDS } from "../load.ts";
import { COMMAND_NAMES } from "../table.ts";
import type { Completer } from "./complete.ts";

/** tcsh has wiz list those. */
function wantsPaths({ also }: Completion): boolean {
  return also === "files" || also === "folders";
}

/** What may stand between a command and the cursor without changing what is offered. */
function between({ options = {}, words = "", subcommands }: Command): { flags: string[]; repeats: boolean } {
  return {
    flags: Object.entries(options).flatMap(([name, { value }]) => (value ? [] : [`--${name}`])),
    repeats: !subcommands && /^\S+\.\.\.]?$/.test(words),
  };
}

class Writer {
  /** For each list of words, the function that offers it, however many commands share it. */
  readonly functions = new Map<string, { name: string; code: string }>();

  constructor(
    private readonly shell: Shell,
    private readonly completer: Completer,
  ) {}

  /** The code for the word that follows these. */
  async place(before: readonly string[], command?: Command): Promise<string> {
    const flags = this.offer((await this.at(before, "-"))!);
    // After "::", an alias is completed within that namespace.
    const namespaced = command?.words?.includes("ALIAS") ? "*:*) ;; " : "";
    return `case $_wiz_word in -*) ${flags} ;; ${namespaced}*) ${await this.words(before)} ;; esac`;
  }

  private at(before: readonly string[], current: string): Promise<Completion | undefined> {
    return this.completer.ifAtHand({ before, current, isQuoted: false });
  }

  private offer({ also, candidates }: Completion): string {
    const line = { before: [], current: "", isQuoted: false };
    const lines = (some: Completion["candidates"]): string[] =>
      this.shell.reply({ also, candidates: some }, line, "").map((text) => `${text}\n`);
    const heading = lines([]);
    return `_wiz_offer ${posixQuote(heading.join(""))} ${posixQuote(lines(candidates).slice(heading.length).join(""))}`;
  }

  /** A list is split by the first character, since sh is slow to go through a long one. */
  private async words(before: readonly string[]): Promise<string> {
    const all = await this.at(before, "");
    if (!all || wantsPaths(all)) return ":";
    const whole = this.offer(all);
    if (!this.functions.has(whole)) {
      const starts = new Set(all.candidates.flatMap(({ text }) => text.match(/(?<=^|:)[\w.]/g) ?? []));
      const cases = [`'') ${whole} ;;`];
      for (const start of starts) cases.push(`${start}*) ${this.offer((await this.at(before, start))!)} ;;`);
      cases.push(`[!:]*) ${this.offer({ ...all, candidates: [] })} ;;`);
      const name = `_wiz_words_${this.functions.size}`;
      this.functions.set(whole, { name, code: [`${name}() { case $_wiz_word in`, ...cases, "esac; }"].join("\n") });
    }
    return this.functions.get(whole)!.name;
  }
}

/** The options before the command, if a plan could complete this line. Another line must not pay for making one. */
async function optionsOfPlain({ before, current }: TypedLine, found: Completion): Promise<string[] | undefined> {
  if (wantsPaths(found) || !/^([\w.-][\w.:-]*)?$/.test(current)) return undefined;
  if (before.length === 0) return [];
  const at = before.findIndex((word) => COMMAND_NAMES.includes(word));
  if (at < 0 || !before.every((word, i) => (i < at ? /^[\w./:-]+$/ : /^[\w.:=-]+$/).test(word))) return undefined;
  const { flags, repeats } = between(await COMMANDS.load(before[at]!));
  const fits = before.slice(at + 1).every((word) => (word.startsWith("-") ? flags.includes(word) : repeats));
  return fits ? before.slice(0, at) : undefined;
}

/** `found` is what the completer gave for the line. */
export async function keptCompletion(
  shell: Shell,
  completer: Completer,
  line: TypedLine,
  found: Completion,
): Promise<string | undefined> {
  const options = await optionsOfPlain(line, found);
  if (!options) return undefined;
  const writer = new Writer(shell, completer);
  const cases = [`'') ${await writer.place(options)} ;;`];
  for (const [name, command] of Object.entries(await visibleCommands(COMMANDS))) {
    const { flags, repeats } = between(command);
    const test = `_wiz_only ' ${flags.join(" ")} ' ${repeats ? "many" : "none"} || return`;
    cases.push(`${name}) ${test}; ${await writer.place([...options, name], command)} ;;`);
  }
  return [
    `. ${posixQuote(installedPath("shell", "completing.sh"))}`,
    `_wiz_dialect=${shell.name}`,
    `_wiz_read_line ${posixQuote(["wiz", ...options, ""].join(" "))} "$@" || return`,
    ...Array.from(writer.functions.values(), ({ code }) => code),
    ...["case $_wiz_command in", ...cases, "esac", "return"],
  ].join("\n");
}
