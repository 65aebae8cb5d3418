import { execFile } from "node:child_process";
import fs from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "@jest/globals";
import { CountingSandbox } from "../../harness/counting.ts";
import { Sandbox, WIZ } from "../../harness/sandbox.ts";

const TOOL = { identifier: "tool", environ: { TOOL: "1", WHERE: "${TMPDIR}/x" }, command: { say: "echo said" } };
const USE = ["use", "tool", "--", "printenv", "TOOL"];
const WORKS = { status: 0, stdout: "1\n", stderr: "" };

test("one plan serves any command, from any folder below the same project", async () => {
  const box = new CountingSandbox(TOOL);
  await box.warm(USE);
  const elsewhere = { cwd: box.folder("work/deep/down") };
  expect(box.launch(["use", "tool", "--", "say", "it"], elsewhere)).toMatchObject({
    stdout: "said it\n",
    replayed: true,
  });
  await box.warm(["run", "say", "--", "it"]);
  expect(box.launch(["run", "say", "--", "$X"])).toMatchObject({ stdout: "said $X\n", replayed: true });
});

test("a long command line has a plan of its own", async () => {
  const box = new CountingSandbox(TOOL);
  const args = (middle: string) => ["--init", `A=${"a/".repeat(200)}${middle}`, "use", "tool", "--", "printenv", "A"];
  await box.warm(args("1"));
  await box.warm(args("2"));
  expect(box.launch(args("1"))).toMatchObject({ stdout: expect.stringMatching(/1\n$/), replayed: true });
});

test("variables that pass through are read at each launch", async () => {
  const box = new CountingSandbox(TOOL);
  const args = ["use", "tool", "--", "printenv", "WHERE", "DISPLAY", "LC_TIME"];
  await box.warm(args, { env: { TMPDIR: "/a" } });
  const env = { TMPDIR: "/$b c", DISPLAY: ":1", LC_TIME: "C" };
  expect(box.launch(args, { env })).toMatchObject({ stdout: "/$b c/x\n:1\nC\n", replayed: true });
  expect(box.launch(args).stdout).toBe("${TMPDIR}/x\n");
});

test("a relative registry is found from each working folder", async () => {
  const box = new CountingSandbox();
  for (const name of ["a", "b"]) box.write(`${name}/r/tool.json`, { identifier: "tool", environ: { TOOL: name } });
  await box.warm(["-r", "r", ...USE], { cwd: box.path("a") });
  expect(box.launch(["-r", "r", ...USE], { cwd: box.path("b") }).stdout).toBe("b\n");
});

test("warnings are repeated", async () => {
  const box = new CountingSandbox(TOOL);
  box.write("registry/it's broken.json", "{");
  const first = box.launch(USE);
  expect(first.stderr).toMatch(/^wiz: warning: skipped .*it's broken.json:1/);
  expect((await box.warm(USE)).stderr).toBe(first.stderr);
});

test("a plugin rules out a plan, and so does --no-cache", async () => {
  const box = new CountingSandbox(TOOL);
  expect(box.launch(["--no-cache", ...USE])).toMatchObject(WORKS);
  expect(fs.existsSync(box.cache)).toBe(false);
  await box.warm(USE);
  box.write("home/.wiz/plugins/plugin.cjs", "exports.register = () => {};");
  expect(box.launch(USE).replayed).toBe(false);
  expect(box.launch(["-v", "debug", ...USE]).stderr).toContain("not kept: a plugin can depend on anything");
});

test("30 first launches at once all succeed", async () => {
  const box = new CountingSandbox(TOOL);
  const launches = Array.from({ length: 30 }, () => promisify(execFile)(WIZ, USE, { cwd: box.cwd, env: box.env }));
  for (const result of await Promise.all(launches)) expect(result).toEqual({ stdout: "1\n", stderr: "" });
  expect(await box.warm(USE)).toMatchObject(WORKS);
});

test.each(["plans-1", "indexes", "code"])("a truncated file in %s is made again", async (section) => {
  const box = new CountingSandbox(TOOL);
  for (const share of [0, 0.05, 0.5, 0.99]) {
    await box.warm(USE);
    for (const file of box.cached(section)) fs.truncateSync(file, Math.floor(fs.statSync(file).size * share));
    if (section !== "plans-1") for (const file of box.cached("plans-1")) fs.rmSync(file);
    expect(box.launch(USE)).toEqual({ ...WORKS, replayed: false });
  }
});

test("a launch needs no cache that can be written to", () => {
  const box = new CountingSandbox(TOOL);
  // A limit on file size fails each write as a full disk does, and binds root too.
  const full = box.run("sh", ["-c", `trap '' XFSZ; ulimit -f 0; exec "$@"`, "sh", WIZ, ...USE], {
    env: { _WIZ_NODE: process.execPath },
  });
  expect(full).toEqual(WORKS);
  expect(box.cached("indexes")).toEqual([]);
  fs.rmSync(box.cache, { recursive: true });
  fs.mkdirSync(box.cache, { mode: 0o500 });
  expect(box.wiz(USE)).toEqual(WORKS);
  expect(box.wiz(USE, { env: { XDG_CACHE_HOME: box.write("a-file", "") } })).toEqual(WORKS);
  expect(box.wiz(USE, { env: { HOME: undefined } })).toEqual(WORKS);
});

test("a cache that others can write to is not used", async () => {
  const box = new CountingSandbox(TOOL);
  await box.warm(USE);
  const [plan] = box.cached("plans-1");
  fs.writeFileSync(plan, fs.readFileSync(plan, "utf8").replace("TOOL=1", "TOOL=2"));
  expect(box.wiz(USE).stdout).toBe("2\n");
  fs.chmodSync(box.cache, 0o770);
  expect(box.launch(USE)).toEqual({ ...WORKS, replayed: false });
  expect(box.wiz(["cache", "info"]).stdout).toContain("is not used: other users can write to it");
});

test("the cache is bounded, and can be shown and cleared", async () => {
  const box = new CountingSandbox(TOOL);
  const plans = () => JSON.parse(box.wiz(["cache", "info", "--json"]).stdout).sections[0];
  const { maxFiles } = plans();
  for (let n = 0; n < maxFiles + 10; n++) box.write(`${box.cache}/plans-1/old-${n}`, "");
  await box.warm(USE);
  expect(plans().files).toBeLessThan(maxFiles);
  expect(box.wiz(["cache", "clear"]).status).toBe(0);
  expect(plans()).toMatchObject({ name: "plans", files: 0 });
  expect(box.launch(USE)).toEqual({ ...WORKS, replayed: false });
});

test("requests after -- do not get the plan of other requests", async () => {
  const box = new CountingSandbox(TOOL, { identifier: "other", environ: { OTHER: "1" } });
  await box.warm(["env", "tool"]);
  expect(box.wiz(["env", "--", "tool"]).stdout).toContain("TOOL=");
  expect(box.wiz(["env", "--", "other"]).stdout).toContain("OTHER=");
});

test("compiled code that has lost a block is made again, and whole code is kept", async () => {
  const box = new CountingSandbox(TOOL);
  const view = ["use", "--view", "tool"];
  const { stdout } = box.wiz(view);
  const file = box.cached("code").find((path) => path.endsWith("-wiz-use"));
  const { ino } = fs.statSync(file);
  box.wiz(view);
  expect(fs.statSync(file).ino).toBe(ino);
  fs.writeFileSync(file, fs.readFileSync(file).fill(0, 8192, 12288));
  expect(box.wiz(view)).toEqual({ status: 0, stdout, stderr: "" });
  expect(fs.statSync(file).ino).not.toBe(ino);
});

test("root makes no cache in another user's home", () => {
  const box = new CountingSandbox(TOOL);
  // Any other user owns the home already, and gets a cache.
  const isRoot = process.getuid() === 0;
  if (isRoot) fs.chownSync(box.home, 4321, 4321);
  expect(box.wiz(USE)).toEqual(WORKS);
  expect(fs.readdirSync(box.home)).toEqual(isRoot ? [] : [".cache"]);
});

test("a plan does not outlast the choice of another Node", async () => {
  const box = new CountingSandbox(TOOL);
  const env = { _WIZ_NODE: box.write("other-node", box.read("node")) };
  await box.warm(USE);
  expect(box.launch(USE, { env })).toEqual({ ...WORKS, replayed: false });
  expect(await box.warm(USE, { env })).toMatchObject(WORKS);
});

test("a Node that has worked is given flags for a launch, and is asked for its version again once it is replaced", () => {
  const box = new Sandbox(TOOL);
  box.write("home/.wiz/plugins/flags.cjs", "exports.register = () => console.error(process.execArgv.length);");
  const isTuned = (args = USE) => Number(box.wiz(args).stderr) > 0;
  const known = Number(process.versions.node.split(".")[0]) <= 24;
  expect([isTuned(), isTuned(), isTuned(["list", "package"])]).toEqual([false, known, false]);
  fs.utimesSync(box.path("home/.cache/wiz/code/node"), 0, 0);
  expect([isTuned(), isTuned()]).toEqual([false, known]);
});
