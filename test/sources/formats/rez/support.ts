import { setTimeout as sleep } from "node:timers/promises";
import { Sandbox, type RunOptions } from "../../../harness/sandbox.ts";

export const commands = (...lines: string[]) => `def commands():\n${lines.map((line) => `    ${line}\n`).join("")}`;

/** Long enough for a file to count as settled. */
export const settle = () => sleep(60);

/** A sandbox whose rez settings name one repository. */
export class RezSandbox extends Sandbox {
  readonly repository = this.folder("packages");

  /** Takes the text of each package.py by `NAME/VERSION`. */
  constructor(packages: Record<string, string> = {}) {
    super();
    this.env.REZ_PACKAGES_PATH = this.repository;
    this.release(packages);
  }

  release(packages: Record<string, string>, repository = "packages") {
    for (const [folder, text] of Object.entries(packages)) this.write(`${repository}/${folder}/package.py`, text);
  }

  use(words: string, options?: RunOptions) {
    return this.environment(["--rez", "use", ...words.split(" ")], options);
  }

  resolve(words: string, options?: RunOptions) {
    return this.use(words, options).REZ_USED_RESOLVE;
  }

  attempt(words: string, options?: RunOptions) {
    return this.wiz(["--rez", "use", ...words.split(" "), "--", "printenv", "REZ_USED_RESOLVE"], options);
  }

  /** Has each start of Node counted. Returns how many there have been since it was last asked. */
  countNode() {
    const log = this.write("starts", "");
    this.env._WIZ_NODE = this.write(
      "node",
      `#!/bin/sh\ncase $1 in *start.cjs) echo >>'${log}' ;; esac\nexec '${process.execPath}' "$@"\n`,
    );
    return () => {
      const count = this.read("starts").length;
      this.write("starts", "");
      return count;
    };
  }
}
