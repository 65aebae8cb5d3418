import { closeSync, openSync } from "node:fs";
import { constants } from "node:os";
import { ReadStream, WriteStream, isatty } from "node:tty";
import type { Size } from "./state/layout.ts";

/** The alternate screen, no wrapping, no cursor, and marks around pasted text. */
const ENTER = "\x1b[?1049h\x1b[?7l\x1b[?25l\x1b[?2004h";
/** shell/picker.sh has the same. */
const LEAVE = "\x1b[0m\x1b[?2004l\x1b[?25h\x1b[?7h\x1b[?1049l";

const SIGNALS = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"] as const;

/** How often to look whether the launcher has been killed, which no signal tells. */
const ORPHAN_CHECK_MS = 250;

/** A job whose three streams are all redirected has nobody watching, even if it was started from a terminal. */
export function hasTerminal(): boolean {
  if (process.env.TERM === "dumb" || ![0, 1, 2].some((descriptor) => isatty(descriptor))) return false;
  try {
    closeSync(openSync("/dev/tty", "r+"));
    return true;
  } catch {
    return false;
  }
}

/** The controlling terminal, taken over until `close` or the end of the process. The standard streams are left alone. */
export class Terminal {
  readonly input = new ReadStream(openSync("/dev/tty", "r"));
  private readonly output = new WriteStream(openSync("/dev/tty", "w"));
  private readonly parent = process.ppid;
  private readonly orphanCheck = setInterval(
    () => process.ppid !== this.parent && this.hangUp(),
    ORPHAN_CHECK_MS,
  ).unref();

  constructor(
    /** Told before the terminal is changed, and after it is put back. */
    private readonly onTaken: (taken: boolean) => void,
  ) {
    for (const signal of SIGNALS) process.on(signal, this.die);
    process.on("exit", this.close);
    for (const stream of [this.input, this.output]) stream.on("error", this.hangUp);
    this.input.on("end", this.hangUp);
    onTaken(true);
    this.input.setRawMode(true);
    this.output.write(ENTER);
  }

  size(): Size {
    // Node keeps the size up to date for its standard streams only.
    (this.output as WriteStream & { _refreshSize(): void })._refreshSize();
    return { columns: this.output.columns || 80, rows: this.output.rows || 24 };
  }

  /** A terminal that knows these marks shows the frame only once it is whole. */
  draw(frame: string): void {
    if (frame !== "") this.output.write(`\x1b[?2026h${frame}\x1b[?2026l`);
  }

  readonly close = (): void => {
    process.off("exit", this.close);
    clearInterval(this.orphanCheck);
    for (const stream of [this.input, this.output]) stream.off("error", this.hangUp).on("error", () => undefined);
    this.output.write(LEAVE);
    this.input.setRawMode(false);
    this.input.destroy();
    this.onTaken(false);
    for (const signal of SIGNALS) process.off(signal, this.die);
  };

  private readonly die = (signal: (typeof SIGNALS)[number]): void => process.exit(128 + constants.signals[signal]);

  private readonly hangUp = (): void => this.die("SIGHUP");
}
