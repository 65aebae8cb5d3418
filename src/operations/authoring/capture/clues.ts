// What the text of a script says of a variable, where a run from a clean environment cannot show it.
import { isPlainName } from "../../../support/text/quote.ts";
import { WORD } from "./scripts.ts";

export interface Clues {
  /** How many entries its lines put ahead of the old value, and behind it. */
  readonly ahead: number;
  readonly behind: number;
  /** The side on which a line joins text to the old value with something other than a colon. */
  readonly joins: "ahead" | "behind" | undefined;
  /** What the lines that do not use the old value give it, without quotes. */
  readonly plainValues: readonly string[];
  /** Some line uses its value, for more than a backup. */
  readonly isRead: boolean;
  /** One of its lines asks who the user is. */
  readonly namesUser: boolean;
}

/** Stands for the old value in a word. */
const OLD = "\0";

const USER = /\$\{?(USER|LOGNAME|USERNAME|user)\b|\bwhoami\b|\bid -un\b|env\("?(USER|LOGNAME)\b/;

/** `"${X:+$X:}/a"` gives the old value, a colon and `/a`. */
function withOldMarked(word: string, name: string): string {
  return word
    .replace(/["']/g, "")
    .replace(new RegExp(String.raw`\$\{${name}(?::?[-=](?:\$\{\w+\}|[^}])*)?\}|\$${name}\b`, "g"), OLD)
    .replace(new RegExp(String.raw`\$\{${name}:?\+((?:\$\{\w+\}|[^}])*)\}`, "g"), "$1");
}

function entriesIn(text: string): number {
  return text
    .replace(/\$\{[^}]*\}|\$\([^)]*\)/g, "x")
    .split(":")
    .filter(Boolean).length;
}

/** A copy that no script reads again is there to be put back later, which shows that the value is replaced. */
function isRead(name: string, statements: readonly string[], scripts: string): boolean {
  const reading = (variable: string): RegExp => new RegExp(String.raw`\$\{?${variable}\b`);
  const copy = new RegExp(String.raw`(\w+)="?\$\{?${name}(?::?-)?\}?"?\s*$`);
  const reads = statements.filter((statement) => reading(name).test(statement));
  const uses = reads.filter((statement) => !/^\s*(?:(?:el)?if\s+)?(?:\[|test\s)[^&|]*$/.test(statement));
  const isBackup = (statement: string): boolean => {
    const target = copy.exec(statement)?.[1];
    return target !== undefined && !reading(target).test(scripts);
  };
  return uses.length > 0 ? !uses.every(isBackup) : reads.length > 0;
}

export function cluesAbout(name: string, scripts: string): Clues {
  const clues = { ahead: 0, behind: 0, joins: undefined as Clues["joins"], plainValues: [] as string[] };
  if (!isPlainName(name)) return { ...clues, isRead: false, namesUser: false };
  const mention = new RegExp(String.raw`\b${name}\b`);
  const assignment = new RegExp(
    String.raw`(?:(?<![\w$\x7b-])${name}(\+?)=|\bsetenv[ \t("]+${name}\b[ \t",]*)(${WORD})`,
    "g",
  );
  // A modulefile's own commands, and the helpers that scripts name after them.
  const helper = /(?:^|[\s;&|(`])\w*(append|prepend)(?:\w|-path)*[ \t(]/i;
  const lines = scripts.split("\n").filter((line) => mention.test(line));
  const statements = lines.flatMap((whole) => whole.split(/;\s/)).filter((piece) => mention.test(piece));
  for (const line of statements) {
    const verb = helper.exec(line)?.[1]?.toLowerCase();
    if (verb) clues[verb === "append" ? "behind" : "ahead"]++;
    for (const [, adds, word] of verb ? [] : line.matchAll(assignment)) {
      const [first = "", ...rest] = `${adds ? OLD : ""}${withOldMarked(word!, name)}`.split(OLD);
      const last = rest.at(-1);
      if (last === undefined || first + last === "") clues.plainValues.push(first);
      else if (first.endsWith(":") || last.startsWith(":")) {
        clues.ahead += entriesIn(first);
        clues.behind += entriesIn(last);
      } else if (!/\$\([^)]*$/.test(first)) clues.joins = last === "" ? "ahead" : "behind";
    }
  }
  return { ...clues, isRead: isRead(name, statements, scripts), namesUser: lines.some((line) => USER.test(line)) };
}

/** The variables that scripts remove whenever they are set: on a line outside any block, or after asking just that. */
export function alwaysRemoved(scripts: string): string[] {
  const outright = scripts.matchAll(/^(?:unset|unsetenv)[ \t("]+(?:-v[ \t]+)?([\w \t]+)/gm);
  const afterTest = scripts.matchAll(
    /\bif[ \t[(]+(?:-n[ \t]+"\$\{?|\$\?)(\w+)\b[^\n&|]*\n?(?:.*=.*\n)?[ \t]*unset(?:env)?[ \t]+\1\b/g,
  );
  // A script also unsets the variables that it has made for its own use.
  const isOwn = (name: string): boolean =>
    new RegExp(String.raw`\b${name}\+?=|\b(for|foreach|read|set|setenv)\b.*\b${name}\b`).test(scripts);
  const names = [
    ...Array.from(outright, ([, words]) =>
      words!
        .trim()
        .split(/\s+/)
        .filter((name) => !isOwn(name)),
    ).flat(),
    ...Array.from(afterTest, ([, name]) => name!),
  ];
  return [...new Set(names)].filter((name) => /^[A-Z][A-Z\d_]*$/.test(name));
}
