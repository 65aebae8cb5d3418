import type { Context } from "../../core/environ/compose.ts";
import { isReordered, type Change, type Difference } from "../../operations/locking/compare.ts";
import { printableLine } from "../../support/text/printable.ts";
import { STDOUT, styled } from "./print.ts";

const MARK_STYLES = { "+": "green", "-": "red", "~": "yellow" } as const;

type Line = readonly [mark: keyof typeof MARK_STYLES, text: string, depth?: number];

function packageLines({ packages, reordered }: Difference): Line[] {
  const lines = packages.map(({ from, to }): Line => {
    if (from === null || to === null) return from === null ? ["+", to!] : ["-", from];
    return ["~", from === to ? `${to} (its definition differs)` : `${from} -> ${to}`];
  });
  return reordered ? [...lines, ["~", "the order in which they are applied"]] : lines;
}

function valueLines({ name, from, to }: Change): Line[] {
  if (from === null || to === null) return [[from === null ? "+" : "-", `${name}=${from ?? to}`]];
  return [
    ["~", name],
    ["-", from, 1],
    ["+", to, 1],
  ];
}

/** Only the entries that come and go, unless that would hide a new order. */
function listLines(change: Change): Line[] {
  if (change.from === null || change.to === null) return valueLines(change);
  const [from, to] = [change.from.split(":"), change.to.split(":")];
  const only = (mark: "+" | "-", here: string[], there: Set<string>): Line[] =>
    here.filter((entry) => !there.has(entry)).map((entry) => [mark, entry || '""', 1]);
  const entries = [...only("-", from, new Set(to)), ...only("+", to, new Set(from))];
  return entries.length === 0 || isReordered(from, to) ? valueLines(change) : [["~", change.name], ...entries];
}

function section(title: string, lines: readonly Line[], descriptor: number): string[] {
  const body = lines.map(([mark, text, depth = 0]) => {
    return "    ".repeat(depth) + styled(MARK_STYLES[mark], `  ${mark} ${printableLine(text)}`, descriptor);
  });
  return body.length > 0 ? [`${[styled("bold", title, descriptor), ...body].join("\n")}\n`] : [];
}

export function packagesText(difference: Difference, descriptor: number): string {
  return section("Packages", packageLines(difference), descriptor).join("");
}

/** For standard output. Empty if nothing differs. */
export function differenceText(difference: Difference, sides: readonly Context[], premises: Change[] = []): string {
  const isList = (name: string): boolean => name === "PATH" || sides.some(({ pathLists }) => pathLists.has(name));
  const variables = difference.variables.flatMap((change) => (isList(change.name) ? listLines : valueLines)(change));
  const unset = (difference.unset ?? []).map(({ name, from }): Line => [from === null ? "+" : "-", `unset ${name}`]);
  return [
    ...section("Lock", premises.flatMap(valueLines), STDOUT),
    ...section("Packages", packageLines(difference), STDOUT),
    ...section("Variables", [...variables, ...unset], STDOUT),
    ...section("Aliases", difference.aliases.flatMap(valueLines), STDOUT),
  ].join("\n");
}
