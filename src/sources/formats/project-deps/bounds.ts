import type { Field } from "../field.ts";

/** Both ends are inclusive. */
export interface Bounds {
  readonly minimum: readonly number[];
  readonly maximum: readonly number[] | undefined;
}

/** The leading numbers: `2.0b1` gives 2 and 0. */
function numbersOf(version: string): number[] | undefined {
  return /^v?(\d+(?:\.\d+)*)/.exec(version.trim())?.[1]!.split(".").map(Number);
}

/** Looks at as many places as the bound has, so that 3.9.18 is not above 3.9. */
function compareWith(bound: readonly number[], numbers: readonly number[]): number {
  return bound.map((place, i) => (numbers[i] ?? 0) - place).find((difference) => difference !== 0) ?? 0;
}

/** Reads `[min]` or `[min, max]`. */
export function parseBounds(field: Field | undefined): Bounds | undefined {
  if (!field) return undefined;
  const hint = 'Write ["1.2"] for 1.2 or later, and ["1.2", "1.9"] for a range.';
  if (!Array.isArray(field.value) || field.value.length > 2) {
    throw field.fault(`${field.label} must be a list of a minimum and at most one maximum`, hint);
  }
  const [minimum, maximum] = field.list().map((entry) => {
    const numbers = numbersOf(entry.text());
    if (!numbers) throw entry.fault(`"${entry.text()}" is not a version`, hint);
    return numbers;
  });
  if (minimum && maximum && compareWith(maximum, minimum) > 0)
    throw field.fault("the minimum is above the maximum", hint);
  return minimum && { minimum, maximum };
}

export function isWithin({ minimum, maximum }: Bounds, version: string): boolean {
  const numbers = numbersOf(version);
  return (
    numbers !== undefined && compareWith(minimum, numbers) >= 0 && (!maximum || compareWith(maximum, numbers) <= 0)
  );
}

export function describeBounds({ minimum, maximum }: Bounds): string {
  return maximum ? `${minimum.join(".")} to ${maximum.join(".")}` : `>=${minimum.join(".")}`;
}

/** As PEP 440 says it, for pip and for wiz. */
export function toSpecifiers(bounds: Bounds | undefined): string {
  if (!bounds) return "";
  const { minimum, maximum } = bounds;
  return `>=${minimum.join(".")}${maximum ? `,<${maximum.with(-1, maximum.at(-1)! + 1).join(".")}` : ""}`;
}
