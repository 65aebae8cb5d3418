import { expect, test } from "@jest/globals";
import { Sandbox } from "../../harness/sandbox.ts";
import { json, layeredSandbox } from "./fixture.ts";

const box = layeredSandbox();

test("view shows a definition and its file", () => {
  expect(box.wiz(["view", "denoise"]).stdout).toBe(`path: ${box.path("site/3.json")}
registry: ${box.path("site")}
identifier: denoise
namespace: nuke
version: 2
variants:
  - identifier: 15
  - identifier: 14
`);
});

test("it names the file that the definition replaces", () => {
  expect(box.wiz(["view", "colour"]).stdout).toContain(`replaces:\n  - ${box.path("site/4.json")}\n`);
});

test("--json prints the definition alone", () => {
  expect(json(box, ["view", "nuke<15"])).toEqual(JSON.parse(box.read("site/0.json")));
});

test.each([
  ["nuke", "15.1"],
  ["nuke>=15.0b1", "16.0b1"],
  ["nuke>15.1", "16.0b1"],
  ["old", "14.0"],
])("%s is version %s", (request, version) => {
  expect(json(box, ["view", request]).version).toBe(version);
});

test("an alias leads to the package that wiz run takes", () => {
  expect(box.wiz(["view", "play"]).stderr).toBe('"play" is an alias of vlc.\n');
  expect(json(box, ["view", "review::play"]).identifier).toBe("player");
});

test.each([
  ["nkue", 1, 'Did you mean "nuke"?'],
  ["nuke==9", 1, "no version of nuke matches"],
  ["denoise[13]", 1, 'no variant "13"'],
  ["finder", 1, "only for windows"],
  ["retired", 1, "is disabled"],
  ["old>=15", 1, 'defines the alias "old"'],
  ["nuke=1", 2, "malformed request"],
])("view %s fails with %i: %s", (request, status, cause) => {
  expect(box.wiz(["view", request])).toEqual({ status, stdout: "", stderr: expect.stringContaining(cause) });
});

const TEXT = '{\n  // A note\n  "identifier": "tool",\n  "version": 1.10,\n  "description": "Café",\n}\n';

test.each([
  ["a byte-order mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
  ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
])("a definition saved with %s reads like a clean one", (_, bytes) => {
  const saved = new Sandbox({ identifier: "other" });
  saved.write("registry/tool.json", bytes);
  expect(json(saved, ["view", "tool"])).toEqual({ identifier: "tool", version: "1.10", description: "Café" });
});

test("a definition saved as Latin-1 is refused by name", () => {
  const saved = new Sandbox({ identifier: "other" });
  saved.write("registry/tool.json", Buffer.from(TEXT, "latin1"));
  expect(saved.wiz(["view", "tool"]).stderr).toMatch(/tool\.json:5: .*Latin-1/);
});
