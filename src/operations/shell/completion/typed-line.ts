/** The words of the last command in a line that is still being typed, without their quotes. */
export interface TypedLine {
  /** Between the program's name and the word under the cursor. */
  readonly before: readonly string[];
  readonly current: string;
  /** The word under the cursor has a quote that is not closed. */
  readonly isQuoted: boolean;
}

export function parseTypedLine(line: string): TypedLine {
  let words: string[] = [];
  let word: string | undefined;
  let quote: string | undefined;
  for (let i = 0; i < line.length; i++) {
    const character = line[i]!;
    if (character === quote) quote = undefined;
    else if (character === "\\" && quote !== "'") word = (word ?? "") + (line[++i] ?? "");
    else if (quote) word += character;
    else if (character === "'" || character === '"') [quote, word] = [character, word ?? ""];
    else if (/[\s;|&]/.test(character)) {
      if (word !== undefined) words.push(word);
      if (/[;|&]/.test(character)) words = [];
      word = undefined;
    } else word = (word ?? "") + character;
  }
  const program = words.findIndex((text) => /(^|\/)wiz$/.test(text));
  return { before: words.slice(Math.max(program, 0) + 1), current: word ?? "", isQuoted: quote !== undefined };
}
