// Values as a definition writes them, and back.
import type { PieceData, ValueData } from "../model/definition.ts";
import { literal, template, type Value } from "./value.ts";

export function parseValue(data: ValueData, origin: string): Value {
  if (typeof data === "string") return template(data, origin);
  return "literal" in data ? literal(data.literal, origin) : data.join.flatMap((piece) => parseValue(piece, origin));
}

/** Whether a definition would read a variable in this text. */
export function hasReference(text: string): boolean {
  return /\$\{\w+\}|\$\w/.test(text);
}

/** The simplest data that reads as this value. */
export function spelled(value: Value): ValueData {
  const runs: { text: string; name?: string }[] = [];
  for (const part of value) {
    const last = runs.at(-1);
    if (part.kind === "reference") runs.push({ text: part.text, name: part.name });
    else if (last && last.name === undefined) last.text += part.text;
    else runs.push({ text: part.text });
  }
  const pieces: PieceData[] = [];
  for (const [i, { text, name }] of runs.entries()) {
    // `$A` gets its braces where the text after it would otherwise lengthen its name.
    const written = name !== undefined && /^\w/.test(runs[i + 1]?.text ?? "") ? `\${${name}}` : text;
    const last = pieces.at(-1);
    if (name === undefined && hasReference(text)) pieces.push({ literal: text });
    else if (typeof last === "string") pieces[pieces.length - 1] = last + written;
    else pieces.push(written);
  }
  return pieces.length > 1 ? { join: pieces } : (pieces[0] ?? "");
}
