import fs from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "@jest/globals";
import { TOOLS } from "../../../src/operations/authoring/scan/tools.ts";
import { Sandbox } from "../../harness/sandbox.ts";

interface Row {
  identifier: string;
  version: string;
  program: string;
  file: string;
  status: string;
}

/** A machine whose PATH holds only Node and the programs that a test makes. */
class Machine extends Sandbox {
  constructor() {
    super();
    this.env._WIZ_NODE = process.execPath;
    this.env.PATH = ["shims", "home/.local/bin", "opt/bin"].map((folder) => this.folder(folder)).join(":");
  }

  program(path: string, says: string) {
    fs.rmSync(this.path(path), { force: true });
    return this.write(path, `#!/bin/sh\necho '${says}'\n`);
  }

  scan(...args: string[]) {
    const { status, stdout, stderr } = this.wiz(["scan", "--json", ...args]);
    expect(status).toBe(0);
    const rows = (JSON.parse(stdout) as Row[]).filter(({ program }) => program.startsWith(this.root));
    return { rows, stderr, lines: rows.map((row) => `${row.identifier} ${row.version} ${row.status}`) };
  }
}

test("each definition for this machine's tools launches the version that it claims", () => {
  const box = new Sandbox();
  const rows = JSON.parse(box.wiz(["scan", "-o", box.registry, "--json"], { env: process.env }).stdout) as Row[];
  expect(rows).toContainEqual(expect.objectContaining({ identifier: "node", version: process.versions.node }));
  for (const { identifier, version } of rows) {
    const { program, versionArgs } = TOOLS.find((tool) => tool.identifier === identifier)!;
    const use = ["-r", box.registry, "use", `${identifier}==${version}`, "--"];
    // env looks the program up on PATH, where wiz itself would take the alias.
    const { stdout, stderr } = box.wiz([...use, "env", program, ...versionArgs]);
    expect((stdout + stderr).replace("_", ".")).toContain(/^\d+(\.\d+)*/.exec(version)![0]);
  }
}, 120_000);

test("it reads each tool's way of telling its version, in each manager's folder", () => {
  const box = new Machine();
  box.env.NVM_DIR = box.path("nvm");
  box.program("home/.pyenv/versions/a/bin/python3", "Python 3.14.0rc1");
  box.program("nvm/versions/node/v18/bin/node", "v18.19.1");
  box.program("opt/bin/gcc-9", "gcc-9 (Ubuntu 9.4.0-1ubuntu1~20.04) 9.4.0");
  box.program("opt/bin/clang", "Ubuntu clang version 14.0.0-1ubuntu1.1");
  box.program("home/.sdkman/candidates/java/8/bin/java", 'openjdk version "1.8.0_9392"');
  box.program("home/sdk/go1.22/bin/go", "go version go1.22rc2 linux/amd64");
  box.program("home/.rustup/toolchains/n/bin/rustc", "rustc 1.80.0-nightly (abc 2024-05-01)");
  box.program("opt/bin/cmake3", "cmake3 version 3.17.5");
  box.program("opt/bin/perl", "\nThis is perl 5, version 30, subversion 3 (v5.30.3) built for x86_64");
  box.program("home/.rbenv/versions/3/bin/ruby", "ruby 3.1.2p20 (2022-04-12 revision 4491bb740a) [x86_64-linux]");
  expect(box.scan("--dry-run").rows.map((row) => `${row.identifier} ${row.version}`)).toEqual([
    ...["clang 14.0.0", "cmake 3.17.5", "gcc 9.4.0", "go 1.22rc2", "java 8.0.9392", "node 18.19.1", "perl 5.30.3"],
    ...["python 3.14.0rc1", "ruby 3.1.2", "rust 1.80.0.dev0"],
  ]);
  expect(fs.existsSync(box.path("home/.wiz"))).toBe(false);
});

test("plain names lead to the chosen version, and a shared folder hides no other package", () => {
  const box = new Machine();
  for (const major of [11, 12]) {
    box.program(`home/.local/bin/gcc-${major}`, `gcc (GCC) ${major}.1.0`);
    box.program(`home/.local/bin/g++-${major}`, `g++ ${major}`);
  }
  fs.symlinkSync("gcc-12", box.path("home/.local/bin/gcc"));
  box.program("home/.local/bin/python3", "Python 3.12.0");
  box.program("home/.pyenv/versions/3.11/bin/python3.11", "Python 3.11.4");
  box.program("home/.pyenv/versions/3.11/bin/pip", "pip of 3.11");
  box.scan("gcc", "python");
  const use = ["use", "gcc==11.*", "python==3.11.*", "--"];
  expect(box.wiz([...use, "python"]).stdout).toBe("Python 3.11.4\n");
  expect(box.wiz([...use, "sh", "-c", "cc; g++; python; python3; pip"]).stdout).toBe(
    "gcc (GCC) 11.1.0\ng++ 11\nPython 3.11.4\nPython 3.11.4\npip of 3.11\n",
  );
});

test("shims and impostors are passed over, and a broken program is named", () => {
  const box = new Machine();
  box.program("shims/python", "Python 3.1.0");
  fs.symlinkSync(box.program("opt/rustup", "rustc 1.70.0"), box.path("opt/bin/rustc"));
  box.program("opt/bin/gcc", "Apple clang version 15.0.0 (clang-1500.0.40.1)");
  box.write("opt/bin/python3", "#!/bin/sh\necho libpython is missing >&2; exit 127\n");
  const { rows, stderr } = box.scan("python", "rust", "gcc");
  expect(rows).toEqual([]);
  expect(stderr).toContain("opt/bin/python3: it fails in a clean environment: libpython is missing");
});

test("a later scan keeps edits, and tells of versions that are gone", () => {
  const box = new Machine();
  box.program("home/.local/bin/perl", "This is perl 5 (v5.30.0)");
  const { file } = box.scan("perl").rows[0]!;
  box.wiz(["index", dirname(file)]);
  expect(box.scan("perl").lines).toEqual(["perl 5.30.0 unchanged"]);
  box.wiz(["edit", file, "--set", "environ.MINE", "1"]);
  expect(box.scan("perl").lines).toEqual(["perl 5.30.0 kept"]);
  expect(box.read(file)).toContain("MINE");
  expect(box.scan("perl", "--overwrite").lines).toEqual(["perl 5.30.0 replaced"]);

  box.program("home/.local/bin/perl", "This is perl 5 (v5.32.0)");
  expect(box.scan("perl").lines).toEqual(["perl 5.32.0 new", "perl 5.30.0 gone"]);
  box.env.PATH = "/nowhere";
  expect(box.scan("perl", "--prune").lines).toEqual(["perl 5.32.0 unchanged", "perl 5.30.0 removed"]);
  expect(fs.readdirSync(`${dirname(file)}/.links`)).toHaveLength(1);
  expect(box.wiz(["use", "perl==5.30.0", "--", "perl"]).status).toBe(1);
  expect(box.wiz(["index", "--check", dirname(file)]).status).toBe(0);
});

test("it prints a table, and suggests a tool for a misspelt one", () => {
  const box = new Machine();
  box.program("opt/bin/cmake", "cmake version 3.30.1");
  expect(box.wiz(["scan", "cmake"]).stdout).toMatch(/^Package +Version +Status +Program\ncmake +3.30.1 +new +\//);
  expect(box.wiz(["scan", "pyhton"])).toMatchObject({ status: 2, stderr: expect.stringContaining('"python"?') });
});
