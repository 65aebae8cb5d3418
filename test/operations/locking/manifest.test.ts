import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { Sandbox } from "../../harness/sandbox.ts";

const MANIFEST = {
  name: "game",
  dependencies: ["zlib"],
  features: { sound: { description: "Sound", dependencies: ["ogg"] } },
};

function game() {
  const box = new Sandbox({ identifier: "cc", version: "1", environ: { CC: "1" } });
  const port = (name: string, version: string) =>
    box.write(`ports/${name}/vcpkg.json`, { name, "version-string": version, "port-version": 3 });
  port("zlib", "vista");
  port("ogg", "jura");
  box.write("work/vcpkg.json", MANIFEST);
  box.folder("work/vcpkg_installed");
  return { box, port };
}

test("a manifest's packages are locked, checked and updated with the options that they were locked with", () => {
  const { box, port } = game();
  const lock = box.path("job.lock");
  const asked = ["cc", "--manifest", "vcpkg:.", "--ports", "../ports", "--feature", "sound"];
  const solved = box.environment(["use", ...asked]);
  box.wiz(["lock", ...asked, "-o", lock]);
  const cwd = box.folder("far/away");
  expect(box.wiz(["lock", "--check", "-o", lock], { cwd })).toMatchObject({ status: 0, stdout: "" });

  port("ogg", "trias");
  expect(box.environment(["use", "--lock", lock], { cwd })).toEqual(solved);
  const change = "vcpkg::ogg==jura#3 -> vcpkg::ogg==trias#3";
  expect(box.wiz(["lock", "--check", "-o", lock], { cwd }).stdout).toContain(change);
  expect(box.wiz(["lock", "--update", "ogg", "-o", lock], { cwd }).stderr).toContain(change);
});

test("a project's lock is out of date once one of its manifests is edited", () => {
  const { box } = game();
  box.write("work/wiz.toml", 'manifests = ["."]\nvcpkg.ports = "../ports"\n');
  box.wiz(["lock"]);
  fs.renameSync(box.path("ports"), box.path("aside"));
  expect(box.wiz(["use", "--", "true"])).toEqual({ status: 0, stdout: "", stderr: "" });

  fs.renameSync(box.path("aside"), box.path("ports"));
  box.write("work/vcpkg.json", { ...MANIFEST, dependencies: ["ogg"] });
  expect(box.wiz(["use", "--", "true"]).stderr).toContain("wiz.lock is out of date");
  expect(box.wiz(["lock"]).stderr).toContain("+ vcpkg::ogg==jura#3\n  - vcpkg::zlib==vista#3");
});

test("use, why, graph and lock all keep a project's locked versions when they get a manifest's option", () => {
  const { box } = game();
  box.write("work/wiz.toml", 'use = ["cc"]\nmanifests = ["."]\nvcpkg.ports = "../ports"\n');
  box.wiz(["lock"]);
  box.define({ identifier: "cc", version: "2" });
  for (const command of [["use", "--view"], ["why", "cc"], ["graph"], ["lock", "-o", "-"]]) {
    const { status, stdout } = box.wiz([...command, "--feature", "sound"]);
    expect({ command, status, stdout }).toEqual({
      command,
      status: 0,
      stdout: expect.stringMatching(/cc==1|"version": "1"/),
    });
    if (command[0] !== "why") expect(stdout).toContain("ogg");
  }
});
