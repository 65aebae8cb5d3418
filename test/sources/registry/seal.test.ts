import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { CountingSandbox } from "../../harness/counting.ts";
import { ROOT, Sandbox } from "../../harness/sandbox.ts";

const tool = (TOOL: string) => ({
  identifier: "tool",
  "install-location": ".",
  environ: { TOOL, AT: "$INSTALL_LOCATION" },
});
const USE = ["use", "tool", "--", "printenv", "TOOL"];

test("a sealed registry is trusted until it is sealed again or unsealed", async () => {
  const box = new CountingSandbox(tool("old"), { identifier: "gone" });
  expect(box.wiz(["index", "--check", box.registry]).status).toBe(1);
  expect(box.wiz(["index", box.registry])).toMatchObject({ status: 0, stdout: "" });
  expect(box.wiz(["index", "--check", box.registry]).status).toBe(0);

  box.write("registry/001.json", tool("new"));
  fs.renameSync(box.path("registry/002.json"), box.path("registry/003.json"));
  expect((await box.warm(USE)).stdout).toBe("old\n");
  const check = box.wiz(["index", "--check", "--json", box.registry]);
  expect(check.status).toBe(1);
  expect(JSON.parse(check.stdout)[0].changes).toEqual([
    { path: "001.json", change: "changed" },
    { path: "003.json", change: "added" },
    { path: "002.json", change: "removed" },
  ]);

  box.wiz(["index", box.registry]);
  expect(box.wiz(USE).stdout).toBe("new\n");
  await box.warm(USE);
  box.write("registry/001.json", tool("newest"));
  box.wiz(["index", "--remove", box.registry]);
  expect(box.wiz(USE).stdout).toBe("newest\n");
});

test("a sealed registry can be moved", () => {
  const box = new Sandbox(tool("1"));
  box.wiz(["index", box.registry]);
  fs.renameSync(box.registry, box.path("moved"));
  expect(box.environment(["-r", box.path("moved"), "use", "tool"]).AT).toBe(box.path("moved"));
  expect(box.wiz(["index", "--check", box.path("moved")]).status).toBe(0);
});

test.each([
  ["cut short", (text: string) => text.slice(0, -5), "cut short"],
  ["of a newer format", (text: string) => text.replace("wiz-index 1", "wiz-index 9"), "it has format 9"],
])("a seal that is %s gets a warning, and the files are read", (_, damage, warning) => {
  const box = new Sandbox(tool("1"));
  box.wiz(["index", box.registry]);
  box.write("registry/.wiz-index", damage(box.read("registry/.wiz-index")));
  expect(box.wiz(USE)).toEqual({ status: 0, stdout: "1\n", stderr: expect.stringContaining(warning) });
});

test("a seal of format 1 opens", () => {
  const environment = new Sandbox().environment(["-r", `${ROOT}/test/fixtures/sealed-1`, "use", "maya::xmlf==1.2"]);
  expect(environment).toMatchObject({ XMLF_BUILD: "maya2024", PYTHON_VERSION: "3.11.9", STUDIO: "example" });
});

test("the files that the first release left out of its seal are read", () => {
  const result = new Sandbox().wiz(["-r", `${ROOT}/test/fixtures/sealed-1-partly`, ...USE]);
  expect(result).toEqual({
    status: 0,
    stdout: "$new\n",
    stderr: expect.stringMatching(/^wiz: warning: skipped \S+broken.json:1: .*\n$/),
  });
});
