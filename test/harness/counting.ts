import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { Sandbox, type RunOptions } from "./sandbox.ts";

/** A sandbox that can tell whether a launch started Node. */
export class CountingSandbox extends Sandbox {
  readonly cache = this.path("home/.cache/wiz");

  constructor(...definitions: object[]) {
    super(...definitions);
    const log = this.write("node.log", "");
    this.env._WIZ_NODE = this.write("node", `#!/bin/sh\necho >>'${log}'\nexec '${process.execPath}' "$@"\n`);
  }

  launch(args: readonly string[], options?: RunOptions) {
    const before = this.read("node.log");
    return { ...this.wiz(args, options), replayed: this.read("node.log") === before };
  }

  /** Launches until a plan is kept. None is while a file has only just changed. */
  async warm(args: readonly string[], options?: RunOptions) {
    for (let attempt = 0; attempt < 60; attempt++) {
      const result = this.launch(args, options);
      if (result.replayed) return result;
      await setTimeout(50);
    }
    throw new Error(`wiz ${args.join(" ")} was never replayed`);
  }

  cached(section: string) {
    return fs.readdirSync(`${this.cache}/${section}`).map((name) => `${this.cache}/${section}/${name}`);
  }
}
