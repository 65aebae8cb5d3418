import fs from "node:fs";
import { dirname } from "node:path";
import { withoutSecrets } from "../../../support/programs/secrets.ts";

const TAIL_LINES = 20;
const TAIL_BYTES = 16 * 1024;

/** A larger log stays private. */
const MAX_CLEANED_BYTES = 256 * 1024 * 1024;

/** Steps write straight into it, and may print an address with its token. So it is private until it is closed. */
export function openLog(file: string): number {
  fs.mkdirSync(dirname(file), { recursive: true });
  fs.rmSync(file, { force: true });
  return fs.openSync(file, "a", 0o600);
}

/** Hides the credentials in it, and gives it the mode of any new file. */
export function closeLog(file: string, descriptor: number): void {
  const { size } = fs.fstatSync(descriptor);
  fs.closeSync(descriptor);
  if (size > MAX_CLEANED_BYTES) return;
  const clean = `${file}.tmp`;
  try {
    fs.writeFileSync(clean, withoutSecrets(fs.readFileSync(file, "latin1")), "latin1");
    fs.renameSync(clean, file);
  } catch {
    // On a full disk it stays private, and the build's own outcome is what counts.
    fs.rmSync(clean, { force: true });
  }
}

export function lastLines(file: string): string {
  const descriptor = fs.openSync(file, "r");
  const bytes = Buffer.alloc(TAIL_BYTES);
  const length = fs.readSync(descriptor, bytes, 0, TAIL_BYTES, Math.max(0, fs.fstatSync(descriptor).size - TAIL_BYTES));
  fs.closeSync(descriptor);
  // eslint-disable-next-line no-control-regex
  const plain = bytes.toString("utf8", 0, length).replace(/\x1b\[[\d;]*[mK]/g, "");
  return withoutSecrets(plain)
    .trimEnd()
    .split(/\r?\n|\r/)
    .slice(-TAIL_LINES)
    .map((line) => `  ${line}`)
    .join("\n");
}
