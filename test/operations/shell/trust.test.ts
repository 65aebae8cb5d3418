import { createHash } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { ROOT, Sandbox } from "../../harness/sandbox.ts";

const TOOL = { identifier: "tool", environ: { TOOL: "1", PATH: "/tool/bin:${PATH}" }, command: { hi: "echo 'a b'" } };

function project(settings = "") {
  const sandbox = new Sandbox();
  sandbox.write("work/wiz.toml", `use = ["tool"]\n${settings}`);
  sandbox.write("work/.wiz/registry/tool.json", TOOL);
  return sandbox;
}

function hook(sandbox, options = {}) {
  const { stdout, stderr } = sandbox.wiz(["_shell-hook", "bash"], options);
  return { loads: stdout.includes("export "), stderr };
}

function records(sandbox) {
  const folder = sandbox.path("home/.local/share/wiz/trust");
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(".json")).map((name) => join(folder, name));
}

test("allow shows what will be set, and --dry-run allows nothing", () => {
  const sandbox = project();
  const { stdout } = sandbox.wiz(["allow", "--dry-run"]);
  expect(stdout).toBe(
    "Package\ntool\n\nVariable  Value\nTOOL      1\nPATH      /tool/bin:$PATH\n\nAlias  Command\nhi     echo 'a b'\n",
  );
  expect(hook(sandbox).loads).toBe(false);
  expect(sandbox.wiz(["allow"]).stdout).toBe(stdout);
  sandbox.wiz(["cache", "clear"]);
  expect(hook(sandbox).loads).toBe(true);
});

test.each([
  ["a new definition", "", "added", "work/.wiz/registry/deep/new.json"],
  ["an index", "", "added", "work/.wiz/registry/.wiz-index"],
  ["a lock", "", "added", "work/wiz.lock"],
  ["a registry by a relative path", 'registry.paths = ["../beside"]', "added", "beside/new.json"],
  ["a manifest", 'manifests = ["vcpkg.json"]\nvcpkg.ports = "ports"', "changed", "work/vcpkg.json"],
])("trust covers %s", (_, settings, change, file) => {
  const sandbox = project(settings);
  sandbox.write("work/vcpkg.json", { name: "mine" });
  sandbox.folder("work/ports");
  expect(sandbox.wiz(["allow"])).toMatchObject({ status: 0 });
  expect(hook(sandbox).loads).toBe(true);
  sandbox.write(file, { identifier: "new" });
  expect(hook(sandbox)).toEqual({ loads: false, stderr: expect.stringContaining(`${change} ${sandbox.path(file)}\n`) });
});

test.each([
  [
    "a path dependency's new command",
    "beside/package.json",
    { name: "dep", version: "1.0.0", bin: { ls: "x" } },
    '"ls"',
  ],
  [
    "an installed module's",
    "work/nodepy_modules/mod/package.json",
    { name: "mod", version: "1.0.0", bin: { ls: "x" } },
    '"ls"',
  ],
  ["a new folder of programs", "work/nodepy_modules/.bin/ls", "", "nodepy_modules/.bin"],
])("trust covers what a manifest leads to: %s", (_, file, content, shown) => {
  const sandbox = project('manifests = ["ppym:package.json"]');
  const dependencies = { dep: "../beside", mod: "^1.0.0" };
  sandbox.write("work/package.json", { name: "mine", version: "1.0.0", dependencies });
  sandbox.write("beside/package.json", { name: "dep", version: "1.0.0" });
  sandbox.write("work/nodepy_modules/mod/package.json", { name: "mod", version: "1.0.0" });
  expect(sandbox.wiz(["allow"])).toMatchObject({ status: 0 });
  const { stdout } = sandbox.wiz(["_shell-hook", "bash"]);
  expect(stdout).toContain("export PYTHONPATH");
  expect(stdout.slice(stdout.indexOf("_wiz_files="))).toContain(sandbox.path(file.replace(/\/ls$/, "")));
  sandbox.write(file, content);
  expect(hook(sandbox)).toEqual({ loads: false, stderr: expect.stringContaining(shown) });
  sandbox.wiz(["allow"]);
  expect(hook(sandbox).loads).toBe(true);
});

test.each([
  ["one path without a list", "wiz.toml", 'registry.paths = "./reg"'],
  ["a quoted key", "wiz.toml", '"registry.paths" = ["reg"]'],
  ["the default of -r", "wiz.toml", 'command.registry = "reg"'],
  ["the default of --add-registry", "wiz.toml", '"command.add_registry" = "reg/../reg"'],
  ["a link from outside", "wiz.toml", 'registry.paths = ["ROOT/door/reg"]'],
  ["a link in the home folder", "wiz.toml", 'registry.paths = ["~/door/reg"]'],
  ["a full path elsewhere in the checkout", "show/wiz.toml", 'registry.paths = ["ROOT/work/reg"]'],
  ["the user's own settings", "../home/.wiz/config.toml", 'registry.paths = ["ROOT/door/reg"]'],
])("trust covers a registry however it is named: %s", (_, file, text) => {
  const sandbox = new Sandbox();
  for (const door of ["door", "home/door"]) fs.symlinkSync(sandbox.cwd, sandbox.path(door));
  sandbox.folder("work/.git");
  sandbox.write("work/wiz.toml", 'use = ["tool"]');
  sandbox.write(`work/${file}`, `use = ["tool"]\n${text.replace("ROOT", sandbox.root)}`);
  sandbox.write("work/reg/tool.json", TOOL);
  const options = { cwd: sandbox.folder("work/show") };
  expect(sandbox.wiz(["allow"], options)).toMatchObject({ status: 0 });
  expect(hook(sandbox, options).loads).toBe(true);
  sandbox.write("work/reg/tool.json", { ...TOOL, environ: { TOOL: "2" } });
  expect(hook(sandbox, options)).toEqual({ loads: false, stderr: expect.stringContaining("reg/tool.json") });
});

test("a record of format 1 still allows its project, through a link too", () => {
  const sandbox = project();
  const sha256 = (text) => createHash("sha256").update(text).digest("hex");
  const text = fs.readFileSync(`${ROOT}/test/fixtures/trust/format-1.json`, "utf8").replaceAll("/project", sandbox.cwd);
  const { project: file, files } = JSON.parse(text);
  const [folder, scope] = [file, sandbox.path("work/.wiz/registry")].map((path) => sha256(path).slice(0, 32));
  const digest = sha256(JSON.stringify(files.map((entry) => [entry.path, entry.sha256])));
  sandbox.write(`home/.local/share/wiz/trust/${folder}/${scope}-${digest}.json`, text);
  const door = sandbox.path("door");
  fs.symlinkSync(sandbox.cwd, door);
  expect([hook(sandbox).loads, hook(sandbox, { cwd: door, env: { PWD: door } }).loads]).toEqual([true, true]);
});

test("trust does not cover the site's registry, or the times of files", () => {
  const sandbox = project();
  sandbox.write("work/wiz.toml", `use = ["tool"]\nregistry.paths = ["${sandbox.folder("site")}"]`);
  sandbox.wiz(["allow"]);
  sandbox.write("site/new.json", { identifier: "new" });
  sandbox.write("work/.wiz/registry/tool.json", TOOL);
  expect(hook(sandbox).loads).toBe(true);
});

test("a registry further down, and a copy of the project, are each allowed by themselves", () => {
  const sandbox = project();
  sandbox.wiz(["allow"]);
  fs.cpSync(sandbox.cwd, sandbox.path("copy"), { recursive: true });
  expect(hook(sandbox, { cwd: sandbox.path("copy") }).loads).toBe(false);
  sandbox.write("work/shot/.wiz/registry/tool.json", TOOL);
  const shot = { cwd: sandbox.path("work/shot") };
  expect(hook(sandbox, shot).loads).toBe(false);
  sandbox.wiz(["allow"], shot);
  expect([hook(sandbox, shot).loads, hook(sandbox).loads]).toEqual([true, true]);
  sandbox.wiz(["deny"]);
  expect(hook(sandbox, shot)).toEqual({ loads: false, stderr: "" });
});

test("allow shows the difference, with control characters spelled out", () => {
  const sandbox = project("# one\n# two\n");
  sandbox.wiz(["allow"]);
  const file = sandbox.write("work/.wiz/registry/tool.json", {
    ...TOOL,
    environ: { ...TOOL.environ, TOOL: "\u009b2" },
  });
  const difference = `changed ${file}\n  -     "TOOL": "1",\n  +     "TOOL": "\\x9b2",\n\n`;
  expect(sandbox.wiz(["allow"]).stdout).toContain(difference);
  expect(records(sandbox)).toHaveLength(1);
});

test("what does not resolve is not allowed, and what does not parse can be denied", () => {
  const sandbox = project();
  sandbox.write("work/wiz.toml", 'use = ["nope"]');
  expect(sandbox.wiz(["allow"]).status).toBe(1);
  expect(hook(sandbox).stderr).toContain("is not allowed yet");
  sandbox.write("work/wiz.toml", "use = [");
  expect(hook(sandbox)).toEqual({ loads: false, stderr: expect.stringContaining("wiz.toml:1: invalid TOML") });
  expect(sandbox.wiz(["deny"]).status).toBe(0);
  expect(sandbox.wiz(["allow", sandbox.home]).stderr).toContain("there is no project file in or above");
});

test("a damaged record trusts nothing, and a newer one is refused by name", () => {
  const sandbox = project();
  sandbox.wiz(["allow"]);
  const [record] = records(sandbox);
  fs.writeFileSync(record, '{"format": 1, "fi');
  expect(hook(sandbox).loads).toBe(false);
  fs.writeFileSync(record, '{"format": 2}');
  expect(hook(sandbox)).toEqual({ loads: false, stderr: expect.stringContaining("this trust record has format 2") });
});
