import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { Sandbox } from "../../harness/sandbox.ts";

const LOADER_PATH = process.platform === "darwin" ? "DYLD_LIBRARY_PATH" : "LD_LIBRARY_PATH";

test("each option becomes its key", () => {
  const box = new Sandbox();
  const { stdout } = box.wiz([
    ...["new", "xmlf", "--namespace", "maya", "--version", "1.10", "--description", "A plug-in", "--auto-use"],
    ...["--env", "A=1=2", "--env", "B=${A}", "--alias", "x=xmlf --fast", "--requires", "a >=1", "--requires", "b"],
    ...["--condition", "maya", "--constraint", "c <2", "--conflict", "d", "--dry-run"],
  ]);
  expect(JSON.parse(stdout)).toEqual({
    identifier: "xmlf",
    namespace: "maya",
    version: "1.10",
    description: "A plug-in",
    "auto-use": true,
    environ: { A: "1=2", B: "${A}" },
    command: { x: "xmlf --fast" },
    requirements: ["a >=1", "b"],
    conditions: ["maya"],
    constraints: ["c <2"],
    conflicts: ["d"],
  });
  expect(fs.existsSync(box.path("home/.wiz"))).toBe(false);
});

test("the line that it suggests works, and a second one needs --overwrite", () => {
  const box = new Sandbox();
  const create = (...more: string[]) => box.wiz(["new", "maya::xmlf==2", "-o", "my tools", ...more]);
  const line = /^Try: (.*)/m.exec(create("--env", "A=first").stderr)![1]!;
  expect(create("--env", "A=second").status).toBe(1);
  expect(box.run("sh", ["-c", line]).stdout).toContain("first");
  expect(create("--env", "A=second", "-f").status).toBe(0);
  expect(box.read("work/my tools/maya-xmlf-2.json")).toContain("second");
});

test("the suggested line does not name a registry that is found anyway", () => {
  expect(new Sandbox().wiz(["new", "film", "-o", ".wiz/registry"]).stderr).toContain("Try: wiz use --view film\n");
});

test("a prefix gives a search path for each thing that it holds, its version and an alias", () => {
  const box = new Sandbox();
  const prefix = box.path("my apps/tool-1.4");
  box.write(`${prefix}/bin/tool`, '#!/bin/sh\necho "tool $1"\n');
  const files = ["lib64/libt.so", "lib/libs.a", "include/t.h", "share/man/man1/t.1", "lib/pkgconfig/t.pc"];
  for (const file of [...files, "lib/cmake/t/t.cmake", "lib/python3.11/site-packages/t.py"])
    box.write(`${prefix}/${file}`, "");
  box.folder(`${prefix}/sbin`);
  expect(box.wiz(["new", "tool", "--prefix", "../my apps/tool-1.4/"]).status).toBe(0);
  expect(box.wiz(["run", "tool==1.4", "--", "ran"]).stdout).toBe("tool ran\n");
  expect(box.environment(["use", "tool"])).toMatchObject({
    PATH: expect.stringContaining(`${prefix}/bin:/usr/`),
    [LOADER_PATH]: `${prefix}/lib64`,
    LIBRARY_PATH: `${prefix}/lib:${prefix}/lib64`,
    CPATH: `${prefix}/include`,
    MANPATH: `${prefix}/share/man:`,
    PKG_CONFIG_PATH: `${prefix}/lib/pkgconfig`,
    CMAKE_PREFIX_PATH: prefix,
    PYTHONPATH: `${prefix}/lib/python3.11/site-packages`,
  });
});

test("modules for several Pythons become variants that follow the Python in use", () => {
  const box = new Sandbox({ identifier: "python", version: "3.9.1" });
  for (const version of ["3.9", "3.11"]) box.write(`mod/lib/python${version}/site-packages/m.py`, "");
  box.wiz(["new", "mod", "--prefix", box.path("mod")]);
  expect(box.environment(["use", "mod"]).PYTHONPATH).toContain("python3.11");
  expect(box.environment(["use", "mod", "python"]).PYTHONPATH).toContain("python3.9");
});

test("modules for any Python 3 are found beside those for one version", () => {
  const box = new Sandbox({ identifier: "python", version: "3.9.1" });
  const [own, shared] = ["3.11", "3"].map((version) => box.folder(`mod/lib/python${version}/dist-packages`));
  box.wiz(["new", "mod", "--prefix", box.path("mod")]);
  expect(box.environment(["use", "mod"]).PYTHONPATH).toBe(`${own}:${shared}`);
  expect(box.environment(["use", "mod", "python"]).PYTHONPATH).toBe(shared);
});

test.each([
  [["../x"], 2, '"identifier" cannot be "../x"'],
  [["x", "--version", "latest"], 2, "not a PEP 440 version"],
  [["x==1", "--version", "2"], 2, "the version is given twice"],
  [["x", "--requires", "a 1"], 2, "malformed request"],
  [["x", "--env", "A"], 2, "--env needs NAME=VALUE"],
  [["x", "--prefix", "absent"], 1, '"absent" is not a folder'],
  [["x", "--prefix", "a:b"], 1, "has a colon"],
  [["x", "--prefix", "$HOME"], 1, "$HOME would be read as a variable"],
])("%j is refused", (args, status, message) => {
  const box = new Sandbox();
  for (const folder of ["a:b", "$HOME"]) box.folder(`work/${folder}`);
  expect(box.wiz(["new", ...args])).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(fs.existsSync(box.path("home/.wiz"))).toBe(false);
});
