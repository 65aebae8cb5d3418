import { DataError, isRecord, type DataPath } from "../../../support/data.ts";
import { SyntaxFault } from "./filter.ts";

export type Check<T> = (value: unknown, path: DataPath) => T;

export function fault(path: DataPath, reason: string, hint = "Correct that line."): DataError {
  const label = path.map((step, i) => (typeof step === "number" ? `[${step}]` : i > 0 ? `.${step}` : step)).join("");
  return new DataError(path, `${path.length > 0 ? `"${label}"` : "the file"} ${reason}`, hint);
}

export const text: Check<string> = (value, path) => {
  if (typeof value !== "string") throw fault(path, "must be text", "Put it in double quotes.");
  if (value.includes("\0")) throw fault(path, "holds a NUL character");
  return value;
};

export const truth: Check<boolean> = (value, path) => {
  if (typeof value !== "boolean") throw fault(path, "must be true or false, without quotes");
  return value;
};

/** Text that a parser accepts. */
export function syntax(parse: (text: string) => unknown): Check<string> {
  return (value, path) => {
    const written = text(value, path);
    try {
      parse(written);
    } catch (error) {
      throw error instanceof SyntaxFault ? fault(path, `is malformed: ${error.message}`) : error;
    }
    return written;
  };
}

export function matching(test: (text: string) => boolean, expected: string): Check<string> {
  return (value, path) => {
    const written = text(value, path);
    if (!test(written)) throw fault(path, `must be ${expected}, not "${written}"`);
    return written;
  };
}

export const wholeNumber = matching((number) => /^\d+$/.test(number), "a whole number");

/** A lone text counts as a list of one. Empty items are dropped. */
export function list(item: Check<string> = text): Check<string[]> {
  return (value, path) => {
    if (typeof value === "string") return value === "" ? [] : [item(value, path)];
    if (!Array.isArray(value)) throw fault(path, 'must be a list of texts, as in ["a", "b"]');
    return value.flatMap((entry, i) => (entry === "" ? [] : [item(entry, [...path, i])]));
  };
}

function entriesOf(value: unknown, path: DataPath): [string, unknown][] {
  if (!isRecord(value)) throw fault(path, "must be an object, in { }");
  return Object.entries(value).filter(([, entry]) => entry !== null);
}

export function table<T>(item: Check<T>, key: Check<string> = text): Check<Record<string, T>> {
  return (value, path) =>
    Object.fromEntries(entriesOf(value, path).map(([k, entry]) => [key(k, [...path, k]), item(entry, [...path, k])]));
}

/** What a table of checks admits. */
export type Checked<Checks> = { [K in keyof Checks]?: Checks[K] extends Check<infer T> ? T : never };

/** Every key is optional, and others are passed over. */
export function shape<T extends Record<string, Check<unknown>>>(checks: T): Check<Checked<T>> {
  return (value, path) => {
    const known = entriesOf(value, path).filter(([key]) => Object.hasOwn(checks, key));
    return Object.fromEntries(known.map(([key, entry]) => [key, checks[key]!(entry, [...path, key])])) as Checked<T>;
  };
}

/** Never what every object inherits, such as `constructor`. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}
