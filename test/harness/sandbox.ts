import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, test } from "@jest/globals";

export const ROOT = resolve(dirname(fileURLToPath(import.meta.url)), "../..");
export const WIZ = join(ROOT, "bin/wiz");

const folders: string[] = [];
afterAll(() => {
  for (const folder of folders) fs.rmSync(folder, { recursive: true, force: true });
});

export interface RunOptions {
  cwd?: string;
  /** Added to the sandbox's variables. Undefined removes one. */
  env?: Record<string, string | undefined>;
  input?: string;
}

/** A home folder, a working folder and a registry of a test's own. */
export class Sandbox {
  readonly root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "wiz-test-")));
  readonly home = this.folder("home");
  readonly cwd = this.folder("work");
  readonly registry = join(this.root, "registry");
  readonly env: Record<string, string | undefined> = {
    PATH: `${dirname(WIZ)}:${process.env.PATH}`,
    HOME: this.home,
    USER: "tester",
    LANG: process.platform === "darwin" ? "en_US.UTF-8" : "C.UTF-8",
  };
  private defined = 0;

  /** With no definitions, wiz falls back on the example registries. */
  constructor(...definitions: object[]) {
    folders.push(this.root);
    this.define(...definitions);
  }

  path(path: string) {
    return resolve(this.root, path);
  }

  folder(path: string) {
    fs.mkdirSync(this.path(path), { recursive: true });
    return this.path(path);
  }

  /** An object is written as JSON. A text that starts with #! is made executable. Returns the absolute path. */
  write(path: string, content: string | Uint8Array | object) {
    const data =
      typeof content === "string" || ArrayBuffer.isView(content) ? content : JSON.stringify(content, null, 2);
    const mode = typeof data === "string" && data.startsWith("#!") ? 0o755 : 0o644;
    this.folder(dirname(path));
    fs.writeFileSync(this.path(path), data as string, { mode });
    return this.path(path);
  }

  read(path: string) {
    return fs.readFileSync(this.path(path), "utf8");
  }

  /** Writes definitions into the sandbox's registry, and has wiz use it. */
  define(...definitions: object[]) {
    if (definitions.length > 0) this.env.WIZ_REGISTRY_PATH = this.registry;
    return definitions.map((data) => this.write(`registry/${String(++this.defined).padStart(3, "0")}.json`, data));
  }

  run(program: string, args: readonly string[], { cwd = this.cwd, env, input }: RunOptions = {}) {
    const options = { cwd, env: { ...this.env, ...env }, input, maxBuffer: 1 << 28, timeout: 170_000 };
    const { status, stdout, stderr, error } = spawnSync(program, args, { ...options, encoding: "utf8" });
    if (error && status === null) throw error;
    return { status, stdout, stderr };
  }

  wiz(args: readonly string[], options?: RunOptions) {
    return this.run(WIZ, args, options);
  }

  /** The variables that a command gets from `wiz ARGS -- COMMAND`. Throws if wiz fails. */
  environment(args: readonly string[], options?: RunOptions): Record<string, string> {
    const { status, stdout, stderr } = this.wiz([...args, "--", "/usr/bin/env", "-0"], options);
    if (status !== 0) throw new Error(`wiz ${args.join(" ")} exited with ${status}:\n${stderr}`);
    const entries = stdout.split("\0").slice(0, -1);
    return Object.fromEntries(entries.map((entry) => entry.split(/=([^]*)/).slice(0, 2)));
  }
}

export function installed(program: string) {
  return spawnSync("/bin/sh", ["-c", 'command -v "$1"', "sh", program]).status === 0;
}

/** `test`, or one that says that it was skipped if a program is absent. .ci/run allows no skip. */
export function testWith(...programs: string[]) {
  const absent = programs.filter((program) => !installed(program));
  if (absent.length === 0) return test;
  process.stderr.write(`Skipping tests that need ${absent.join(" and ")}.\n`);
  return test.skip;
}
