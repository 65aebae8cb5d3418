import { deflateSync, inflateSync } from "node:zlib";

const MAX_BYTES = 64 * 1024 * 1024;

/** Base64 of zlib of JSON: data that fits in a variable and needs no quoting. */
export function pack(data: unknown): string {
  return deflateSync(JSON.stringify(data)).toString("base64");
}

/** Undefined if the text is damaged. */
export function unpack(text: string): unknown {
  try {
    return JSON.parse(inflateSync(Buffer.from(text, "base64"), { maxOutputLength: MAX_BYTES }).toString());
  } catch {
    return undefined;
  }
}

/** What WIZ_CONTEXT says of an environment. */
export interface ContextRecord {
  /** Ids, in the order in which they were applied. */
  readonly packages: readonly string[];
  readonly registries: readonly string[];
}

export function encodeContext({ packages, registries }: ContextRecord): string {
  return pack([packages, registries]);
}

export function decodeContext(text: string): ContextRecord | undefined {
  const data = unpack(text);
  const isTexts = (list: unknown): list is string[] => Array.isArray(list) && list.every((s) => typeof s === "string");
  const [packages, registries] = Array.isArray(data) ? (data as unknown[]) : [];
  return isTexts(packages) && isTexts(registries) ? { packages, registries } : undefined;
}
