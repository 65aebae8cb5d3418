import { expect, test } from "@jest/globals";
import { Sandbox } from "../../harness/sandbox.ts";
import { ids, json, layeredSandbox } from "./fixture.ts";

const box = layeredSandbox();
const found = (...args: string[]) => ids(json(box, ["search", ...args]).packages);

test.each([
  ["an identifier", "denoi", ["nuke::denoise==2"]],
  ["a namespace", "review", ["review::player"]],
  ["a whole name", "nuke::den", ["nuke::denoise==2"]],
  ["a version that is not the newest", "14.0", ["nuke==14.0"]],
  ["a description, in any letter case", "cOMPOS", ["nuke==15.1"]],
  ["an alias of an old version", "old", ["nuke==14.0"]],
  ["nothing that a higher layer replaced", "Site colours", []],
  ["nothing disabled", "retired", []],
])("a filter finds %s", (_, filter, expected) => {
  expect(found(filter)).toEqual(expected);
});

test("the best match comes first", () => {
  const ranks = new Sandbox(
    { identifier: "a", description: "Reads usd files" },
    { identifier: "b", namespace: "usd" },
    { identifier: "c", command: { usd: "x" } },
    { identifier: "openusd" },
    { identifier: "usd" },
    { identifier: "usdview", description: "Viewer" },
  );
  expect(ids(json(ranks, ["search", "usd"]).packages)).toEqual(["usd", "c", "usdview", "usd::b", "openusd", "a"]);
  expect(ids(json(ranks, ["search", "usd", "files"]).packages).slice(0, 2)).toEqual(["a", "usd"]);
});

test("any of several filters is enough", () => {
  expect(found("mpv", "vlc")).toEqual(["mpv", "vlc"]);
});

test("--all and --no-arch widen it", () => {
  expect(found("-a", "compositor")).toEqual(["nuke==16.0b1", "nuke==15.1", "nuke==14.0"]);
  expect(found("--no-arch", "finder")).toEqual(["finder==1"]);
});

test.each([
  [[], ["Package", "Command", "Registry"]],
  [
    ["--type", "package"],
    ["Package", "Registry"],
  ],
  [
    ["-t", "command"],
    ["Command", "Registry"],
  ],
])("with %j the tables are %j", (options, titles) => {
  const tables = box.wiz(["search", "nuke", ...options]).stdout.split("\n\n");
  expect(tables.map((table) => table.split(" ")[0])).toEqual(titles);
});

test.each([
  [["nkue"], 'Nothing matches "nkue". Did you mean "nuke"?'],
  [["finder"], 'Nothing matches "finder". There is a match for another system: add --no-arch.'],
  [["-t", "command", "colour"], 'No alias matches "colour". A package does: add "--type package".'],
  [[".*"], 'Nothing matches ".*". "wiz list package" shows what there is.'],
])("search %j finds nothing, and says what to try", (args, message) => {
  expect(box.wiz(["search", ...args])).toEqual({ status: 0, stdout: "", stderr: `${message}\n` });
});

test("wrong usage exits 2", () => {
  expect(box.wiz(["search"])).toMatchObject({ status: 2, stderr: expect.stringContaining("needs FILTER") });
  const { status, stderr } = box.wiz(["search", "-t", "alias", "x"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("all, package or command")]);
});

test("a sealed registry gives the same result", () => {
  const sealed = layeredSandbox();
  const before = sealed.wiz(["search", "-a", "e"]);
  expect(sealed.wiz(["index", sealed.path("site"), sealed.path("show")]).status).toBe(0);
  expect(sealed.wiz(["search", "-a", "e"])).toEqual(before);
  expect(before.stdout).toContain("nuke::denoise");
});
