import { splitWords } from "../../core/environ/words.ts";
import { usageError } from "../../support/errors.ts";

const CONTINUES = /^([<>=,()[]|[!~]=)/;
const UNFINISHED = /[<>=(]$|\[[^\]]*$/;

/** Splits `maya >=2023, <2025 xmlf[2024]` where a name starts. Quotes and commas between requests are accepted. */
export function splitRequests(text: string): string[] {
  const words = splitWords(text);
  if (!words) throw usageError(`a quote is not closed in: ${text}`, 'Write a list as in "maya==2024.* xmlf".');
  const requests: string[] = [];
  for (const word of words) {
    const last = requests.at(-1);
    const joins = last !== undefined && (CONTINUES.test(word) || UNFINISHED.test(last));
    requests.push(joins ? `${requests.pop()} ${word}` : word);
  }
  return requests.map((request) => request.replace(/\s*,$/, ""));
}
