import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { fitsSystem } from "../../../src/core/model/system.ts";
import { Sandbox } from "../../harness/sandbox.ts";

const tool = (from: string, more = {}) => ({ identifier: "tool", version: "1", environ: { FROM: from }, ...more });
const registriesOf = (box: Sandbox, args: string[], cwd?: string) =>
  JSON.parse(box.wiz([...args, "use", "--view", "--json", "tool"], { cwd }).stdout).registries;

test("layers stack from the named ones, through the folders above, to the user's own", () => {
  const box = new Sandbox();
  const layers = ["site", "added", "work/.wiz/registry", "work/shot/.wiz/registry", "home/.wiz/registry"];
  for (const layer of layers) box.write(`${layer}/tool.json`, tool(layer));
  const args = ["-add", box.path("added"), "-r", box.path("site")];
  const cwd = box.folder("work/shot/deep");
  expect(registriesOf(box, args, cwd)).toEqual(layers.map((layer) => box.path(layer)));
  const from = (...more: string[]) => box.environment([...args, ...more, "use", "tool"], { cwd }).FROM;
  expect([from(), from("--no-local"), from("--no-local", "--no-cwd")]).toEqual([layers[4], layers[3], layers[1]]);
});

test("a higher layer replaces one version, and hides nothing if it is disabled or for another system", () => {
  const box = new Sandbox(tool("low"), tool("low", { version: "2" }), tool("low", { version: "3" }));
  box.write("home/.wiz/registry/1.json", tool("high", { version: "1.0" }));
  box.write("home/.wiz/registry/2.json", tool("high", { version: "2", disabled: true }));
  box.write("home/.wiz/registry/3.json", tool("high", { version: "3", system: { platform: "windows" } }));
  expect([1, 2, 3].map((n) => box.environment(["use", `tool==${n}`]).FROM)).toEqual(["high", "low", "low"]);
});

test("el stands for its family, and os is a requirement", () => {
  const fits = (os: string, osName: string, osVersion: string) =>
    fitsSystem({ os }, { platform: "linux", arch: "x86_64", osName, osVersion });
  expect([fits("el >=8, <10", "rocky", "9.4"), fits("el >=8", "centos", "7"), fits("el", "debian", "12")]).toEqual([
    true,
    false,
    false,
  ]);
});

test("hidden folders are not read, and a loop of links ends", () => {
  const box = new Sandbox(tool("seen"));
  box.write("registry/.git/z.json", tool("hidden", { version: "2" }));
  fs.symlinkSync("..", `${box.folder("registry/sub")}/loop`);
  expect(box.wiz(["use", "tool", "--", "printenv", "FROM"])).toEqual({ status: 0, stdout: "seen\n", stderr: "" });
});

test("a missing registry gets a warning, and does not bring in the examples", () => {
  const { status, stderr } = new Sandbox().wiz(["-r", "absent", "use", "maya", "--", "true"]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/warning: skipped the registry .*absent: it is missing/);
});

test("a discovered registry that anyone may write to is skipped", () => {
  const box = new Sandbox(tool("site"));
  box.write("work/.wiz/registry/tool.json", tool("planted"));
  fs.chmodSync(box.path("work/.wiz"), 0o777);
  const { stdout, stderr } = box.wiz(["use", "tool", "--", "printenv", "FROM"]);
  expect(stdout).toBe("site\n");
  expect(stderr).toContain("anyone may write to it");
});
