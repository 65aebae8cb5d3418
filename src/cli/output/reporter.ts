import { reasonOf, systemErrorCode, type WizError } from "../../support/errors.ts";
import type { Reporter } from "../../support/reporter.ts";
import { printable, printableLine } from "../../support/text/printable.ts";
import { STDERR, clearStatusLine, isTerminal, showStatusLine, styled, write } from "./print.ts";

export const VERBOSITIES = ["debug", "info", "warning", "error"];

/** Quicker work shows no progress. A log gets far fewer lines than a terminal gets redraws. */
const FIRST_PROGRESS_MS = 500;
const REDRAW_MS = 100;
const LOG_LINE_MS = 10_000;

/** Everything that a command says on standard error. Messages are made printable here. */
export class TerminalReporter implements Reporter {
  verbosity = "warning";
  /** Those that were shown, for a kept plan to repeat. */
  readonly warnings = new Set<string>();
  readonly raised = new Set<string>();
  private readonly parent = process.ppid;
  private readonly startedAt = Date.now();
  private progressDue = this.startedAt + FIRST_PROGRESS_MS;
  private saidSlow = false;

  shows(level: "debug" | "info" | "warning"): boolean {
    return VERBOSITIES.indexOf(level) >= VERBOSITIES.indexOf(this.verbosity);
  }

  warn(message: string): void {
    this.raised.add(message);
    if (!this.shows("warning") || this.warnings.has(message)) return;
    this.warnings.add(message);
    this.line(`wiz: ${styled("yellow", "warning:", STDERR)} ${printable(message)}`);
  }

  /** What a command did, such as the file that it wrote. */
  note(message: string): void {
    if (this.shows("warning")) this.line(printable(message));
  }

  info(message: string): void {
    if (this.shows("info")) this.line(`wiz: ${printable(message)}`);
  }

  debug(message: string): void {
    if (this.shows("debug")) this.line(`wiz: ${printable(message)}`);
  }

  progress(label: string, done: number, total: number): void {
    if (done >= total) return clearStatusLine();
    const now = Date.now();
    if (now < this.progressDue || !this.shows("warning")) return;
    const text = `${done}/${total} ${printableLine(label)}`;
    const redraws = isTerminal(STDERR) && process.env.TERM !== "dumb";
    this.progressDue = now + (redraws ? REDRAW_MS : LOG_LINE_MS);
    if (redraws) showStatusLine(text);
    else if (now >= this.startedAt + LOG_LINE_MS) this.line(`wiz: ${text}`);
  }

  stillSolving(): void {
    // The launcher was ended by a signal, so nobody waits for the result.
    if (process.ppid !== this.parent) process.exit(1);
    if (!this.saidSlow) this.note("wiz: still solving. The search is complete, so it will end; Ctrl-C stops it.");
    this.saidSlow = true;
  }

  /** Shows an error, and returns the exit status that it calls for. */
  fail(error: unknown): number {
    const { message, hint, status } = explained(error);
    this.line(`wiz: ${styled("red", "error:", STDERR)} ${printable(message)}`);
    if (hint) this.line(printable(hint));
    this.debug((error as Partial<Error> | undefined)?.stack ?? "");
    return status;
  }

  private line(text: string): void {
    write(STDERR, `${text}\n`);
  }
}

function explained(error: unknown): Pick<WizError, "message" | "hint" | "status"> {
  // By name, because each bundle has its own copy of the class.
  if ((error as Partial<Error> | undefined)?.name === "WizError") return error as WizError;
  if (systemErrorCode(error)) {
    const { path, syscall } = error as NodeJS.ErrnoException;
    return {
      message: `${path ?? syscall}: ${reasonOf(error)}`,
      hint: "Check the path and its permissions.",
      status: 1,
    };
  }
  const hint = 'This is a fault in wiz. Run the command again with "-v debug", and report what it prints.';
  return { message: reasonOf(error), hint, status: 1 };
}
