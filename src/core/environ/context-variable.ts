import { orNothing } from "../../support/errors.ts";

const MAX_BYTES = 64 * 1024 * 1024;

/** Up to here, compressing is not worth the time that it takes to load zlib. */
const MAX_STORED_BYTES = 12 * 1024;
const ADLER_MODULUS = 65_521;

const zlib = (): typeof import("node:zlib") => process.getBuiltinModule("node:zlib");

/** A zlib stream (RFC 1950) of one block that is not compressed. */
function stored(bytes: Buffer): Buffer {
  let sum = 1;
  let sumOfSums = 0;
  for (let i = 0; i < bytes.length; i++) {
    sum = (sum + bytes[i]!) % ADLER_MODULUS;
    sumOfSums = (sumOfSums + sum) % ADLER_MODULUS;
  }
  const { length } = bytes;
  const head = Uint8Array.of(0x78, 0x01, 0x01, length, length >> 8, ~length, ~length >> 8);
  return Buffer.concat([head, bytes, Uint8Array.of(sumOfSums >> 8, sumOfSums, sum >> 8, sum)]);
}

/** Base64 of zlib of JSON: data that fits in a variable and needs no quoting. */
export function pack(data: unknown): string {
  const bytes = Buffer.from(JSON.stringify(data));
  return (bytes.length <= MAX_STORED_BYTES ? stored(bytes) : zlib().deflateSync(bytes)).toString("base64");
}

/** Undefined if the text is damaged. */
export function unpack(text: string): unknown {
  const inflated = (): Buffer => zlib().inflateSync(Buffer.from(text, "base64"), { maxOutputLength: MAX_BYTES });
  return orNothing((): unknown => JSON.parse(inflated().toString()));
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
