import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { ROOT, Sandbox, testWith } from "../../../harness/sandbox.ts";
import { RemoteSandbox } from "./remote.ts";

const testWithGit = testWith("git");
const listed = (box: Sandbox) => JSON.parse(box.wiz(["registry", "list", "--json"]).stdout);

testWithGit("a repository is added as a sealed snapshot, and only a sync moves it", async () => {
  const box = new RemoteSandbox();
  const first = box.publish("one");
  expect(box.wiz(["registry", "add", box.url])).toEqual({
    status: 0,
    stdout: "",
    stderr: `Added "site": ${box.url} at ${first.slice(0, 12)}.\n`,
  });
  const path = `${box.snapshots}/site/${first.slice(0, 16)}`;
  expect(listed(box)).toEqual([{ name: "site", role: "added", source: box.url, commit: first, path, state: "sealed" }]);
  expect(fs.readdirSync(path)).toEqual([".wiz-index", "release.txt", "tool.json"]);
  expect(box.wiz(["registry", "sync"]).stderr).toContain("site is up to date");

  box.publish("two");
  const args = ["use", "tool", "--", "printenv", "RELEASE"];
  expect((await box.warm(args)).stdout).toBe("one\n");
  expect(box.wiz(["registry", "sync", "site"])).toMatchObject({ status: 0, stderr: expect.stringContaining("moved") });
  expect((await box.warm(args)).stdout).toBe("two\n");

  box.git("reset", "--hard", first);
  box.wiz(["registry", "sync"]);
  expect(box.launch(args).stdout).toBe("one\n");
});

testWithGit("a ref is a branch, a tag or a commit, and adding again changes it in place", () => {
  const box = new RemoteSandbox();
  const commits = ["one", "two", "three", "four", "five"].map((release) => box.publish(release));
  box.git("branch", "release/stable", commits[0]);
  box.git("tag", "--annotate", "--message=v2", "v2", commits[1]);
  const releases = ["release/stable", "v2", commits[2], commits[3].slice(0, 9)].map((ref) => {
    expect(box.wiz(["registry", "add", `../site#${ref}`]).status).toBe(0);
    expect(box.wiz(["registry", "sync"]).stderr).toContain("up to date");
    return box.release();
  });
  expect(releases).toEqual(["one", "two", "three", "four"]);
  for (const ref of ["stable", "abcdef123"]) {
    expect(box.wiz(["registry", "add", `../site#${ref}`])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(`it has no .*"${ref}"`),
    });
  }
  expect(listed(box)).toMatchObject([{ commit: commits[3] }]);
});

testWithGit("a bare repository with SHA-256 ids is synced from inside a git hook", () => {
  const box = new RemoteSandbox("--object-format=sha256");
  box.publish("one");
  box.git("clone", "--bare", ".", "../central.git");
  box.wiz(["registry", "add", "../central.git"]);
  box.write("central.git/hooks/post-receive", "#!/bin/sh\nwiz registry sync central\n");
  box.publish("two");
  box.git("push", "../central.git", "main");
  expect(box.release()).toBe("two");
});

testWithGit("neither a URL nor a ref is taken for an option", () => {
  const box = new RemoteSandbox();
  const commit = box.publish("one");
  const option = `--upload-pack=${box.write("mark", `#!/bin/sh\ntouch ${box.root}/marked\n`)}`;
  for (const word of [`${box.url}#${option}`, option, "-o:x"]) {
    expect(box.wiz(["registry", "add", "--", word]).status).not.toBe(0);
  }
  const registries = [
    { name: "a", url: option, commit },
    { name: "b", url: box.url, ref: option, commit },
  ];
  box.write("home/.wiz/registries.json", { "registries-version": 1, registries });
  expect(box.wiz(["registry", "sync"]).status).toBe(1);
  expect(fs.existsSync(box.path("marked"))).toBe(false);
});

testWithGit("a committed index is replaced, not written through, and invalid files are reported", () => {
  const box = new RemoteSandbox();
  fs.symlinkSync(box.write("precious", "mine"), `${box.remote}/.wiz-index`);
  box.write("site/bad.json", "{");
  box.publish("one");
  expect(box.wiz(["registry", "add", box.url])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("bad.json:1"),
  });
  expect(box.read("precious")).toBe("mine");
  expect(box.release()).toBe("one");
});

testWithGit("an old snapshot is kept for running jobs and locks, counted from when it was replaced", () => {
  const box = new RemoteSandbox();
  box.publish("one");
  box.wiz(["registry", "add", box.url]);
  box.wiz(["lock", "tool"]);
  const old = box.environment(["use", "tool"]).TOOL;
  const longAgo = new Date(Date.now() - 31 * 24 * 3600 * 1000);
  fs.utimesSync(old, longAgo, longAgo);
  box.publish("two");
  box.wiz(["registry", "sync"]);
  expect(box.wiz(["use", "--lock", "wiz.lock", "--", "sh", "-c", 'cat "$TOOL/release.txt"']).stdout).toBe("one\n");

  fs.utimesSync(`${old}.retired`, longAgo, longAgo);
  box.wiz(["registry", "sync"]);
  expect(fs.existsSync(old)).toBe(false);
  expect(box.release()).toBe("two");

  box.wiz(["registry", "add", box.url, "--name", "copy"]);
  box.wiz(["registry", "remove", "copy"]);
  box.wiz(["registry", "remove", "site", "--keep-days", "0"]);
  expect(fs.readdirSync(box.snapshots)).toEqual(["copy"]);
  box.wiz(["registry", "sync", "--keep-days", "0"]);
  expect(fs.readdirSync(box.snapshots)).toEqual([]);
});

testWithGit("snapshots share the files whose content and mode are unchanged", () => {
  const box = new RemoteSandbox();
  for (const name of ["same", "bin/tool"]) box.write(`site/${name}`, "text");
  const first = box.publish("one");
  box.wiz(["registry", "add", box.url]);
  fs.chmodSync(`${box.remote}/bin/tool`, 0o755);
  const second = box.publish("two");
  box.wiz(["registry", "sync"]);
  const inode = (commit: string, name: string) =>
    fs.statSync(`${box.snapshots}/site/${commit.slice(0, 16)}/${name}`).ino;
  const names = ["same", "bin/tool", "release.txt", ".wiz-index"];
  expect(names.filter((name) => inode(first, name) === inode(second, name))).toEqual(["same"]);
});

testWithGit("a snapshot that was deleted is reported, and a sync brings it back", () => {
  const box = new RemoteSandbox();
  box.publish("one");
  box.wiz(["registry", "add", box.url]);
  fs.rmSync(box.snapshots, { recursive: true });
  expect(box.wiz(["use", "maya", "--", "true"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("run: wiz registry sync site"),
  });
  box.wiz(["registry", "sync"]);
  expect(box.release()).toBe("one");
});

test("added folders are layered in order, below the named registries, and are never deleted", () => {
  const box = new Sandbox();
  for (const path of ["a/defs", "b/defs", "named"])
    box.write(`${path}/t.json`, { identifier: "t", environ: { T: path } });
  const winner = (...options: string[]) => box.environment([...options, "use", "t"]).T;
  box.wiz(["registry", "add", "../a/defs"]);
  expect(box.wiz(["registry", "add", "../b/defs"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--name"),
  });
  expect(box.wiz(["registry", "add", "../b/defs", "--name", "../b"]).status).toBe(2);
  box.wiz(["registry", "add", "../b/defs", "--name", "b"]);
  expect([winner(), winner("-r", "../named")]).toEqual(["b/defs", "named"]);
  expect(box.wiz(["--no-local", "use", "t", "--", "true"]).status).toBe(1);

  expect(box.wiz(["registry", "remove", "b", "def"]).stderr).toContain('Did you mean "defs"?');
  expect(box.wiz(["registry", "remove", "b", "--keep-days", "0"]).status).toBe(0);
  expect(winner()).toBe("a/defs");
  expect(fs.readdirSync(box.path("b/defs"))).toEqual(["t.json"]);
});

test("a list of format 1 opens, and a newer one is refused and left alone", () => {
  const box = new Sandbox();
  // Every later release must open this file as it is.
  const list = box.write("home/.wiz/registries.json", fs.readFileSync(`${ROOT}/test/fixtures/git/registries-1.json`));
  box.write("home/.wiz/snapshots/site/0123456789abcdef/t.json", { identifier: "t", environ: { T: "kept" } });
  expect(box.environment(["use", "t"]).T).toBe("kept");
  expect(listed(box)).toMatchObject([
    { name: "ports", source: "vcpkg:/no/such/ports", state: "missing" },
    { name: "site", source: "https://git.example.com/site.git#stable" },
  ]);

  box.write(list, '{"registries-version": 2}');
  expect(box.wiz(["registry", "add", "."]).stderr).toContain("it has format 2, and this wiz reads format 1");
  expect(box.read(list)).toBe('{"registries-version": 2}');
});

testWithGit("a snapshot is not written to, but one of its definitions can be overridden", () => {
  const box = new RemoteSandbox();
  const snapshot = `${box.snapshots}/site/${box.publish("one").slice(0, 16)}`;
  box.wiz(["registry", "add", box.url]);
  const edit = ["edit", `${snapshot}/tool.json`, "--set", "environ.RELEASE", "mine"];
  const refused = { status: 1, stderr: expect.stringContaining("is in the snapshot of a git registry") };
  expect(box.wiz(edit)).toMatchObject(refused);
  expect(box.wiz(["new", "other", "-o", snapshot])).toMatchObject(refused);
  expect(box.release()).toBe("one");

  expect(box.wiz([...edit, "-o", box.path("home/.wiz/registry")]).status).toBe(0);
  expect(box.release()).toBe("mine");
});
