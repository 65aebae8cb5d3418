import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "@jest/globals";
import { readSettingsFile } from "../../../src/sources/settings/parse.ts";
import { findProject } from "../../../src/sources/settings/project.ts";
import { Inputs } from "../../../src/support/files/inputs.ts";

const folder = fs.mkdtempSync(join(tmpdir(), "wiz-test-"));
afterAll(() => fs.rmSync(folder, { recursive: true }));

function read(name, text) {
  fs.writeFileSync(join(folder, name), text);
  return readSettingsFile(join(folder, name)).table;
}

const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");
const long = "x".repeat(100_000);

test.each([
  [
    "a.yaml",
    `a0: &a0 [${"x".repeat(4000)}]\n${lines(9, (n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(4)}]`)}`,
    "exceed 4 MiB",
  ],
  ["a.yaml", `a: &a ${long}\n? [${"*a,".repeat(50_000)}]\n: 1`, "too many aliases"],
  [
    "a.yaml",
    `a: &a\n${lines(9000, (n) => `  k${n}: 1`)}\n${lines(9000, (n) => `b${n}: {<<: *a}`)}`,
    "too many aliases",
  ],
  ["a.toml", `[${long}]\n${lines(9000, (n) => `k${n} = 1`)}`, "a key has more than 1000 characters"],
  ["a.toml", `${"a.".repeat(500_000)}a = 1`, "more than 50000 dots"],
  ["a.toml", lines(8000, (n) => `k${n}${".a".repeat(60)} = 1`), "more than 50000 dots"],
  ["a.toml", `a = [${"{},".repeat(300_000)}]`, "opening brackets"],
  ["a.json", JSON.stringify({ [long]: { a: 1 } }), "a key has more than 1000 characters"],
])("what would swell in memory is refused: case %#, %s", (name, text, cause) => {
  expect(() => read(name, text)).toThrow(cause);
});

test("anchors of an ordinary size are read", () => {
  expect(read("a.yaml", "a: &a {x: 1}\nb: {<<: *a, y: 2}\nuse: [m==1.*]")).toMatchObject({ b: { x: "1", y: "2" } });
});

test("each decimal keeps its text, wherever its name also occurs", () => {
  const text = 'note = "v = 1.50 "\nv = 8.10 # v = 8.1\nn = 0\n[t]\nv = 8.1\nu = { v = 8.100, w = 0.0 }';
  const t = { v: "8.1", u: { v: "8.100", w: "0.0" } };
  expect(read("a.toml", text)).toEqual({ note: "v = 1.50 ", v: "8.10", n: 0, t });
});

test("a huge package.json is no project file", () => {
  fs.writeFileSync(join(folder, "package.json"), '{"wiz": {}}');
  expect(findProject(new Inputs({}, folder), () => {}).file).toBe(join(folder, "package.json"));
  fs.truncateSync(join(folder, "package.json"), 2 ** 30);
  expect(findProject(new Inputs({}, folder), () => {})).toBeUndefined();
});
