import { expect, test } from "@jest/globals";
import { resolve } from "../../../src/core/explain/resolve.ts";
import { Catalog } from "../../../src/core/model/catalog.ts";
import { toDefinition } from "../../../src/core/model/definition.ts";
import { memoryLayer } from "../../../src/core/model/layer.ts";
import { parseRequest } from "../../../src/core/model/request.ts";
import { requestForAlias } from "../../../src/core/resolve/alias.ts";
import type { WizError } from "../../../src/support/errors.ts";

const definitions = [
  { identifier: "maya", version: "2024.2", command: { m: "maya" } },
  { identifier: "maya", version: "2025" },
  { identifier: "py-qt", version: "5.15.2", variants: [{ identifier: "a" }] },
  { identifier: "xmlf", namespace: "maya", version: "1.2.0" },
  { identifier: "rig", requirements: ["maya ==2024"] },
].map((data, i) => toDefinition(data, { registry: "/r", file: `/r/${i}.json` }));
const catalog = new Catalog([memoryLayer("/r", definitions)], undefined);

function hintFor(...requests: string[]) {
  try {
    resolve(catalog, requests.map(parseRequest), {});
    return "resolved";
  } catch (error) {
    return (error as WizError).hint;
  }
}

test.each([
  ["maya-2024", "maya==2024.*"],
  ["maya/2024", "maya==2024.*"],
  ["maya@2024", "maya==2024.*"],
  ["maya==2024", "maya==2024.*"],
  ["maya2024", "maya==2024.*"],
  ["maya 2024", "maya==2024.*"],
  ["maya/2024.2", "maya==2024.2"],
  ["maya@2025", "maya==2025"],
  ["maya-2024+", "maya>=2024"],
  ["maya@latest", "maya"],
  ["py-qt-5.15", "py-qt==5.15.*"],
  ["py-qt@v5.15.2", "py-qt==5.15.2"],
  ["py-qt@5.x", "py-qt==5.*"],
  ["py-qt@^5.1", "py-qt>=5.1,==5.*"],
  ["py-qt[a]==5", "py-qt[a]==5.*"],
  ["maya::xmlf-1", "maya::xmlf==1.*"],
  ["xmlf/1.2", "xmlf==1.2"],
  ["rig", "maya==2024.*"],
])("%s is answered with %s, which works", (typed, spelling) => {
  expect(hintFor(...typed.split(" "))).toContain(`Did you mean "${spelling}"?`);
  expect(hintFor(spelling)).toBe("resolved");
});

test.each([
  ["maya-2020", 'A version is written as in "maya==2020", but maya has 2025 and 2024.2.'],
  ["maya==2020", "maya has 2025 and 2024.2."],
  ["maya2", 'Did you mean "maya"?'],
  ["nuke-15", '"wiz list package" shows what the registries have.'],
])("%s gets no spelling that would fail", (typed, hint) => {
  expect(hintFor(typed)).toBe(hint);
});

test.each(["m@2024", "m-2024", "m/2024"])("the alias %s is answered in the same way", (text) => {
  expect(() => requestForAlias(catalog, parseRequest(text))).toThrow(
    expect.objectContaining({ hint: expect.stringContaining('"m==2024.*"') }),
  );
});
