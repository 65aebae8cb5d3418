import { spawn } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { test } from "@jest/globals";
import { ROOT, Sandbox, testWith } from "./sandbox.ts";

export const TEAM = 4200;
/** Each also has a group of their own. The guest is not in the team. */
export const [ANNA, BORIS, CHEN, GUEST] = [4201, 4202, 4203, 4209];

/** Only root can act as other users. */
export const testAsUsers = process.getuid!() === 0 ? testWith("setpriv") : test.skip;

/** A sandbox that several real users share. Its registry belongs to Anna and the team. */
export class TeamSandbox extends Sandbox {
  private readonly program: string;

  constructor(mode = 0o2775) {
    super();
    for (const folder of [this.root, this.cwd]) fs.chmodSync(folder, 0o755);
    for (const user of [ANNA, BORIS, CHEN, GUEST]) fs.chownSync(this.folder(`home-${user}`), user, user);
    this.give(this.folder("registry"), mode);
    this.env.WIZ_REGISTRY_PATH = this.registry;
    const isReachable =
      this.run("setpriv", [...this.identity(GUEST), "test", "-r", `${ROOT}/dist/wiz.cjs`]).status === 0;
    if (!isReachable) {
      const parts = ["bin", "dist", "shell", "node_modules", "package.json"].map((name) => join(ROOT, name));
      this.run("cp", ["-RL", "--no-preserve=mode", ...parts, this.folder("wiz")]);
      this.run("chmod", ["-R", "a+rx", this.path("wiz")]);
    }
    this.program = join(isReachable ? ROOT : this.path("wiz"), "bin/wiz");
  }

  give(path: string, mode: number, user = ANNA, group = TEAM) {
    fs.chownSync(this.path(path), user, group);
    fs.chmodSync(this.path(path), mode);
    return this.path(path);
  }

  /** As in `4201:4200 660`. */
  access(path: string) {
    const { uid, gid, mode } = fs.statSync(this.path(path));
    return `${uid}:${gid} ${(mode & 0o7777).toString(8)}`;
  }

  as(user: number, args: readonly string[], umask = "002") {
    return this.run("setpriv", this.words(user, args, umask));
  }

  start(user: number, args: readonly string[]) {
    const child = spawn("setpriv", this.words(user, args, "002"), { cwd: this.cwd, env: this.env });
    let stderr = "";
    child.stderr.on("data", (text) => (stderr += text));
    const ended = new Promise<{ status: number | null; signal: string | null; stderr: string }>((done) =>
      child.on("close", (status, signal) => done({ status, signal, stderr })),
    );
    return { child, ended, said: () => stderr };
  }

  private identity(user: number) {
    return [`--reuid=${user}`, `--regid=${user}`, user === GUEST ? "--clear-groups" : `--groups=${TEAM}`];
  }

  private words(user: number, args: readonly string[], umask: string) {
    const script = `umask ${umask}; HOME=${this.path(`home-${user}`)} exec "$@"`;
    return [...this.identity(user), "/bin/sh", "-c", script, "sh", this.program, ...args];
  }
}
