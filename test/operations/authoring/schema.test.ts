import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { Ajv } from "ajv";
import { KNOWN_KEYS, SPELLINGS, validateDefinition } from "../../../src/core/model/validate.ts";
import { DataError } from "../../../src/support/data.ts";
import { ROOT, Sandbox } from "../../harness/sandbox.ts";

const box = new Sandbox();
const schema = JSON.parse(box.wiz(["schema"]).stdout);
const editorKeywords = ["allowComments", "allowTrailingCommas", "doNotSuggest"];
const fitsSchema = new Ajv({ allowUnionTypes: true, strictTypes: false, keywords: editorKeywords }).compile(schema);

function isValid(data: unknown) {
  try {
    return Boolean(validateDefinition(data));
  } catch (error) {
    if (error instanceof DataError) return false;
    throw error;
  }
}

const TEXTS = ["", " ", "a", "é", "a b", " a", ".", "..", "../x", "a\0", "a\x1b", "a=b", "a[b]", "a[]", "a[ ]", "a[b"];
const VERSIONS = ["1.10", "v2.0RC1", "1!2.0.post1.dev3+a.b", "1.0-1", "1..2", "1.0+", "latest"];
const REQUESTS = ["n::a[v] >=1, <2", "::a", "a (>=1, <2)", "a==1.*", "a===x", "a 1", "a >=", "a=1", "a::b::c", "a (>1"];
const SCALARS = [...TEXTS, ...VERSIONS, ...REQUESTS, 1, 2.5, true, null];
const FORMS = [
  ...["$A", 1, "a\0", null, {}, ["a"]].map((literal) => ({ literal })),
  ...[[], ["a", { literal: "$A" }], "a", [{ join: [] }], [null]].map((join) => ({ join })),
  ...[{}, { literal: "a", join: [] }, { litteral: "a" }],
];
const VALUES = [
  ...FORMS.map((form) => ({ A: form })),
  ...[[], {}, [[]], [{}], [{ identifier: "v" }], { A: [] }],
  ...SCALARS.flatMap((value) => [value, [value], { A: value }, { [String(value)]: "x" }]),
];
const KEYS = [...new Set([...Object.values(KNOWN_KEYS).flat(), ...Object.keys(SPELLINGS), "unknown"])];

test("the schema offers the keys that the validator knows", () => {
  const offered = ({ properties }: { properties: Record<string, { doNotSuggest?: boolean }> }) =>
    Object.keys(properties).filter((key) => !properties[key]!.doNotSuggest);
  expect({
    definition: offered(schema),
    variant: offered(schema.definitions.variants.items),
    system: offered(schema.properties.system),
  }).toEqual(KNOWN_KEYS);
});

test("the two agree on every kind of value under every key, at every level", () => {
  const definitions = KEYS.flatMap((key) =>
    VALUES.flatMap((value) => [
      { [key]: value },
      { identifier: "a", [key]: value },
      { identifier: "a", requirements: [], variants: [], [key]: value },
      { identifier: "a", system: { [key]: value } },
      { identifier: "a", variants: [{ identifier: "v", [key]: value }] },
      { identifier: "a", variant: [{ identifier: "v", requirements: [], [key]: value }] },
    ]),
  );
  expect(definitions.filter((data) => fitsSchema(data) !== isValid(data))).toEqual([]);
  expect(new Set(definitions.map(isValid))).toEqual(new Set([true, false]));
});

test("the example registries fit it", () => {
  const folder = join(ROOT, "registries");
  const files = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  const definitions = files.filter((file) => /^(site|department|show)\/.*\.json$/.test(file));
  expect(definitions).not.toEqual([]);
  expect(definitions.filter((file) => !fitsSchema(JSON.parse(box.read(join(folder, file)))))).toEqual([]);
});

test("--path names the file", () => {
  expect(JSON.parse(box.read(box.wiz(["schema", "--path"]).stdout.trim()))).toEqual(schema);
});
