import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { CountingSandbox } from "../../harness/counting.ts";
import { Sandbox } from "../../harness/sandbox.ts";

const app = (V: string, more = {}) => ({ identifier: "app", version: "1.0", environ: { V }, ...more });
const USE = ["use", "app", "--", "printenv", "V"];
const DOUBTFUL = '{"identifier": "app",\n"environ": {"V": "1",\n"V": "~/x"}}';

test("a doubtful line is told to whoever installs, uses or analyzes that package, and to no one else", async () => {
  const box = new CountingSandbox({ identifier: "other" });
  const file = box.path("registry/app.json");
  const warnings = `wiz: warning: ${file}:3: "V" stands twice, so the one on line 2 is passed over. Merge them into one.
wiz: warning: ${file}:3: the ~ in "V" is not expanded. Write \${HOME} for the home folder.`;
  expect(box.wiz(["install", "-r", box.registry, box.write("app.json", DOUBTFUL)]).stderr).toContain(warnings);
  expect(await box.warm(USE)).toMatchObject({ stdout: "~/x\n", stderr: expect.stringContaining(warnings) });
  box.define({ identifier: "later" });
  expect(box.wiz(USE).stderr).toContain(warnings);
  box.wiz(["index", box.registry]);
  expect(box.read("registry/.wiz-index")).toMatch(/^wiz-index 1 /);
  expect(box.wiz(USE).stderr).toContain(warnings);
  expect(box.wiz(["use", "other", "--", "true"]).stderr).toBe("");
  expect(JSON.parse(box.wiz(["analyze", "--json"]).stdout).findings).toMatchObject([
    { kind: "repeated-key", file, line: 3 },
    { kind: "tilde", file, line: 3 },
  ]);
});

test.each([
  ["app_old.json", "app_old.json", "app.json"],
  ["old/app.json", "old/app.json", "app.json"],
  ["app copy.json", "app.json", "app copy.json"],
])("a launch names both a definition and its copy %s", (copy, winner, loser) => {
  const box = new Sandbox({ identifier: "other" });
  for (const name of ["app.json", copy]) box.write(`registry/${name}`, app(name));
  expect(box.wiz(USE)).toMatchObject({
    stdout: `${winner}\n`,
    stderr: expect.stringContaining(
      `${box.registry}/${winner}: it hides ${box.registry}/${loser}, which also defines app==1.0`,
    ),
  });
});

test("an equal copy, a disabled one, one for a system and one in a lower layer are meant", () => {
  const box = new Sandbox(
    app("1"),
    app("2", { disabled: true }),
    app("3", { system: { platform: "windows" } }),
    app("1"),
  );
  box.write("lower/app.json", app("4"));
  expect(box.wiz(["-r", box.path("lower"), "-r", box.registry, ...USE])).toEqual({
    status: 0,
    stdout: "1\n",
    stderr: "",
  });
});

test("a file that is nearly named right is named, and a backup or another tool's file is not", () => {
  const box = new Sandbox(app("1"));
  const near = ["a.JSON", "b.json.txt", "c.jsonc", "d.json5", "e.jsn", "f.json ", "g.Json.TXT"];
  for (const name of [...near, "h.json.bak", "i.json~", "j.txt", "k.js"]) box.write(`registry/${name}`, app("2"));
  box.write("registry/renovate.json5", { extends: [] });
  fs.symlinkSync("/no/such/mount", box.path("registry/shows"));
  fs.symlinkSync("libx.so.1", box.path("registry/libx.so"));
  const named = (name: string) =>
    `${name}: only a file whose name ends in ".json" is read. Rename it to ${name[0]}.json.`;
  const expected = [...near.map(named), "shows: the link leads nowhere. Repair it, or remove it."];
  for (const sealed of [false, true]) {
    if (sealed) box.wiz(["index", box.registry]);
    const lines = box.wiz(USE).stderr.trimEnd().split("\n");
    expect(lines.sort()).toEqual(expected.map((line) => `wiz: warning: skipped ${box.registry}/${line}`));
  }
});

test("a -r after install names the registry, unless -o does", () => {
  const box = new Sandbox();
  const file = box.write("app.json", app("1"));
  const writtenBy = (...args: string[]) => /Wrote (.*)\/app-1.0.json/.exec(box.wiz([...args, file]).stderr)?.[1];
  expect(writtenBy("install", "-r", "a")).toBe(`${box.cwd}/a`);
  expect(writtenBy("-r", "install", "install", "--registry=b")).toBe(`${box.cwd}/b`);
  expect(writtenBy("install", "-r", "a", "-o", "c")).toBe(`${box.cwd}/c`);
  expect(writtenBy("-r", "a", "install")).toBe(`${box.home}/.wiz/registry`);
  expect(box.wiz(["install", "-r", "d", "-r", "e", file]).status).toBe(2);
});
