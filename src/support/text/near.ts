import { distance } from "fastest-levenshtein";

/** The choices that `word` could be a misspelling of, nearest first. */
export function nearest(word: string, choices: Iterable<string>, most = 3): string[] {
  const wanted = word.toLowerCase();
  const tolerance = Math.max(1, Math.floor(wanted.length / 3));
  const letters = (text: string): string => Array.from(text).sort().join("");
  const scored: { choice: string; score: number }[] = [];
  for (const choice of new Set(choices)) {
    const lower = choice.toLowerCase();
    const edits = distance(wanted, lower);
    const swapped = edits === 2 && letters(wanted) === letters(lower);
    if (swapped || edits <= tolerance) scored.push({ choice, score: swapped ? 1 : edits });
    else if (wanted.length >= 3 && lower.startsWith(wanted)) scored.push({ choice, score: tolerance + 1 });
  }
  return scored
    .sort((a, b) => a.score - b.score)
    .slice(0, most)
    .map(({ choice }) => choice);
}

export function didYouMean(suggestions: readonly string[]): string | undefined {
  const quoted = suggestions.map((text) => `"${text}"`);
  return quoted.length > 0 ? `Did you mean ${listed(quoted, "or")}?` : undefined;
}

/** `a, b and c`. */
export function listed(items: readonly string[], conjunction = "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}
