import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { median } from "./timing.ts";
import { WIZ, Workspace } from "./workspace.ts";

/** Each is typed letter by letter, and then deleted the same way. Short ones match the most, and so cost the most. */
const FILTERS = ["req", "ca", "ston", "per", "in", "mar", "ate", "bo", "sh", "lin"];
/** A quick typist. The worker is solving and marking rows meanwhile. */
const PAUSE_MS = 100;
const PATIENCE_MS = 120_000;

/**
 * The median milliseconds from a key to its redraw, through bin/wiz in tmux. The time runs from giving tmux the key
 * until tmux reports the frame that shows it, so it includes both passages through tmux.
 */
export async function measureKeystroke(registry: string, columns = 120, rows = 40): Promise<number> {
  const { root, env, options } = new Workspace();
  const tmux = ["-u", "-f", "/dev/null", "-S", join(root, "tmux")];
  const session = ["new-session", "-x", String(columns), "-y", String(rows), "--", WIZ, "-r", registry, "pick"];
  const client = spawn("tmux", [...tmux, "-C", ...session], { cwd: root, env, stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface({ input: client.stdout });

  /** Resolves once the picker has written this, and then the end of that frame. */
  const drawn = (expected: RegExp): Promise<number> =>
    new Promise((resolve, reject) => {
      let output = "";
      const timer = globalThis.setTimeout(() => reject(new Error(`The picker did not draw ${expected}`)), PATIENCE_MS);
      timer.unref();
      const read = (line: string): void => {
        output += /^%output %\d+ (.*)/.exec(line)?.[1] ?? "";
        const start = output.search(expected);
        if (start < 0 || !output.includes("\\033[?2026l", start)) return;
        clearTimeout(timer);
        lines.off("line", read);
        resolve(performance.now());
      };
      lines.on("line", read);
    });

  const times: number[] = [];
  try {
    const ended = once(client, "exit").then(() => Promise.reject(new Error("The picker did not open")));
    await Promise.race([drawn(/Packages|Conflict/), ended]);
    for (const filter of FILTERS) {
      for (const key of [...filter, ...Array<string>(filter.length).fill("BSpace")]) {
        await setTimeout(PAUSE_MS);
        // The prompt is the first row of a frame, and is written only when the filter changes.
        const redrawn = drawn(/package> /);
        const sent = performance.now();
        client.stdin.write(`send-keys ${key}\n`);
        times.push((await redrawn) - sent);
      }
    }
  } finally {
    if (client.pid !== undefined && client.exitCode === null) execFileSync("tmux", [...tmux, "kill-server"], options);
  }
  return median(times);
}
