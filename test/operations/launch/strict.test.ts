import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { CountingSandbox } from "../../harness/counting.ts";

const TOOL = { identifier: "tool", environ: { TOOL: "1" }, command: { say: "echo started" } };
const USE = ["use", "tool", "--", "say"];
const STARTS = { status: 0, stdout: "started\n" };
const stops = (text: string) => ({
  status: 1,
  stdout: "",
  stderr: expect.stringMatching(`--strict stops at .*${text}`),
});

test("a kept plan does not outlast a mount that fails, whether its folder goes or stays empty", async () => {
  const box = new CountingSandbox(TOOL);
  box.write("show/tool.json", TOOL);
  const args = ["--strict", "-add", box.path("show"), ...USE];
  expect(await box.warm(args)).toMatchObject(STARTS);
  fs.rmSync(box.path("show/tool.json"));
  expect(box.wiz(args)).toMatchObject(stops("show is empty"));
  fs.rmdirSync(box.path("show"));
  expect(await box.warm(args.slice(1))).toMatchObject(STARTS);
  for (const quiet of [[], ["-v", "error"]])
    expect(box.wiz([...quiet, ...args])).toMatchObject(stops("show: it is missing"));
});

test("as a setting it stops run, env, a subshell and lock, and no listing", async () => {
  const box = new CountingSandbox(TOOL);
  box.write("registry/broken.json", "{");
  await box.warm(USE);
  box.write("home/.wiz/config.toml", "command.strict = true");
  const stopped = stops("broken.json");
  for (const args of [USE, ["run", "say"], ["use", "tool"], ["lock", "tool"], ["env", "--format", "json", "tool"]]) {
    expect(box.wiz(args, { input: "echo started" })).toMatchObject(stopped);
  }
  expect(box.wiz(["env", "tool"])).toMatchObject({ ...stopped, stdout: "false\n" });
  expect(fs.readdirSync(box.cwd)).toEqual([]);
  expect(box.wiz(["list", "package"]).status).toBe(0);
});

test("a lock's install location is looked for at each launch, and the caller's part of it is not kept", async () => {
  const box = new CountingSandbox({ ...TOOL, "install-location": "${MOUNT}/tool" });
  box.write("home/.wiz/config.toml", 'environ.passthrough = ["MOUNT"]');
  box.wiz(["lock", "tool"]);
  for (const name of ["private-a", "private-b"]) box.folder(`${name}/tool`);
  const args = ["--strict", "use", "--lock", "wiz.lock", "--", "say"];
  const on = (name: string) => ({ env: { MOUNT: box.path(name) } });
  await box.warm(args, on("private-a"));
  expect(box.launch(args, on("private-b"))).toMatchObject({ ...STARTS, replayed: true });
  expect(box.wiz(args, on("private-c"))).toMatchObject(stops("of tool is missing"));
  expect(box.run("grep", ["-rl", "private-", box.cache]).stdout).toBe("");
});
