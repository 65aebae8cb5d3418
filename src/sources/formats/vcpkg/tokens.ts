import type { Field } from "../field.ts";

const MAX_NESTING = 64;

/** The words and signs of a platform or licence expression, read from left to right. */
export class Tokens {
  private readonly tokens: string[];
  private position = 0;
  private depth = 0;

  constructor(
    private readonly field: Field,
    word: RegExp,
    private readonly hint: string,
  ) {
    this.tokens = field.text().match(new RegExp(`${word.source}|[^ \\t\\r\\n]`, "g")) ?? [];
  }

  /** Moves on if the next token is one of these. */
  take(...choices: string[]): string | undefined {
    return choices.includes(this.tokens[this.position] ?? "") ? this.tokens[this.position++] : undefined;
  }

  expect(shape: RegExp, what: string): string {
    if (!shape.test(this.tokens[this.position] ?? "")) throw this.unexpected(what);
    return this.tokens[this.position++]!;
  }

  /** Reads up to the `)` that closes the `(` just taken. */
  group<T>(read: () => T): T {
    if (++this.depth > MAX_NESTING) throw this.fault(`is nested more than ${MAX_NESTING} deep`);
    const inner = read();
    this.expect(/^\)$/, '")"');
    this.depth--;
    return inner;
  }

  end(): void {
    if (this.position < this.tokens.length) throw this.unexpected("an operator");
  }

  fault(reason: string): Error {
    return this.field.fault(`${this.field.label} ${reason}`, this.hint);
  }

  private unexpected(what: string): Error {
    const next = this.tokens[this.position];
    return this.fault(`${next === undefined ? "ends" : `has "${next}"`} where ${what} should be`);
  }
}
