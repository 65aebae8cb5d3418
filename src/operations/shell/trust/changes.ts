import type { CoveredFile } from "./content.ts";

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/);
}

/** The lines that went and came. Lines that only moved count as both, since order matters in these files. */
function changedLines(before: readonly string[], after: readonly string[]): string[] {
  // Only a line that occurs once is a safe place to catch up at.
  const unique = new Map<string, number>();
  for (const [position, line] of before.entries()) unique.set(line, unique.has(line) ? -1 : position);
  const result: string[] = [];
  let added: string[] = [];
  let next = 0;
  const flush = (end: number): void => {
    for (const line of before.slice(next, end)) result.push(`- ${line}`);
    for (const line of added) result.push(`+ ${line}`);
    added = [];
  };
  for (const line of after) {
    const match = before[next] === line ? next : (unique.get(line) ?? -1);
    if (match < next) added.push(line);
    else {
      flush(match);
      next = match + 1;
    }
  }
  flush(before.length);
  return result;
}

/** Each file that differs, followed by its changed lines where both texts are known. */
export function describeChanges(before: readonly CoveredFile[], after: readonly CoveredFile[]): string[] {
  const byPath = (files: readonly CoveredFile[]): Map<string, CoveredFile> =>
    new Map(files.map((file) => [file.path, file]));
  const [old, now] = [byPath(before), byPath(after)];
  return [...new Set([...now.keys(), ...old.keys()])].flatMap((path) => {
    const [was, is] = [old.get(path), now.get(path)];
    if (!is) return [`removed ${path}`];
    if (was?.sha256 === is.sha256) return [];
    const oldText = was ? was.text : "";
    const known = oldText !== undefined && is.text !== undefined;
    const lines = known ? changedLines(linesOf(oldText), linesOf(is.text)) : [];
    return [`${was ? "changed" : "added"} ${path}`, ...lines.map((line) => `  ${line}`)];
  });
}
