import type { Item } from "./protocol.ts";

/** Offsets of the characters that matched. */
export type Marks = readonly number[];

export interface Match<T extends Item> {
  readonly item: T;
  readonly score: number;
  /** In the label, the aliases as `aliasText` joins them, and the description. */
  readonly marks: readonly [Marks, Marks, Marks];
}

interface Found {
  readonly score: number;
  readonly marks: Marks;
}

/** Any match in a label ranks above any in an alias, and that above any in a description. */
const FIELD_SCORES = [2000, 1000, 0];

const NO_MARKS = [[], [], []] as const;
const foldedTexts = new WeakMap<Item, readonly string[]>();

export function aliasText({ aliases }: Item): string {
  return aliases.join(" ");
}

/** Lower case, with every character at its old offset. */
function fold(text: string): string {
  return text.replaceAll("İ", "i").toLowerCase().replaceAll("ς", "σ");
}

function startsWord(text: string, at: number): boolean {
  return at === 0 || " :_-./[".includes(text[at - 1]!);
}

function findWhole(text: string, term: string): Found | undefined {
  let at = text.indexOf(term);
  if (at < 0) return undefined;
  for (let next = at; next >= 0 && !startsWord(text, at); next = text.indexOf(term, next + 1)) {
    if (startsWord(text, next)) at = next;
  }
  const isAll = term.length === text.length;
  const isWord = at + term.length === text.length || startsWord(text, at + term.length + 1);
  const score = 500 + (startsWord(text, at) ? 100 + (isWord ? 100 : 0) + (at === 0 ? 20 : 0) : 0) + (isAll ? 100 : 0);
  return { score, marks: Array.from({ length: term.length }, (_, i) => at + i) };
}

/** Chinese, Japanese and Thai put no space between words. */
const WORD_CHARACTER = /(?![\p{sc=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}])[\p{L}\p{M}\p{N}]/u;

function findWordStart(text: string, term: string): Found | undefined {
  const isInWord = (at: number): boolean => WORD_CHARACTER.test(text[at] ?? "");
  let best: Found | undefined;
  for (let at = text.indexOf(term); at >= 0; at = text.indexOf(term, at + 1)) {
    if (isInWord(at - 1) && isInWord(at)) continue;
    const score = 600 + (isInWord(at + term.length) ? 0 : 100) + (at === 0 ? 20 : 0);
    if (score > (best?.score ?? 0)) best = { score, marks: Array.from({ length: term.length }, (_, i) => at + i) };
  }
  return best;
}

/** The letters in order: finds where the first such run ends, and from there works back to its latest start. */
function findScattered(text: string, letters: readonly string[]): Found | undefined {
  let at = 0;
  for (const letter of letters) {
    at = text.indexOf(letter, at);
    if (at < 0) return undefined;
    at += letter.length;
  }
  const end = at;
  const marks: number[] = [];
  for (const letter of letters.toReversed()) {
    at = text.lastIndexOf(letter, at - letter.length);
    for (let i = letter.length - 1; i >= 0; i--) marks.unshift(at + i);
  }
  const initials = marks.filter((mark) => startsWord(text, mark)).length;
  return { score: 300 + Math.min(100, 10 * initials) - Math.min(200, 4 * (end - at - marks.length)), marks };
}

function matchItem<T extends Item>(item: T, terms: readonly (readonly [string, string[]])[]): Match<T> | undefined {
  let texts = foldedTexts.get(item);
  if (!texts) foldedTexts.set(item, (texts = [item.label, aliasText(item), item.description].map(fold)));
  const marks: [number[], number[], number[]] = [[], [], []];
  let score = 0;
  for (const [term, letters] of terms) {
    let found: Found | undefined;
    const field = texts.findIndex((text, i) => {
      // Any sentence has any few letters somewhere, so a description counts only from the start of a word.
      found = i < 2 ? (findWhole(text, term) ?? findScattered(text, letters)) : findWordStart(text, term);
      return found;
    });
    if (!found || field < 0) return undefined;
    score += FIELD_SCORES[field]! + found.score;
    marks[field]!.push(...found.marks);
  }
  return { item, score: score - item.label.length / 1000, marks };
}

/** The items that have every word of the filter, in any letter case, best first. Equal ones keep their order. */
export function filterItems<T extends Item>(items: readonly T[], filter: string): Match<T>[] {
  const words = fold(filter).split(" ").filter(Boolean);
  if (words.length === 0) return items.map((item) => ({ item, score: 0, marks: NO_MARKS }));
  const terms = words.map((word) => [word, Array.from(word)] as const satisfies [string, string[]]);
  const matches = items.map((item) => matchItem(item, terms)).filter((match) => match !== undefined);
  return matches.sort((a, b) => b.score - a.score);
}
