import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { Sandbox } from "../harness/sandbox.ts";

(process.getuid() === 0 ? test : test.skip)("root leaves nothing of its own in another user's home", () => {
  const box = new Sandbox();
  const definition = box.write("shared/tool.json", { identifier: "tool" });
  const git = "git init -q && git add . && git -c user.name=a -c user.email=a@b commit -qm first";
  expect(box.run("sh", ["-c", git], { cwd: box.path("shared") }).status).toBe(0);
  box.write("work/wiz.toml", 'use = ["tool"]');
  fs.chownSync(box.home, 4321, 4322);
  for (const args of [
    ["registry", "add", `file://${box.path("shared")}`],
    ["allow"],
    ["install", definition, "-o", `${box.home}/mine/registry`],
    ["install", definition, "-o", box.path("elsewhere")],
    ["registry", "sync"],
    ["use", "--", "true"],
  ]) {
    expect({ args, ...box.wiz(args) }).toMatchObject({ args, status: 0 });
    expect(box.run("find", [box.home, "!", "-uid", "4321", "-o", "!", "-gid", "4322"]).stdout).toBe("");
  }
  expect(fs.readdirSync(box.home).sort()).toEqual([".local", ".wiz", "mine"]);
  expect(fs.statSync(box.path("elsewhere")).uid).toBe(0);
});
