import { printableLine } from "../../support/text/printable.ts";
import { styled } from "./print.ts";

const INDENT = "  ";

function entryLines(label: string, value: unknown): string[] {
  if (typeof value !== "object" || value === null) return [`${label} ${printableLine(String(value))}`.trimEnd()];
  const inner = Array.isArray(value) ? value.flatMap(itemLines) : outline(value, false);
  return inner.length > 0 ? [label, ...inner.map((line) => INDENT + line)] : [];
}

function itemLines(item: unknown): string[] {
  if (typeof item !== "object" || item === null) return entryLines("-", item);
  return outline(item, false).map((line, position) => (position === 0 ? "- " : INDENT) + line);
}

/** Data as indented `key: value` lines for a person to read. Empty lists and objects are left out. */
export function outline(data: object, boldKeys = true): string[] {
  return Object.entries(data).flatMap(([key, value]) => {
    const label = `${printableLine(key)}:`;
    return entryLines(boldKeys ? styled("bold", label) : label, value);
  });
}
