const PIECE = /([ \t\r\n]+)|'([^']*)'|"((?:[^"\\]|\\[^])*)"|\\([^])|([^ \t\r\n'"\\]+|\\$)/y;

/** Splits text into words as a POSIX shell does, and interprets nothing else. Undefined if a quote is not closed. */
export function splitWords(text: string): string[] | undefined {
  const words: string[] = [];
  let word: string | undefined;
  for (PIECE.lastIndex = 0; PIECE.lastIndex < text.length;) {
    const match = PIECE.exec(text);
    if (!match) return undefined;
    const [, space, single, double, escaped, plain] = match;
    if (space) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else if (escaped !== "\n") {
      word = (word ?? "") + (single ?? double?.replace(/\\([$`"\\])|\\\n/g, "$1") ?? escaped ?? plain!);
    }
  }
  return word === undefined ? words : [...words, word];
}
