import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { dirname, join } from "node:path";

const IDENTITY = ["-c", "user.name=Tester", "-c", "user.email=tester@example.com"];
const ENVIRONMENT = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1" };

/** A manifest's keys, or the text of a CONTROL file. */
export type PortData = Record<string, unknown> | string;

/** A git repository laid out as a vcpkg registry. */
export class PortsRepository {
  readonly trees = new Map<string, string>();
  private readonly lists = new Map<string, object[]>();
  private readonly baseline: Record<string, object> = {};

  constructor(readonly path: string) {
    this.write(".vcpkg-root", "");
    this.git("init", "--quiet", "--template=", "--initial-branch=main");
  }

  git(...args: string[]) {
    const options = { cwd: this.path, env: ENVIRONMENT, encoding: "utf8", stdio: "pipe" } as const;
    return execFileSync("git", [...IDENTITY, ...args], options).trim();
  }

  /** Each key is `NAME VERSION`. They become the baseline of a new commit, which is returned. */
  publish(ports: Record<string, PortData>) {
    const entries = Object.entries(ports).map(([key, data]) => {
      const [name, text, port = 0] = key.split(/[ #]/) as [string, string, string?];
      const { scheme = "version", ...keys } = typeof data === "string" ? { scheme: "version-string" } : data;
      const version = { [scheme as string]: text, "port-version": Number(port) };
      fs.rmSync(join(this.path, "ports", name), { recursive: true, force: true });
      if (typeof data === "string") this.write(`ports/${name}/CONTROL`, data);
      else this.write(`ports/${name}/vcpkg.json`, JSON.stringify({ name, ...version, ...keys }));
      this.baseline[name] = { baseline: text, "port-version": Number(port) };
      return { key, name, version };
    });
    this.git("add", "ports");
    const listing = this.git("ls-tree", this.git("write-tree", "--prefix=ports/"));
    for (const { key, name, version } of entries) {
      const tree = new RegExp(`(\\w+)\t${name}$`, "m").exec(listing)![1]!;
      this.trees.set(key, tree);
      this.lists.set(name, [{ "git-tree": tree, ...version }, ...(this.lists.get(name) ?? [])]);
      this.write(`versions/${name[0]}-/${name}.json`, JSON.stringify({ versions: this.lists.get(name) }, null, 2));
    }
    this.write("versions/baseline.json", JSON.stringify({ default: this.baseline }, null, 2));
    this.git("add", "--all");
    this.git("commit", "--quiet", "--message=Publish");
    return this.git("rev-parse", "HEAD");
  }

  private write(path: string, text: string) {
    fs.mkdirSync(dirname(join(this.path, path)), { recursive: true });
    fs.writeFileSync(join(this.path, path), text);
  }
}
