import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { testWith } from "../../harness/sandbox.ts";
import { PythonBox } from "./python-support.ts";

const ARCHIVE = "work/dist/@s-app-1.0.0.tar.gz";
const LITTER = [".git/HEAD", ".gitignore", "lib/.DS_Store", "dist/old.py", "nodepy_modules/dep/a.py", "lib/a.pyc"];

function project(more, files = []) {
  const box = new PythonBox();
  box.ppym("work", "@s/app", "1.0", more);
  for (const file of files) box.write(`work/${file}`, file);
  return box;
}

const listed = (box) =>
  box
    .run("tar", ["-tzf", box.path(ARCHIVE)])
    .stdout.trimEnd()
    .split("\n");

test.each([
  [{}, "a.py docs/deep/b.md docs/c.md package.json"],
  [{ exclude_files: ["docs/*", "*.json"] }, "a.py package.json"],
  [{ exclude_files: ["docs/"], include_files: ["*b.md"] }, "a.py docs/deep/b.md package.json"],
  [{ include_files: ["*.py"] }, "a.py package.json"],
  [{ include_files: ["*.pyc", "dist/*"] }, "dist/old.py lib/a.pyc package.json"],
])("with %j, tar lists %s", (dist, expected) => {
  const box = project({ dist }, ["a.py", "docs/c.md", "docs/deep/b.md", ...LITTER]);
  box.write(ARCHIVE, "an earlier archive");
  expect(box.wiz(["pack"])).toEqual({ status: 0, stdout: `${box.path(ARCHIVE)}\n`, stderr: "" });
  expect(listed(box)).toEqual(expected.split(" ").sort());
});

test("tar reads back odd names, modes and links as plain files", () => {
  const names = ["@at.txt", "-dash", "é $x.txt", `${"long/".repeat(40)}file`];
  const box = project({}, names);
  box.write("work/run", "#!/bin/sh\n");
  fs.linkSync(box.path("work/run"), box.path("work/hard"));
  fs.symlinkSync("-dash", box.path("work/soft"));
  fs.symlinkSync(box.write("secret", "s"), box.path("work/out"));
  expect(box.wiz(["pack"], { cwd: box.path("work/long") }).stderr).toContain("leads out of the package");
  expect(box.run("tar", ["-xzf", box.path(ARCHIVE)], { cwd: box.folder("back") }).status).toBe(0);
  expect(names.map((name) => box.read(`back/${name}`))).toEqual(names);
  expect(box.read("back/soft")).toBe("-dash");
  expect(["soft", "hard", "run"].map((name) => fs.lstatSync(box.path(`back/${name}`)).nlink)).toEqual([1, 1, 1]);
  expect(fs.statSync(box.path("back/run")).mode & 0o100).toBe(0o100);
  expect(fs.existsSync(box.path("back/out"))).toBe(false);
});

testWith("python3")("pre-dist runs before the archive is written, and post-dist after", () => {
  const box = project({ scripts: { "pre-script": "!echo next:", "pre-dist": "./make.py", "post-dist": "!ls dist" } });
  box.write("work/make.py", 'open("made.txt", "w")');
  expect(box.wiz(["pack", "--dry-run"])).toMatchObject({ stdout: "make.py\npackage.json\n", stderr: "" });
  const { stdout, stderr } = box.wiz(["pack", "--json"]);
  expect(stderr).toBe("next: pre-dist\nnext: post-dist\n@s-app-1.0.0.tar.gz\n");
  expect(listed(box)).toContain("made.txt");
  expect(JSON.parse(stdout)).toEqual({ archive: box.path(ARCHIVE), files: listed(box) });
});

test("a failed pre-dist packs nothing", () => {
  const box = project({ scripts: { "pre-dist": "!exit 3" } });
  expect(box.wiz(["pack"])).toMatchObject({ status: 3, stderr: expect.stringContaining('"pre-dist" failed') });
  expect(fs.existsSync(box.path("work/dist"))).toBe(false);
});

testWith("python3")("a script gets its arguments unchanged, after pre-script, and gives its status", () => {
  const box = project({ scripts: { "pre-script": "!tools/note", go: "cli 'a b' $HOME", lost: "nowhere" } });
  box.write("work/tools/note", '#!/bin/sh\necho "before $1, $#"\n');
  box.write("work/cli.py", "import sys\nprint(sys.argv[1:])\nsys.exit(7)");
  expect(box.wiz(["script", "go", "007", "--", "-x", "", ";"], { cwd: box.path("work/tools") })).toEqual({
    status: 7,
    stdout: "['a b', '$HOME', '007', '-x', '', ';']\n",
    stderr: "before go, 5\n",
  });
  expect(box.wiz(["script", "og"]).stderr).toContain('Did you mean "go"?');
  expect(box.wiz(["script", "lost"]).stderr).toMatch(/package.json:8: .*"nowhere", which is missing/);
  expect(JSON.parse(box.wiz(["script", "--json"]).stdout)[0]).toEqual({ name: "pre-script", command: "!tools/note" });
});

testWith("python3")("a script finds the commands of dependencies, and runs even if some are missing", () => {
  const scripts = { dep: "!dep-tool x", env: "!printenv TOOL" };
  const box = project({ scripts, dependencies: { dep: "*" } });
  box.define({ identifier: "tool", environ: { TOOL: "yes" } });
  expect(box.wiz(["script", "env", "--with", "tool"])).toMatchObject({
    stdout: "yes\n",
    stderr: expect.stringContaining("not met"),
  });
  box.ppym("work/nodepy_modules/dep", "dep", "1", { bin: { "dep-tool": "index" } });
  box.write("work/nodepy_modules/dep/index.py", "import sys\nprint(sys.argv[1])");
  expect(box.wiz(["script", "dep"])).toEqual({ status: 0, stdout: "x\n", stderr: "" });
});
