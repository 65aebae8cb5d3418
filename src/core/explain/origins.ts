import type { Context } from "../environ/compose.ts";
import { contribution } from "../environ/contribution.ts";
import { textOf, type Value } from "../environ/value.ts";
import { indexBy } from "./reason.ts";

/** An entry of a path list, or a stretch of any other value. */
export interface Piece {
  readonly text: string;
  /** Package ids, or words such as "the caller". Empty if wiz did not put it there. */
  readonly from: readonly string[];
}

export interface Origins {
  /** Undefined if it is not set. */
  readonly value: string | undefined;
  readonly pieces: readonly Piece[];
  /** The packages that set the variable, and of whose text nothing is left. */
  readonly overridden: readonly string[];
  /** The package that removed it, if it is still not set. */
  readonly unsetBy?: string | undefined;
}

function entriesOf(value: Value): Piece[] {
  const entries = [{ text: "", from: new Set<string>() }];
  for (const { text, origin } of value) {
    text.split(":").forEach((fragment, i, all) => {
      if (i > 0) entries.push({ text: "", from: new Set() });
      entries.at(-1)!.text += fragment;
      if (fragment !== "" || (i > 0 && i < all.length - 1)) entries.at(-1)!.from.add(origin);
    });
  }
  const blame = value.at(-1)?.origin ?? "wiz";
  return entries.map(({ text, from }) => ({ text, from: from.size > 0 ? [...from] : [blame] }));
}

function stretchesOf(value: Value): Piece[] {
  const stretches: { text: string; from: [string] }[] = [];
  for (const { text, origin } of value) {
    if (stretches.at(-1)?.from[0] === origin) stretches.at(-1)!.text += text;
    else stretches.push({ text, from: [origin] });
  }
  return stretches;
}

/** Who contributed each part of a variable. `actual` is the environment itself, which may have changed since. */
export function originsOf(
  context: Context,
  name: string,
  actual?: Readonly<Record<string, string | undefined>>,
): Origins {
  const composed = context.variables.get(name);
  const isList = name === "PATH" || context.pathLists.has(name);
  const expected = composed && textOf(composed);
  const value = actual ? (Object.hasOwn(actual, name) ? actual[name] : undefined) : expected;
  const setBy = context.setBy.get(name)?.id;
  let pieces =
    expected === ""
      ? [{ text: "", from: [setBy ?? "the caller"] }]
      : (isList ? entriesOf : stretchesOf)(composed ?? []);
  if (value === undefined) pieces = [];
  else if (value !== expected) {
    const known = indexBy(isList ? pieces : [], ({ text }) => text);
    pieces = (isList ? value.split(":") : [value]).map((text) => known.get(text)?.shift() ?? { text, from: [] });
  }
  const credited = new Set(pieces.flatMap(({ from }) => from));
  const setters = context.packages.filter((owner) => contribution(owner).environ.has(name)).map(({ id }) => id);
  // The last one may add no text of its own, and only pass on another variable.
  return {
    value,
    pieces,
    unsetBy: value === undefined ? context.unsetBy.get(name)?.id : undefined,
    overridden: setters.filter((id) => !credited.has(id) && (id !== setBy || value !== expected)),
  };
}
