/** The keys and indexes that lead to a value in a document. */
export type DataPath = readonly (string | number)[];

/** A value that is not what its place allows. Whoever read the file turns the path into a line. */
export class DataError extends Error {
  constructor(
    readonly path: DataPath,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** A boolean or a date as the text that wiz 3.7 makes of it, which is Python's. Anything else stays as it is. */
export function asPythonWrites(value: unknown): unknown {
  if (typeof value === "boolean") return value ? "True" : "False";
  if (!(value instanceof Date)) return value;
  const text = value.toISOString().replace("T", " ").replace("Z", "+00:00");
  return text.replace(/\.\d{3}/, (fraction) => (fraction === ".000" ? "" : `${fraction}000`));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}
