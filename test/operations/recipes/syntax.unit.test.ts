import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { parseVersion } from "../../../src/core/model/version.ts";
import { parseDependencies } from "../../../src/sources/formats/homelinux/dependency.ts";
import { filterText, parseFilter, passes } from "../../../src/sources/formats/homelinux/filter.ts";
import { evaluate, parseCondition } from "../../../src/sources/formats/homelinux/flags.ts";
import { compareVersions, highestFirst, isVersion, toPep440 } from "../../../src/sources/formats/homelinux/version.ts";

const versions = fc.stringMatching(/^[0-9a-c][0-9a-c._+-]{0,24}$/).filter(isVersion);

test("versions have HomeLinux's order", () => {
  const descending = ["20240101123", "1.10", "1.9", "1.0rc1", "1.0a", "1.0.5", "1.0", "1.0-r1", "1", "master", "0.1"];
  expect([...descending].reverse().sort(highestFirst)).toEqual(descending);
  expect(compareVersions("1.01", "1.1")).toBe(0);
});

test("the order is transitive, and every version has a PEP 440 form", () => {
  const property = fc.property(versions, versions, versions, (...three) => {
    const [a, , c] = three.sort(highestFirst);
    expect(highestFirst(a!, c!)).toBeLessThanOrEqual(0);
    expect(parseVersion(toPep440(a!))?.text).toBe(toPep440(a!));
  });
  fc.assert(property, { seed: 9, numRuns: 500 });
  expect(["5.2", "1.21.0rc2", "1.0.2a", "6.9.1-p1", "master"].map(toPep440)).toEqual([
    "5.2",
    "1.21.0rc2",
    "1.0.2+a",
    "6.9.1+p1",
    "0+master",
  ]);
});

test.each([
  ["> 3.4 < 4.8 ! 4.5.8", "4.2 4.3 4.3.0"],
  [">=4.3<5", "4.3 4.3.0 4.5.8"],
  [">=4.3, <4.5", "4.3 4.3.0"],
  ["=4.3", "4.3"],
  ["4.2", "4.2"],
  ["==4.3.*", "4.3 4.3.0"],
  ["~2.5", "2.50"],
  [String.raw`~4\.5\.[[:digit:]]+`, "4.5.8"],
  [":2", "2.50 215"],
])("the filter %s admits %s", (filter, expected) => {
  const all = ["2.50", "215", "3.4", "4.2", "4.3", "4.3.0", "4.5.8"];
  expect(all.filter((version) => passes(parseFilter(filter), version, version[0]!)).join(" ")).toBe(expected);
});

test.each([
  ["a&-b? cat/gtk+:2", "cat/gtk+||:2"],
  ["hl/cat/x[#doc] :2", "cat/x|#doc|:2"],
  ["cat/x :0[-a,,b]", "cat/x|-a b|:0"],
  [String.raw`c? x:4[+s,#r] >3.4 ~4\.5\.[0-9]+`, String.raw`x|+s #r|:4 >3.4 ~4\.5\.[0-9]+`],
  ["x ~1.2?", "x||~1.2?"],
  ["kde? cat/x:3.0[X] cat/y", "cat/x|X|:3.0 and cat/y||"],
  ["doc? cat/x )", "cat/x||"],
])("the dependency %s", (text, expected) => {
  const parts = parseDependencies(text).map(({ name, flags, filter }) =>
    [name, flags.map((flag) => flag.sign + flag.name).join(" "), filterText(filter)].join("|"),
  );
  expect(parts.join(" and ")).toBe(expected);
});

test.each(["", "x >", "x [a", "x y", "a|b? x", "x ~(", "../x"])("the dependency %j is refused", (text) => {
  expect(() => parseDependencies(text)).toThrow(/expected|is not/);
});

test.each([
  ["", "on"],
  ["always", "on"],
  ["no", "off"],
  ["open", "auto"],
  ["+no", "auto"],
  ["-no", "on"],
  ["-open", "auto"],
  ["yes & no", "off"],
  ["no&open", "auto"],
  ["+yes & -no", "on"],
])("the condition %j gives %s", (condition, expected) => {
  const flags = new Map(Object.entries({ yes: "on", no: "off", open: "auto" } as const));
  expect(evaluate(parseCondition(condition), flags)).toBe(expected);
});
