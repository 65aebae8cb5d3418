import type { Load } from "../../operations/shell/state.ts";
import { printableLine } from "../../support/text/printable.ts";
import { posixQuoteIfNeeded } from "../../support/text/quote.ts";
import { print, styled } from "./print.ts";
import { printTables, titled } from "./table.ts";

export function printChanges(lines: readonly string[]): void {
  if (lines.length === 0) return;
  print(styled("bold", "Since it was last allowed"));
  for (const line of lines.map(printableLine)) {
    print(line.startsWith("  +") ? styled("green", line) : line.startsWith("  -") ? styled("red", line) : line);
  }
  print();
}

export async function printLoad(
  packages: readonly string[],
  { difference, aliases }: Load,
  set: ReadonlySet<string>,
): Promise<void> {
  const variables = difference
    .filter(({ name }) => set.has(name))
    .map(({ name, before, after, list }) => [
      name,
      after === null ? "(unset)" : list && before ? after.replace(before, () => `$${name}`) : after,
    ]);
  const commands = Object.entries(aliases).map(([name, words]) => [name, words.map(posixQuoteIfNeeded).join(" ")]);
  await printTables([
    [titled("Package"), packages.map((id) => [id])],
    [titled("Variable", "Value"), variables],
    [titled("Alias", "Command"), commands],
  ]);
}
