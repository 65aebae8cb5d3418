import { spawnSync } from "node:child_process";
import { setTimeout } from "node:timers/promises";
import { afterEach } from "@jest/globals";
import type { RunOptions, Sandbox } from "./sandbox.ts";

const PATIENCE_MS = 90_000;

const open: Terminal[] = [];
let opened = 0;
afterEach(() => {
  for (const terminal of open.splice(0)) terminal.tmux("kill-server");
});

/** A program in a real terminal: a tmux server of the test's own, which ends with the test. */
export class Terminal {
  private readonly socket: string;

  constructor(
    private readonly sandbox: Sandbox,
    command: readonly string[],
    { columns = 120, rows = 40, cwd = sandbox.cwd, env }: RunOptions & { columns?: number; rows?: number } = {},
  ) {
    this.socket = sandbox.path(`tmux-${++opened}`);
    open.push(this);
    const config = sandbox.write("tmux.conf", "set -g remain-on-exit on\nset -g status off\nset -s escape-time 0\n");
    const size = ["-x", String(columns), "-y", String(rows)];
    // tmux sets SHELL itself, and would give a command of one word to a shell.
    const variables = Object.entries({ ...sandbox.env, ...env }).filter(([, text]) => text !== undefined);
    const program = [
      "/usr/bin/env",
      "-i",
      "TERM=screen-256color",
      ...variables.map((pair) => pair.join("=")),
      ...command,
    ];
    const { status, stderr } = this.tmux("-f", config, "new-session", "-d", ...size, "-c", cwd, "--", ...program);
    if (status !== 0) throw new Error(`tmux did not start: ${stderr}`);
  }

  tmux(...args: string[]) {
    // A final semicolon would end the tmux command.
    const escaped = args.map((arg) => arg.replace(/;$/, "\\;"));
    return spawnSync("tmux", ["-u", "-S", this.socket, ...escaped], { env: this.sandbox.env, encoding: "utf8" });
  }

  type(text: string) {
    this.tmux("send-keys", "-l", "--", text);
  }

  /** By tmux's names, such as Enter, Tab, Escape and C-c. */
  press(...keys: string[]) {
    this.tmux("send-keys", ...keys);
  }

  enter(line: string) {
    this.type(line);
    this.press("Enter");
  }

  /** With what has scrolled away, and with wrapped lines joined. */
  screen() {
    return this.tmux("capture-pane", "-p", "-J", "-S", "-").stdout.replace(/ +$/gm, "").trimEnd();
  }

  /** Returns the screen once it shows this. */
  async waitFor(expected: string | RegExp) {
    const shown = () =>
      typeof expected === "string" ? this.screen().includes(expected) : expected.test(this.screen());
    await this.until(shown, String(expected));
    return this.screen();
  }

  async exitStatus() {
    // tmux can miss the signal that its program has ended. The end of another child makes it look again.
    const status = () => {
      this.tmux("run-shell", "true");
      return this.tmux("display-message", "-p", "#{pane_dead_status}").stdout.trim();
    };
    await this.until(() => status() !== "", "the program's end");
    return Number(status());
  }

  async until(condition: () => boolean, what: string) {
    for (const end = Date.now() + PATIENCE_MS; !condition(); await setTimeout(50)) {
      if (Date.now() > end) throw new Error(`Gave up waiting for ${what}. The screen shows:\n${this.screen()}`);
    }
  }
}
