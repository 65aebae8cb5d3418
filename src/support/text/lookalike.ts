/** Word processors, chat programs and web pages put these in place of what was typed. */
const LOOKALIKES: readonly (readonly [RegExp, name: string, cure: string])[] = [
  [/[\u201c-\u201f\u2018-\u201b\u00ab\u00bb\uff02]/, "a curly quote", 'Write straight quotes: "'],
  [/[\u00a0\u2000-\u200a\u202f\u3000]/, "a no-break or wide space", "Type a plain space in its place."],
  [/[\u200b-\u200f\u2060\ufeff]/, "an invisible character", "Type the line anew."],
  [/[\u2010-\u2015\u2212]/, "a typographic dash", "Type a plain - in its place."],
  [/[\uff0c\uff1a\uff1d]/, "a full-width sign", "Type a plain one in its place."],
];

/** The next step for a line that cannot be parsed, if it has such a character outside its quoted texts. */
export function lookalikeHint(text: string, line: number): string | undefined {
  const content = text.split(/\r\n|\r|\n/)[line - 1] ?? "";
  const bare = content.replace(/"(\\.|[^"\\])*"|'[^']*'|(#|\/\/).*/g, (quoted) => " ".repeat(quoted.length));
  for (const [pattern, name, cure] of LOOKALIKES) {
    const at = bare.search(pattern);
    if (at < 0) continue;
    const code = bare.charCodeAt(at).toString(16).toUpperCase().padStart(4, "0");
    return `Column ${at + 1} has ${name} (U+${code}). ${cure}`;
  }
  return undefined;
}
