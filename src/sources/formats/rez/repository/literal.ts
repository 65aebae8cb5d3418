// Reads the Python that rez-build writes, and runs none of it: assignments of literals, and functions, which are skipped.

export interface LiteralFile {
  readonly values: Map<string, unknown>;
  /** For each function, its decorators. */
  readonly functions: Map<string, string[]>;
}

/** The text needs a real Python, if only to say what is wrong with it. */
class NotLiteral extends Error {}
const NOT_LITERAL = new NotLiteral();

const MAX_DEPTH = 50;

const BLANK_LINES = /(?:[ \t]*(?:#.*)?\n)*/y;
const ASSIGNMENT = /([A-Za-z_]\w*)[ \t]*=/y;
const DECORATOR = /@(include|late)\((?:[ ,]|'[\w.]*'|"[\w.]*")*\)[ \t]*\n/y;
const DEFINITION = /def[ \t]+([A-Za-z_]\w*)[ \t]*\([ \t]*\)[ \t]*:/y;
/** Only building and releasing read what such a block sets. */
const CONFIG_SCOPE = /with scope\(['"]config['"]\) as \w+:/y;
const SPACE = /(?:[ \t]|\\\n)*/y;
const SPACE_IN_BRACKETS = /(?:[ \t\n]|\\\n|#.*)*/y;
const STRING_START = /[uUrR]?('''|"""|'|")/y;
const SCALAR = /(?:True|False|None|-?(?:0|[1-9]\d*)(?:\.\d+)?)(?![\w.])/y;
const SIGNIFICANT = /["'#()[\]{}\\\n]/g;
const NEXT_IS_INDENTED = /(?:[ \t]*(?:#.*)?\n)*[ \t]+\S/y;

const CONSTANTS: Record<string, unknown> = { True: true, False: false, None: null };
const ESCAPES: Record<string, string> = { "\n": "", "\\": "\\", "'": "'", '"': '"', n: "\n", r: "\r", t: "\t" };

function unescaped(_: string, escape: string): string {
  if (escape.length > 1) return String.fromCharCode(parseInt(escape.slice(1), 16));
  if (/[0-7abfvxuUN]/.test(escape)) throw NOT_LITERAL;
  return ESCAPES[escape] ?? `\\${escape}`;
}

class Reader {
  private at = 0;

  constructor(private readonly text: string) {}

  file(): LiteralFile {
    const file: LiteralFile = { values: new Map(), functions: new Map() };
    for (this.skip(BLANK_LINES); this.at < this.text.length; this.skip(BLANK_LINES)) {
      const name = this.take(ASSIGNMENT)?.[1];
      if (name !== undefined) {
        file.values.set(name, this.value(0));
        file.functions.delete(name);
      } else if (this.take(CONFIG_SCOPE)) this.skipBlock();
      else if (this.strings(0) === undefined) this.definition(file);
      this.skip(SPACE);
      if (this.text[this.at] !== "\n" && this.text[this.at] !== "#") throw NOT_LITERAL;
    }
    return file;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private skip(pattern: RegExp): void {
    pattern.lastIndex = this.at;
    if (pattern.test(this.text)) this.at = pattern.lastIndex;
  }

  private skipSpace(depth: number): void {
    this.skip(depth > 0 ? SPACE_IN_BRACKETS : SPACE);
  }

  private definition({ values, functions }: LiteralFile): void {
    const decorators: string[] = [];
    for (let match; (match = this.take(DECORATOR));) decorators.push(match[1]!);
    const name = this.take(DEFINITION)?.[1];
    if (name === undefined) throw NOT_LITERAL;
    this.skipBlock();
    functions.set(name, decorators);
    values.delete(name);
  }

  /** Stops at the end of the block's last line. */
  private skipBlock(): void {
    for (let depth = 0; ;) {
      const mark = this.take(SIGNIFICANT)?.[0];
      if (mark === undefined || depth < 0) throw NOT_LITERAL;
      if (mark === "\n") {
        NEXT_IS_INDENTED.lastIndex = this.at;
        if (depth === 0 && !NEXT_IS_INDENTED.test(this.text)) break;
      } else if (mark === "#") this.at = this.text.indexOf("\n", this.at);
      else if (mark === "\\") this.at++;
      else if (mark === '"' || mark === "'") {
        this.at--;
        this.quoted(this.take(STRING_START)![1]!);
      } else depth += "([{".includes(mark) ? 1 : -1;
    }
    this.at--;
  }

  /** The text up to a closing quote, as written. */
  private quoted(quote: string): string {
    const { text, at: start } = this;
    for (let at = start; at < text.length; at++) {
      const character = text[at];
      if (character === "\\") at++;
      else if (character === "\n" && quote.length === 1) break;
      else if (character === quote[0] && text.startsWith(quote, at)) {
        this.at = at + quote.length;
        return text.slice(start, at);
      }
    }
    throw NOT_LITERAL;
  }

  /** Strings side by side are one. */
  private strings(depth: number): string | undefined {
    let whole: string | undefined;
    for (let start; (start = this.take(STRING_START)); this.skipSpace(depth)) {
      const written = this.quoted(start[1]!);
      const isPlain = !written.includes("\\") || /^r/i.test(start[0]);
      whole =
        (whole ?? "") + (isPlain ? written : written.replace(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|[^])/g, unescaped));
    }
    return whole;
  }

  private isNext(mark: string, depth: number): boolean {
    this.skipSpace(depth);
    return this.text[this.at] === mark && ++this.at > 0;
  }

  /** Returns whether a comma was among the items. */
  private items(close: string, depth: number, item: () => void): boolean {
    let hasComma = false;
    while (!this.isNext(close, depth)) {
      item();
      if (this.isNext(close, depth)) break;
      if (!(hasComma = this.isNext(",", depth))) throw NOT_LITERAL;
    }
    return hasComma;
  }

  private value(depth: number): unknown {
    if (depth > MAX_DEPTH) throw NOT_LITERAL;
    this.skipSpace(depth);
    const open = this.text[this.at];
    const inner = depth + 1;
    if (open === "[" || open === "(") {
      const list: unknown[] = [];
      this.at++;
      const hasComma = this.items(open === "[" ? "]" : ")", inner, () => list.push(this.value(inner)));
      return open === "(" && list.length === 1 && !hasComma ? list[0] : list;
    }
    if (open === "{") {
      const entries: [string, unknown][] = [];
      this.at++;
      this.items("}", inner, () => {
        const key = this.value(inner);
        if (typeof key !== "string" || !this.isNext(":", inner)) throw NOT_LITERAL;
        entries.push([key, this.value(inner)]);
      });
      return Object.fromEntries(entries);
    }
    const text = this.strings(depth);
    if (text !== undefined) return text;
    const scalar = this.take(SCALAR)?.[0];
    if (scalar === undefined) throw NOT_LITERAL;
    return scalar in CONSTANTS ? CONSTANTS[scalar] : Number(scalar);
  }
}

/** Undefined if the text has anything else in it. */
export function readLiteral(text: string): LiteralFile | undefined {
  try {
    return new Reader(`${text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text}\n`).file();
  } catch (error) {
    if (error instanceof NotLiteral) return undefined;
    throw error;
  }
}
