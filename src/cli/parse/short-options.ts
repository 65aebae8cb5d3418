import { valueCount, type Options } from "./command.ts";

/** The long name of the option that a word spells whole. */
export function optionNamed(word: string, options: Options): string | undefined {
  return Object.keys(options).find((name) => word === `--${name}` || word === `-${options[name]!.short ?? "\0"}`);
}

/** `-at` is `-a -t`, and `-rDIR` is `-r DIR`. Any other word stays as it is, and so do `-rd=2` and `-view`. */
function unjoined(word: string, options: Options): string[] {
  const start = word.replace(/=.*/s, "");
  if (!/^-[^-]./s.test(word) || optionNamed(start, options) || optionNamed(`-${start}`, options)) return [word];
  const words: string[] = [];
  for (let at = 1; at < word.length; at++) {
    const [short, rest] = [`-${word[at]}`, word.slice(at + 1)];
    const name = optionNamed(short, options);
    if (name === undefined) return [word];
    if (options[name]!.value && rest)
      return [...words, ...(rest.startsWith("-") ? [`--${name}=${rest}`] : [short, rest])];
    words.push(short);
  }
  return words;
}

/** How many of the words after this one are an option's values. */
export function valuesAfter(word: string, options: Options): number {
  const name = optionNamed(unjoined(word, options).at(-1)!, options);
  return name === undefined ? 0 : valueCount(options[name]!);
}

/** The same line with each short option as a word of its own. */
export function withoutJoined(args: readonly string[], options: Options): string[] {
  const words: string[] = [];
  for (let i = 0; i < args.length; i++) {
    const count = valuesAfter(args[i]!, options);
    words.push(...unjoined(args[i]!, options), ...args.slice(i + 1, i + 1 + count));
    i += count;
  }
  return words;
}
