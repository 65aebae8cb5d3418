/** A set of small integers. A negative value is the complement of a finite set. */
export type Bits = bigint;

const singles: Bits[] = [];

export function bit(index: number): Bits {
  return index < 1024 ? (singles[index] ??= 1n << BigInt(index)) : 1n << BigInt(index);
}

/** The members from `start` up to, and not including, `end`. */
export function span(start: number, end: number): Bits {
  return end > start ? bit(end) - bit(start) : 0n;
}

/** The smallest member of a set that is not empty. */
export function lowest(bits: Bits): number {
  const single = bits & -bits;
  // A number holds a power of two exactly up to 2 ** 1023.
  const exponent = Math.round(Math.log2(Number(single)));
  return exponent < Infinity ? exponent : single.toString(2).length - 1;
}

/** The members of a finite set, ascending. */
export function members(bits: Bits): number[] {
  const digits = bits.toString(2);
  const found: number[] = [];
  for (let i = 0; i < digits.length; i++) if (digits[digits.length - 1 - i] === "1") found.push(i);
  return found;
}

/** The stored form of a set, given its members in ascending order. */
export function encodeBits(ascending: readonly number[]): string {
  const shift = ascending[0] ?? 0;
  const digits = new Array<number>((((ascending.at(-1) ?? 0) - shift) >> 2) + 1).fill(0);
  for (const member of ascending) digits[(member - shift) >> 2]! |= 1 << ((member - shift) & 3);
  return `${digits.reduceRight((text, digit) => text + digit.toString(16), "")}@${shift}`;
}

const decoded = new Map<string, Bits>();

/** Most sets are a short run near the start, so the same few texts come again and again. */
export function decodeBits(text: string): Bits {
  let bits = decoded.get(text);
  if (bits === undefined) {
    const at = text.indexOf("@");
    bits = BigInt(`0x${text.slice(0, at)}`) << BigInt(text.slice(at + 1));
    if (text.length < 8) decoded.set(text, bits);
  }
  return bits;
}
