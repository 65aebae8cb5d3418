import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { Sandbox, WIZ, type RunOptions } from "../../harness/sandbox.ts";

const MIRROR_KEYS = ["http-gnu", "sourceforge", "github", "github-api", "gentoo"];

export function hash(algorithm: string, data: Buffer) {
  return createHash(algorithm).update(data).digest("hex");
}

/** A recipe with no source, whose `main` is these lines. */
export function scripted(lines: string[], rest: object = {}) {
  return { inherit: "models/virtual", steps: { main: ["@install"], install: lines }, ...rest };
}

/** A recipe that installs the file `app` from the folder `top` of its source. */
export function copying(urls: string[], rest: object = {}) {
  return {
    inherit: "models/default",
    subdir: "top",
    urls,
    steps: { configure: [], build: [], install: ["cp app $PREFIX/bin"] },
    ...rest,
  };
}

export async function until(condition: () => boolean) {
  for (const end = Date.now() + 90_000; !condition(); await setTimeout(25)) {
    if (Date.now() > end) throw new Error(`Gave up waiting for ${condition}`);
  }
}

/** A sandbox with a recipe folder. Every default mirror leads to a folder that does not exist. */
export class Workshop extends Sandbox {
  readonly recipes = this.folder("recipes");
  readonly store = join(this.home, ".wiz/builds");
  readonly local = join(this.home, ".wiz/registry");

  constructor(recipes: Record<string, object> = {}) {
    super();
    this.folder("recipes/db");
    this.write("home/.wiz/config.toml", `command.build.recipes = ["${this.recipes}"]\n`);
    this.configure({});
    for (const [name, data] of Object.entries(recipes)) this.recipe(name, data);
  }

  configure({ mirrors = {}, ...rest }: { mirrors?: object; [key: string]: unknown }) {
    const nowhere = Object.fromEntries(MIRROR_KEYS.map((key) => [key, `file://${this.path("nowhere")}`]));
    this.write("recipes/homelinux.json", { mirrors: { ...nowhere, ...mirrors }, ...rest });
  }

  /** A name without a category goes into `test`. */
  recipe(name: string, data: object) {
    const full = name.includes("/") ? name : `test/${name}`;
    return this.write(`recipes/db/${full}.json`, { name: full, inherit: "models/virtual", versions: ["1.0"], ...data });
  }

  /** Packs files under one top folder, with tar, zip or 7z as the name's ending says. */
  archive(name: string, top: string, files: Record<string, string>) {
    const stage = fs.mkdtempSync(this.path("stage-"));
    for (const [path, text] of Object.entries(files)) this.write(join(stage, top, path), text);
    const file = join(this.folder("archives"), name);
    const packer = name.endsWith(".zip") ? ["zip", "-qr"] : name.endsWith(".7z") ? ["7z", "a"] : ["tar", "-caf"];
    const { status, stderr } = this.run(packer[0]!, [packer[1]!, file, top], { cwd: stage });
    if (status !== 0) throw new Error(stderr);
    return { url: `file://${file}`, bytes: fs.readFileSync(file) };
  }

  /** Runs git in the folder `repo`. */
  git(...args: string[]) {
    const identity = ["-c", "user.name=Tester", "-c", "user.email=tester@example.com"];
    const { status, stderr } = this.run("git", [...identity, ...args], { cwd: this.folder("repo") });
    if (status !== 0) throw new Error(stderr);
  }

  /** Leaves this process free to serve what the build downloads. */
  start(args: string[], { env, cwd = this.cwd }: RunOptions = {}) {
    const child = spawn(WIZ, ["build", ...args], { cwd, env: { ...this.env, ...env } });
    const output = { stdout: "", stderr: "" };
    child.stdout.on("data", (chunk) => (output.stdout += chunk));
    child.stderr.on("data", (chunk) => (output.stderr += chunk));
    const ended = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) =>
      child.on("close", (status) => resolve({ status, ...output })),
    );
    return { child, output, ended };
  }

  attempt(...args: string[]) {
    return this.start(args).ended;
  }

  /** Throws if it fails. */
  async build(...args: string[]) {
    const result = await this.attempt(...args);
    if (result.status !== 0) throw new Error(`wiz build ${args.join(" ")} failed:\n${result.stderr}`);
    return result;
  }

  /** What a command prints under `wiz use`, or else why it did not run. */
  use(requests: string | string[], ...command: string[]) {
    const { stdout, stderr } = this.wiz(["use", ...[requests].flat(), "--", ...command]);
    return (stdout + stderr).trim();
  }

  /** The files in the local registry, and the prefixes less their hashes. */
  contents() {
    const list = (folder: string) => (fs.existsSync(folder) ? fs.readdirSync(folder).sort() : []);
    const below = (path: string) => list(join(this.store, "packages", path)).map((name) => join(path, name));
    const prefixes = below("").flatMap(below).flatMap(below);
    return { definitions: list(this.local), prefixes: prefixes.map((path) => path.replace(/-\w+$/, "")) };
  }
}

export const NOTHING = { definitions: [], prefixes: [] };
