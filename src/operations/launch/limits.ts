import { readFileSync } from "node:fs";
import { tooLarge } from "../../core/environ/compose.ts";
import { textOf, type Value } from "../../core/environ/value.ts";

const KIB = 1024;
/** Linux's MAX_ARG_STRLEN, which counts the name, the `=` and a final zero. */
const MAX_VARIABLE = process.platform === "linux" ? 128 * KIB : Infinity;
const POINTER = 8;

/** What arguments and variables may take together: on Linux, a quarter of the stack within fixed bounds. */
function totalLimit(): number {
  if (process.platform !== "linux") return 1024 * KIB;
  let stack = 8192 * KIB;
  try {
    stack = Number(/^Max stack size +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1] ?? Infinity);
  } catch {
    // Without /proc, the usual size is the best guess.
  }
  return Math.max(128 * KIB, Math.min(stack / 4, 6144 * KIB));
}

/** Throws if the kernel would refuse to start a program with these variables. */
export function checkKernelLimits(variables: ReadonlyMap<string, Value>): void {
  let characters = 0;
  variables.forEach((value, name) => (characters += name.length + textOf(value).length + 2 + POINTER));
  // No character takes more than three bytes, and measuring those of a thousand variables takes time.
  if (characters * 3 < 128 * KIB) return;
  const sized = Array.from(variables, ([name, value]) => ({
    name,
    value,
    bytes: Buffer.byteLength(`${name}=${textOf(value)}`) + 1,
  }));
  const total = sized.reduce((sum, { bytes }) => sum + bytes + POINTER, 0);
  if (total < 128 * KIB) return;
  const { name, value, bytes } = sized.reduce((largest, other) => (other.bytes > largest.bytes ? other : largest));
  if (bytes > MAX_VARIABLE)
    throw tooLarge(name, value, `it takes ${bytes} bytes, and the kernel allows ${MAX_VARIABLE}`);
  const limit = totalLimit();
  if (total > limit) {
    throw tooLarge(
      name,
      value,
      `it takes ${bytes} of the environment's ${total} bytes, and the kernel allows ${limit}`,
    );
  }
}
