import { readSync } from "node:fs";
import { systemErrorCode } from "../../support/errors.ts";
import { sleep } from "../../support/files/lock.ts";
import { printable } from "../../support/text/printable.ts";
import { STDERR, isTerminal, write } from "./print.ts";

const STDIN = 0;
const NEWLINE = 10;
const MAX_ANSWER_BYTES = 65_536;

export function isInteractive(): boolean {
  return isTerminal(STDIN) && isTerminal(STDERR);
}

/** Byte by byte, so that what follows the line is left for the next reader. */
function readLine(): string | undefined {
  const line = Buffer.alloc(MAX_ANSWER_BYTES);
  let size = 0;
  while (size < line.length && line[size - 1] !== NEWLINE) {
    try {
      if (readSync(STDIN, line, size, 1, null) === 0) break;
      size++;
    } catch (error) {
      if (systemErrorCode(error) !== "EAGAIN") break;
      sleep(20);
    }
  }
  return size === 0 ? undefined : line.toString("utf8", 0, size);
}

/** Undefined at the end of the input. */
export function ask(question: string): string | undefined {
  write(STDERR, `${printable(question)} `);
  const answer = readLine();
  if (!isInteractive() || !answer?.endsWith("\n")) write(STDERR, "\n");
  return answer?.trim();
}

/** False where there is nobody to ask. */
export function confirm(question: string, usual: boolean): boolean {
  const answer = isInteractive() ? ask(`${question} ${usual ? "[Y/n]" : "[y/N]"}`) : undefined;
  return answer === "" ? usual : /^y(es)?$/i.test(answer ?? "");
}
