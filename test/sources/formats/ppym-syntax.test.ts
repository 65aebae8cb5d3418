import { spawnSync } from "node:child_process";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { readManifest } from "../../../src/sources/formats/ppym/manifest.ts";
import { isNpm } from "../../../src/sources/formats/ppym/npm.ts";
import { matcher } from "../../../src/sources/formats/ppym/pattern.ts";
import { parseSelector } from "../../../src/sources/formats/ppym/selector.ts";
import { PPYM_VERSIONS } from "../../../src/sources/formats/ppym/version.ts";
import { Sandbox, testWith } from "../../harness/sandbox.ts";

const box = new Sandbox();
const write = (data, folder = "work") => box.write(`${folder}/package.json`, { name: "pkg", version: "1", ...data });

test.each([
  ["*", "0.0.1 1.2.0-dev", "junk"],
  ["1.2", "1.2.0 01.2", "1.2.1 1.2.0-dev"],
  ["= 1.2.3", "1.2.3", "1.2.3+b"],
  ["<=1.2.3", "1.2.3 1.2.3-rc", "1.2.3+b 1.2.4"],
  [">1.2", "1.2.1 1.2.0+b", "1.2.0"],
  ["<2.0.0", "2.0.0-rc1", "2.0.0"],
  [">=1.0.0-next", "1.0.0-next 1.0.0", "1.0.0-dev"],
  ["~1", "1.0.9", "1.1.0 1.1.0-dev"],
  ["~0.0.5", "0.0.13", "0.0.4 0.1.0"],
  ["^0.1.0", "0.9.0", "1.0.0-a 0.0.9"],
  ["1.0 - 1.2", "1.0.0 1.2.0", "1.2.1"],
  ["1.x", "1.2.0-dev 1.9.9", "2.0.0"],
  ["x.9.1", "7.9.1", "7.9.2"],
  ["1.2.3-x", "1.2.3 1.2.3-dev", "1.2.4"],
  ["1.2.3-fix", "1.2.3-fix", "1.2.3"],
  ["~2.7 || >=3.3 ||", "2.7.18 3.11.7", "3.2.0"],
])("%s takes %s, and not %s", (text, taken, refused) => {
  expect([...taken.split(" "), ...refused.split(" ")].filter(parseSelector(text).accepts)).toEqual(taken.split(" "));
});

test.each(["", "x", "1.*", "1.X", ">=1.x", "~>1.2", ">=1.0.0 <2.0.0", "v1.2.3", "|| 1"])(
  "%j is no selector",
  (text) => {
    expect(parseSelector(text)).toBeUndefined();
  },
);

test("versions rank by number, and tags as plain text", () => {
  const ranked = ["1.10.0", "1.9.0", "1.9.0-rc9", "1.9.0-rc10", "1.9.0-a_b", "1.9.0-a.10", "1.9.0-a.2"];
  expect([...ranked].sort().sort(PPYM_VERSIONS.prefer)).toEqual(ranked);
});

test.each([
  ["git+https://user@host.example/a.git", "https://user@host.example/a.git", undefined],
  ["git+git@host.example:a/b.git@feature/x", "git@host.example:a/b.git", "feature/x"],
  ["git+ssh://git@host.example/@scope/b", "ssh://git@host.example/@scope/b", undefined],
  ["git+file:///repo@v1", "file:///repo", "v1"],
])("%s is split at its ref", (text, url, ref) => {
  expect(readManifest(write({ dependencies: { dep: text } })).needs.packages[0].source).toEqual({
    kind: "git",
    url,
    ref,
  });
});

test.each([
  [{ name: "@scope/.." }, ":2: "],
  [{ name: "_a" }, "cannot be a package's name"],
  [{ version: "v1" }, ':3: "v1" is not a version'],
  [{ version: undefined }, 'needs "version"'],
  [{ licence: "MIT" }, ':4: unknown key "licence"'],
  [{ repository: "git@host:a" }, "not a valid URL"],
  [{ private: "yes" }, "true or false"],
  [{ dependencies: { "../x": "*" } }, "cannot be a package's name"],
  [{ dependencies: { dep: "libs/x" } }, ':5: "libs/x" is not a selector'],
  [{ dependencies: { dep: "git+--upload-pack=x" } }, "not a git dependency"],
  [{ dependencies: { dep: "git+/repo@--force" } }, "not a git dependency"],
  [{ "python-dependencies": { Flask: "0.12" } }, "not a pip requirement"],
  [{ "python-dependencies": { Flask: "=>1" } }, "not a pip requirement"],
  [{ bin: { a: "../x" } }, "inside the package"],
  [{ scripts: { a: "!echo 'x" } }, "not closed"],
  [{ dist: { include: [] } }, 'unknown key "dist.include"'],
  [{ engines: { pypy: "any" }, pypy: 1 }, "must be an object"],
])("refuses %j", (data, message) => expect(() => readManifest(write(data))).toThrow(message));

test.each([
  [{}, "", false],
  [{ devDependencies: {} }, "", true],
  [{ main: "index.js" }, "", true],
  [{ dependencies: { express: "^4.0.0" } }, "", true],
  [{ dependencies: { lib: "^4.0.0" } }, "cli.py", false],
  [{ scripts: { test: "jest" } }, "", true],
  [{}, "package-lock.json", true],
  [{ "python-dependencies": {}, keywords: [] }, "package-lock.json", false],
])("%j beside %j is npm's: %s", (data, neighbour, expected) => {
  const own = new Sandbox();
  own.write(`work/${neighbour || "README"}`, "");
  expect(isNpm(own.write("work/package.json", { name: "pkg", version: "1.0.0", ...data }))).toBe(expected);
});

testWith("python3")("patterns match as Python's fnmatch does", () => {
  const text = (units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 4 });
  const pattern = text(["a", "b", "/", ".", "*", "*", "?", "[", "]", "[a-b]", "[!a]", "[]]", "[!]"]);
  const pairs = fc.sample(
    fc.tuple(
      pattern.filter((p) => !p.endsWith("/")),
      text([..."ab/.]["]),
    ),
    { seed: 8, numRuns: 4000 },
  );
  const script =
    "import fnmatch, json, sys; print(json.dumps([fnmatch.fnmatchcase(t, p) for p, t in json.load(sys.stdin)]))";
  const expected = JSON.parse(spawnSync("python3", ["-c", script], { input: JSON.stringify(pairs) }).stdout.toString());
  expect(expected.filter(Boolean).length).toBeGreaterThan(100);
  expect(pairs.filter(([glob, path], i) => matcher(glob)(path) !== expected[i])).toEqual([]);
});
