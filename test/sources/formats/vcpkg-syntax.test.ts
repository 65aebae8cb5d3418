import { expect, test } from "@jest/globals";
import { Field } from "../../../src/sources/formats/field.ts";
import { vcpkg } from "../../../src/sources/formats/vcpkg/format.ts";
import { parsePlatform } from "../../../src/sources/formats/vcpkg/platform.ts";
import { loadTriplet } from "../../../src/sources/formats/vcpkg/triplet.ts";
import { compareRevisions, parseRevision } from "../../../src/sources/formats/vcpkg/version.ts";
import { Inputs } from "../../../src/support/files/inputs.ts";
import { parseJson } from "../../../src/support/files/json.ts";
import { Sandbox } from "../../harness/sandbox.ts";

const box = new Sandbox();
const platform = (text) => parsePlatform(Field.root(parseJson(JSON.stringify(text), "file")));
const factsOf = (name) =>
  [...loadTriplet(name, false, { overlays: [box.cwd], root: undefined }, new Inputs()).facts].sort();

function validate(content, path = "work/vcpkg.json") {
  const warnings = [];
  vcpkg.validate(box.write(path, content), (message) => warnings.push(message));
  return warnings;
}

test.each([
  ["version", "0 0.1 0.1.0 1-2 1-10 1-a 1-a.1 1 1#2 1#10 1.0 1.9 1.10 9007199254740992 9007199254740993"],
  ["version-semver", "1.0.0-alpha 1.0.0-alpha.1 1.0.0-alpha.beta 1.0.0-rc.1 1.0.0+build 1.0.1"],
  ["version-date", "2020-01-01 2020-01-01#1 2020-01-01.1 2020-01-01.1.0 2020-01-01.10 2020-02-01"],
  ["version-string", "apple apple#1 apple#2"],
])("%s orders %s", (scheme, list) => {
  const versions = list.split(" ").map(parseRevision);
  for (const [i, a] of versions.entries()) {
    expect(versions.map((b) => Math.sign(compareRevisions(scheme, a, b)))).toEqual(
      versions.map((_, j) => Math.sign(i - j)),
    );
  }
});

test.each([
  ["version-string", "1.0", "2.0"],
  ["version-date", "2020-01-01", "1.0"],
  ["version", "1.0", "lts"],
])("%s cannot order %s and %s", (scheme, a, b) => {
  expect(compareRevisions(scheme, parseRevision(a), parseRevision(b))).toBeUndefined();
});

test.each([
  ["linux & !(arm & !arm64)", true],
  ["not linux", false],
  ["not(osx) and x64", true],
  ["osx | windows", false],
  ["osx or linux", true],
  ["osx & arm, linux & x64", true],
  ["!(osx,\n\tlinux)", false],
])("%j is %s on x64 Linux", (text, expected) => {
  expect(platform(text).holds(new Set(["linux", "x64"]))).toBe(expected);
});

test.each([
  "",
  "a & b | c",
  "a && b",
  "a || b",
  "!!a",
  "Linux",
  "(a",
  "a b",
  "a,",
  `${"(".repeat(99)}a${")".repeat(99)}`,
])("%j is no platform expression", (text) => expect(() => platform(text)).toThrow(/^file:1: /));

test.each([
  ["x64-linux", "linux static x64"],
  ["x64-linux-dynamic", "linux x64"],
  ["arm64-osx", "arm arm64 osx static"],
  ["x64-windows", "windows x64"],
  ["x64-windows-static", "static staticcrt windows x64"],
  ["x64-windows-static-md", "static windows x64"],
  ["arm-uwp", "arm arm32 uwp windows"],
  ["x64-mingw-static", "mingw static windows x64"],
  ["x64-freebsd", "bsd freebsd static x64"],
])("%s is %s", (name, facts) => expect(factsOf(name).join(" ")).toBe(facts));

test("a triplet's file is read through includes, without its conditions", () => {
  box.write("work/base.cmake", 'set(VCPKG_TARGET_ARCHITECTURE x64)\nSET(VCPKG_CMAKE_SYSTEM_NAME "Linux") # note\n');
  box.write(
    "work/farm.cmake",
    `include(\${CMAKE_CURRENT_LIST_DIR}/base.cmake)
     if(PORT MATCHES "qt")
       set(VCPKG_LIBRARY_LINKAGE static)
     endif()
     set(VCPKG_DEP_INFO_OVERRIDE_VARS "gpu;!x64")`,
  );
  expect(factsOf("farm")).toEqual(["gpu", "linux"]);
  expect(() => factsOf("../farm")).toThrow("there is no triplet");
});

test("every field is accepted, with comment keys anywhere", () => {
  const reference = { name: "a", platform: "linux", $why: 1 };
  const manifest = {
    ...{ $schema: "x", name: "all", "version-semver": "1.2.3-rc.1+b", "port-version": 2, summary: "s" },
    ...{ description: ["a", "b"], maintainers: "me", contacts: { any: [] }, homepage: "h", documentation: "d" },
    license: "(MIT OR GPL-2.0+) AND Apache-2.0 WITH LLVM-exception AND LicenseRef-x",
    supports: "!uwp",
    dependencies: [
      "b",
      { ...reference, host: true, "default-features": false, features: [reference], "version>=": "1#2" },
    ],
    features: { $note: [], a: { description: [], license: null, supports: "x64", dependencies: [] } },
    "default-features": [reference],
    overrides: [
      { name: "a", version: "any#3" },
      { name: "b", "version-date": "2020-01-01", "port-version": 1 },
    ],
    "builtin-baseline": "ab".repeat(20),
    "vcpkg-configuration": { registries: [] },
  };
  expect(validate(manifest)).toEqual([]);
});

test.each([
  [[], ":1: the manifest must be an object"],
  [{ name: "a", dependences: [] }, ':3: unknown key "dependences"'],
  [{ name: "Big" }, "cannot be a name"],
  [{ name: "com1" }, "is reserved"],
  [{ version: "1.02" }, 'not a valid "version"'],
  [{ version: 1 }, "must be text"],
  [{ "version-semver": "1.2" }, "not a valid"],
  [{ "version-string": "a#1" }, "not a valid"],
  [{ version: "1", "version-date": "2020-01-01" }, ":3: both"],
  [{ "port-version": 1 }, 'needs "version"'],
  [{ version: "1", "port-version": -1 }, "whole number"],
  [{ license: "MIT or GPL" }, 'has "or"'],
  [{ license: "(MIT) WITH x" }, 'has "WITH"'],
  [{ features: { a: {} } }, 'needs "description"'],
  [{ "default-features": ["a"] }, "is not defined"],
  [{ dependencies: [{ name: "a", features: ["core"] }] }, ':6: "core" is reserved'],
  [{ dependencies: [{ name: "a", host: "yes" }] }, "true or false"],
  [{ dependencies: [{ name: "a", "version>=": "1#x" }] }, "not a version"],
  [{ overrides: [{ name: "a", version: "1#1", "port-version": 1 }] }, "given twice"],
  [{ overrides: Array(2).fill({ name: "a", version: "1" }) }, "overridden twice"],
  [{ "builtin-baseline": "main" }, "40 hexadecimal"],
  [{ configuration: {}, "vcpkg-configuration": {} }, "both"],
  [{ configuration: { "overlay-ports": ["."] } }, "own folder"],
  [{ configuration: { "overlay-ports": ["gone"] } }, "not a folder"],
  ['{"name": "a",\n"name": "b"}', ':2: "name" is given twice'],
])("refuses %j", (content, message) => expect(() => validate(content)).toThrow(message));

test("a port needs a version, and its folder's name", () => {
  expect(() => validate({ name: "a" }, "ports/a/vcpkg.json")).toThrow('needs "version"');
  expect(() => validate({ name: "b", version: "1" }, "ports/a/vcpkg.json")).toThrow('lies in the folder "a"');
});

test("what only wiz would read gets a warning", () => {
  expect(validate('{"name": "a--b",\n"supports": "linux or lnux",\n}')).toEqual([
    expect.stringContaining(':2: vcpkg itself refuses "or"'),
    expect.stringContaining(':2: "lnux" is not a platform identifier'),
    expect.stringContaining(":1: vcpkg itself refuses the doubled hyphen"),
    expect.stringContaining(":3: vcpkg itself refuses comments and trailing commas"),
  ]);
});
