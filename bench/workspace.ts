import { execFileSync, type ExecFileSyncOptionsWithStringEncoding } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { DefinitionData } from "../src/core/model/definition.ts";
import { installedPath } from "../src/support/installation.ts";
import { posixQuote } from "../src/support/text/quote.ts";

export const WIZ = installedPath("bin", "wiz");

/** A temporary home, in which every measured process gets the same few variables. */
export class Workspace {
  readonly root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "wiz-bench-")));
  readonly env: Record<string, string> = { PATH: process.env.PATH!, HOME: this.root, USER: "bench", LANG: "C.UTF-8" };
  readonly options: ExecFileSyncOptionsWithStringEncoding = {
    cwd: this.root,
    env: this.env,
    encoding: "utf8",
    maxBuffer: 1 << 28,
    stdio: ["ignore", "pipe", "pipe"],
  };

  /** The name and version of each other tool that was measured. */
  readonly peers = new Set<string>();

  constructor() {
    process.on("exit", () => fs.rmSync(this.root, { recursive: true, force: true }));
  }

  run(program: string, ...args: string[]): string {
    return execFileSync(program, args, this.options);
  }

  write(path: string, text: string): string {
    const file = join(this.root, path);
    fs.mkdirSync(dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
    return file;
  }

  /** The most memory that Node holds in one wiz command that finds no plan, in megabytes. */
  peakMegabytes(...args: string[]): number {
    const report = join(this.root, "peak");
    const probe = this.write(
      "probe.cjs",
      `process.on("exit", () => require("fs").writeFileSync(${JSON.stringify(report)}, "" + process.resourceUsage().maxRSS));`,
    );
    const node = this.write("node", `#!/bin/sh\nexec ${posixQuote(process.execPath)} -r ${posixQuote(probe)} "$@"\n`);
    const env = { ...this.env, _WIZ_NODE: node, XDG_CACHE_HOME: fs.mkdtempSync(join(this.root, "cache-")) };
    execFileSync(WIZ, args, { ...this.options, env });
    return (Number(fs.readFileSync(report, "utf8")) * 1024) / 1e6;
  }

  /** A registry with the definitions of another, and copies of them under new names that require each other. */
  multiply(registry: string, times: number): string {
    for (const path of fs.readdirSync(registry, { recursive: true, encoding: "utf8" })) {
      if (!path.endsWith(".json")) continue;
      const text = fs.readFileSync(join(registry, path), "utf8");
      for (let copy = 0; copy < times; copy++) {
        const data = JSON.parse(text) as DefinitionData;
        const renamed = (name: string): string => (copy === 0 ? name : `copy${copy}-${name}`);
        data.identifier = renamed(data.identifier);
        for (const part of [data, ...(data.variants ?? [])]) {
          for (const key of ["requirements", "constraints", "conflicts"] as const) part[key] &&= part[key].map(renamed);
        }
        this.write(join(`times-${times}`, String(copy), path), JSON.stringify(data));
      }
    }
    return join(this.root, `times-${times}`);
  }
}
