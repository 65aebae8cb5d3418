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

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
