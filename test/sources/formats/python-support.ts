import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { dirname } from "node:path";
import { Sandbox, WIZ } from "../../harness/sandbox.ts";

/** The interpreter itself: a version manager's shim is slow, and needs the real home folder. */
const PYTHON = spawnSync("python3", ["-c", "import sys; print(sys.executable)"], { encoding: "utf8" }).stdout?.trim();

/** Its Python also finds the modules in `site`. */
export class PythonBox extends Sandbox {
  constructor(...definitions: object[]) {
    super({ identifier: "unrelated" }, ...definitions);
    if (PYTHON) fs.symlinkSync(PYTHON, `${this.folder("bin")}/python3`);
    this.env.PATH = `${dirname(WIZ)}:${this.path("bin")}:${process.env.PATH}`;
    this.env.PYTHONPATH = this.folder("site");
  }

  distribution(folder: string, name: string, version: string) {
    this.write(
      `${folder}/${name}-${version}.dist-info/METADATA`,
      `Metadata-Version: 2.1\nName: ${name}\nVersion: ${version}\n`,
    );
  }

  check(...args: string[]) {
    const { status, stdout } = this.wiz(["check", "--json", ...args]);
    const manifest = JSON.parse(stdout).manifests[0];
    return {
      status,
      ...manifest,
      states: Object.fromEntries(manifest.dependencies.map(({ name, state }) => [name, state])),
    };
  }

  /** The sorted ids of what `wiz use ARGS` resolves to, or its error. */
  ids(...args: string[]) {
    const { status, stdout, stderr } = this.wiz(["use", "--view", "--json", ...args]);
    return status === 0
      ? JSON.parse(stdout)
          .packages.map(({ id }) => id)
          .sort()
          .join(" ")
      : stderr;
  }

  ppym(folder: string, name: string, version: string, more: object = {}) {
    return this.write(`${folder}/package.json`, { name, version, "python-dependencies": {}, ...more });
  }
}
