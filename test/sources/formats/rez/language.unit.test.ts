import { expect, test } from "@jest/globals";
import { parseRequest } from "../../../../src/core/model/request.ts";
import {
  complement,
  holds,
  intersection,
  parseRange,
  rangeText,
  union,
} from "../../../../src/sources/formats/rez/language/range.ts";
import { requirementOf } from "../../../../src/sources/formats/rez/language/request.ts";
import {
  mergedByName,
  parseRequirement,
  requirementText,
} from "../../../../src/sources/formats/rez/language/requirement.ts";
import { byNewest } from "../../../../src/sources/formats/rez/language/version.ts";
import { readLiteral } from "../../../../src/sources/formats/rez/repository/literal.ts";
import { toFilter } from "../../../../src/sources/formats/rez/site/filter.ts";
import { mappedHost } from "../../../../src/sources/formats/rez/site/host.ts";

const ASCENDING = [
  "",
  "Beta",
  "beta",
  "beta9",
  "beta10",
  "0",
  "07",
  "7",
  "7.rc",
  "7.0",
  "7-3",
  "7.12",
  "7a",
  "8",
  "30",
  "18446744073709551617",
];

test("versions compare by tokens, with text below numbers and a prefix first", () => {
  expect(ASCENDING.toReversed().sort((a, b) => byNewest(b, a))).toEqual(ASCENDING);
  expect(byNewest("7-3", "7.3")).toBe(0);
});

test("ranges combine as the sets of their versions do, and are spelt so that they read back", () => {
  const ranges = ["", "7", "==7", "7+", ">7", "<7.12", "<=8", "0..7.0", "beta|8+", ">=07,<8"].map((text) =>
    parseRange(text)!,
  );
  for (const a of ranges) {
    for (const b of ranges) {
      const [both, either] = [intersection(a, complement(b)), parseRange(rangeText(union(a, b)))!];
      for (const version of ASCENDING) {
        expect(holds(both, version)).toBe(holds(a, version) && !holds(b, version));
        expect(holds(either, version)).toBe(holds(a, version) || holds(b, version));
      }
    }
  }
});

test.each([
  ["a>=3,<5 b a-4+", "a-4+<5 b"],
  ["~a-3+ b a<5", "a-3+<5 b"],
  ["a !a-3", "a<3|3_+"],
  ["!a-3 !a-4", "!a-3|4"],
  ["~a a@3", "a@3"],
  ["a-3 a-4", "a-3 a-4"],
])("%s merges to %s", (written, merged) => {
  const list = written.split(" ").map((text) => parseRequirement(text)!);
  expect(mergedByName(list).map(requirementText).join(" ")).toBe(merged);
});

test.each(["a-3.*", "a-5+<3", "a b", "a-" + "1.".repeat(5000), "a..b", "~!a"])(
  "a malformed request is refused (%#)",
  (text) => {
    expect(parseRequirement(text)).toBeUndefined();
  },
);

test.each([
  ["a >=3, <5", "a-3+<5"],
  ["a==3.*", "a-3"],
  ["a ~=3.1", "a-3.1+<3_"],
  ["a !=3", "a<3|>3"],
])("our %s is rez's %s", (ours, theirs) => {
  expect(requirementText(requirementOf(parseRequest(ours))!)).toBe(theirs);
});

test("the reader takes literals, and steps over functions", () => {
  const text = [
    "# coding: utf-8\r",
    '"""About it."""',
    "a = \\\n  [u'x', ('y'  # why\n  \"z\"), (1,), {'k': None},]",
    "b = r'\\d' '\\t\\x41'",
    '@include("m")',
    "def commands():",
    '    text = """\nc = 1\n"""',
    "# a comment at the margin",
    "    call(\n'd')",
    "with scope('config') as config:",
    "    config.release_packages_path = '/x'",
    "e = -2.5",
  ].join("\n");
  const { values, functions } = readLiteral(text)!;
  expect(Object.fromEntries(values)).toEqual({ a: ["x", "yz", [1], { k: null }], b: "\\d\tA", e: -2.5 });
  expect([...functions]).toEqual([["commands", ["include"]]]);
});

test.each([
  "import os",
  "a = b",
  "a = 'x' + 'y'",
  "a = f'{b}'",
  "a = 1, 2",
  "a = [1",
  "a = 'x'\n  b = 1",
  "a == 1",
  "@early()\ndef requires():\n  return []",
  "def commands():\n  pass\nif True:\n  requires = ['a']",
  `a = ${"[".repeat(100_000)}`,
])("the reader leaves anything else to Python (%#)", (text) => {
  expect(readLiteral(text)).toBeUndefined();
});

test("a filter excludes what its own inclusions do not save", () => {
  const excludes = toFilter([
    { excludes: ["*.beta", "regex(old_.*)", "b-5+"], includes: "glob(a-*)" },
    { excludes: "after(c:100)" },
  ])!;
  const names = ["a-1.beta", "b-1.beta", "b-4", "b-5.1", "old_x-1", "bold_x-1", "c-1"];
  const out = names.filter((id) => excludes(...(id.split("-") as [string, string]), () => 200));
  expect(out).toEqual(["b-1.beta", "b-5.1", "old_x-1", "c-1"]);
  expect(() => toFilter({ excludes: "soon(1)" })).toThrow("is no rule");
});

test("platform_map takes the first pattern that matches", () => {
  const host = { platform: "linux", arch: "x86_64", os: "Rocky Linux-9.3", rez_version: "" };
  const map = { os: { "Ubuntu-.*": "u", "(?i)rocky.*-(\\d+)\\.\\d+": "el-\\1", ".*": "other" } };
  expect(mappedHost(host, map)).toMatchObject({ arch: "x86_64", os: "el-9" });
  expect(mappedHost(host, {}).os).toBe("Rocky_Linux-9.3");
});
