import { CountingSandbox } from "../../../harness/counting.ts";

/** A sandbox with a git repository whose package `tool` tells of its release twice: in a variable and in a file. */
export class RemoteSandbox extends CountingSandbox {
  readonly remote = this.folder("site");
  readonly url = `file://${this.remote}`;
  readonly snapshots = this.path("home/.wiz/snapshots");

  constructor(...initOptions: string[]) {
    super();
    this.write("home/.gitconfig", "[user]\nname = Tester\nemail = tester@example.com\n");
    this.git("init", "--initial-branch=main", ...initOptions);
  }

  git(...args: string[]) {
    const { status, stdout, stderr } = this.run("git", args, { cwd: this.remote });
    if (status !== 0) throw new Error(stderr);
    return stdout.trim();
  }

  /** Returns the commit. */
  publish(release: string) {
    this.write("site/release.txt", `${release}\n`);
    this.write("site/tool.json", {
      identifier: "tool",
      "install-location": ".",
      environ: { RELEASE: release, TOOL: "${INSTALL_LOCATION}" },
    });
    this.git("add", "--all");
    this.git("commit", "--message", release);
    return this.git("rev-parse", "HEAD");
  }

  release() {
    return this.environment(["use", "tool"]).RELEASE;
  }
}
