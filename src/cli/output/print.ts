import { fstatSync, writeSync } from "node:fs";
import { WizError, reasonOf, systemErrorCode } from "../../support/errors.ts";
import { sleep } from "../../support/files/lock.ts";

export const STDOUT = 1;
export const STDERR = 2;

/** As if ended by SIGPIPE. */
const BROKEN_PIPE_STATUS = 141;

const STYLE_CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

export type Style = keyof typeof STYLE_CODES;

let hasStatusLine = false;

/** Writes without Node's streams, which take time to load and change the flags of a descriptor that others share. */
export function write(descriptor: number, text: string): void {
  clearStatusLine();
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if (systemErrorCode(error) === "EAGAIN") sleep(5);
      else if (descriptor === STDERR) return;
      else if (systemErrorCode(error) === "EPIPE") process.exit(BROKEN_PIPE_STATUS);
      else throw new WizError(`cannot write the output: ${reasonOf(error)}`, { code: "unwritable-file" });
    }
  }
}

/** A line on the terminal's standard error that the next output replaces. */
export function showStatusLine(text: string): void {
  write(STDERR, text.slice(0, (terminalWidth(STDERR) ?? 80) - 1));
  hasStatusLine = true;
}

export function clearStatusLine(): void {
  if (!hasStatusLine) return;
  hasStatusLine = false;
  write(STDERR, "\r\x1b[K");
}

/** A line of a result. Pass users' text through `printable` first. */
export function print(text = ""): void {
  write(STDOUT, `${text}\n`);
}

export function printJson(data: unknown): void {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  print(JSON.stringify(data, null, 2).replace(/[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, escape));
}

export function isTerminal(descriptor: number): boolean {
  // node:tty loads the network and stream modules, which a pipe or a file can do without.
  return fstatSync(descriptor).isCharacterDevice() && process.getBuiltinModule("node:tty").isatty(descriptor);
}

/** Undefined if it is no terminal. */
export function terminalWidth(descriptor: number): number | undefined {
  return isTerminal(descriptor) ? (descriptor === STDERR ? process.stderr : process.stdout).columns || 80 : undefined;
}

export function styled(style: Style, text: string, descriptor = STDOUT): string {
  const plain = process.env.NO_COLOR || process.env.TERM === "dumb" || text === "" || !isTerminal(descriptor);
  return plain ? text : `\x1b[${STYLE_CODES[style]}m${text}\x1b[0m`;
}
