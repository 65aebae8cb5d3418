import { printableLine } from "../../support/text/printable.ts";
import { STDERR, isTerminal, terminalWidth, write } from "./print.ts";
import type { TerminalReporter } from "./reporter.ts";

const CLEAR_LINE = "\r\x1b[K";
const TICK_MS = 1000;

/** Steps of the default model that have nothing to wait for. */
const QUIET_STEPS = ["manifest", "merge", "module", "clean"];

export function duration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  return seconds < 60 ? `${seconds} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** The package and the step: one line with a clock on a terminal, and a line for each step in a log. */
export class BuildProgress {
  private readonly redraws = isTerminal(STDERR) && process.env.TERM !== "dumb";
  private timer: NodeJS.Timeout | undefined;
  private current = "";
  private detail = "";
  private since = 0;

  constructor(private readonly reporter: TerminalReporter) {}

  show(title: string, step: string, detail = ""): void {
    if (!this.reporter.shows("warning") || QUIET_STEPS.includes(step)) return;
    const text = printableLine(`${title}: ${step}`);
    if (text !== this.current) {
      this.since = Date.now();
      if (!this.redraws) this.reporter.note(text);
    }
    this.current = text;
    this.detail = detail;
    if (!this.redraws) return;
    this.timer ??= setInterval(() => this.draw(), TICK_MS).unref();
    this.draw();
  }

  /** Call before anything else is printed. The next tick draws the line again. */
  clear(): void {
    if (this.timer) write(STDERR, CLEAR_LINE);
  }

  end(): void {
    this.clear();
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private draw(): void {
    const line = [this.current, this.detail, duration(Date.now() - this.since)].filter(Boolean).join("  ");
    write(STDERR, CLEAR_LINE + line.slice(0, (terminalWidth(STDERR) ?? 80) - 1));
  }
}
