import { expect, test } from "@jest/globals";
import { Sandbox } from "../../harness/sandbox.ts";

test("a seal's prepared rows are those that the files give", () => {
  const box = new Sandbox(
    {
      identifier: "plain",
      description: "A tool",
      command: { run: "x" },
      variants: [{ identifier: "v", command: { go: "y" } }],
    },
    ...["1.9", "1.10", "2.0a1"].map((version) => ({ identifier: "staged", namespace: "a", version })),
    { identifier: "alpha", version: "1a1" },
    { identifier: "paused", version: "1" },
    { identifier: "paused", version: "2", disabled: true },
    { identifier: "native", version: "1" },
    { identifier: "native", version: "2", system: { platform: "windows" } },
    ...["old", "new"].map((description) => ({ identifier: "again", version: "1", description })),
    { identifier: "layered", version: "1" },
    { identifier: "other", version: "1", description: "Has an a" },
    { identifier: "other", version: "2" },
  );
  box.write("upper/layered.json", { identifier: "layered", version: "2" });
  const lines = [
    ["list", "package"],
    ["list", "package", "--no-arch"],
    ["search", "a"],
    ["search", "a", "--all"],
  ];
  const rows = () => lines.map((line) => JSON.parse(box.wiz(["-add", box.path("upper"), ...line, "--json"]).stdout));
  const fromFiles = rows();
  expect(fromFiles[0]).toHaveLength(8);
  box.wiz(["index", box.registry, box.path("upper")]);
  expect(box.read("registry/.wiz-index")).toContain('["a::staged",["003.json","1.10"');
  expect(rows()).toEqual(fromFiles);
});
