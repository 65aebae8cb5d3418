import { expect, test } from "@jest/globals";
import { resolve } from "../../src/core/explain/resolve.ts";
import { Catalog } from "../../src/core/model/catalog.ts";
import { toDefinition, type DefinitionData } from "../../src/core/model/definition.ts";
import { memoryLayer } from "../../src/core/model/layer.ts";
import { parseRequest } from "../../src/core/model/request.ts";
import type { VersionScheme } from "../../src/core/model/summary.ts";
import { initialSelection, packageEntries, versionEntries } from "../../src/tui/worker/entries.ts";
import { preview } from "../../src/tui/worker/preview.ts";

function catalogOf(all: DefinitionData[], scheme?: VersionScheme) {
  const definitions = all.map((data, i) => toDefinition(data, { registry: "/r", file: `/r/${i}.json` }));
  return new Catalog([memoryLayer("/r", definitions, scheme)], undefined);
}

function chosenByEachRow(catalog: Catalog, name: string) {
  return versionEntries(catalog, name).map(({ request }) => [
    request,
    resolve(catalog, [parseRequest(request)]).packages[0].id,
  ]);
}

test("a row shows the newest final version, is found by any version's alias, and names one package", () => {
  const catalog = catalogOf([
    { identifier: "tool", version: "1", command: { old: "x" } },
    { identifier: "tool", version: "2", command: { new: "x" } },
    { identifier: "tool", version: "3b1" },
    { identifier: "tool", namespace: "maya" },
    { identifier: "gone", disabled: true },
  ]);
  expect(packageEntries(catalog)).toMatchObject([
    { request: "maya::tool", version: "" },
    { request: "::tool", version: "2", aliases: ["new", "old"] },
  ]);
});

test("each version's request chooses that version", () => {
  const catalog = catalogOf([
    { identifier: "a", version: "1.0", variants: [{ identifier: "x" }] },
    { identifier: "a", version: "1.0+local" },
  ]);
  expect(chosenByEachRow(catalog, "a")).toEqual([
    ["a", "a==1.0+local"],
    ["a[x]", "a[x]==1.0"],
    ["a==1.0+local", "a==1.0+local"],
    ["a===1.0", "a[x]==1.0"],
    ["a[x]===1.0", "a[x]==1.0"],
  ]);
});

test("so it does where versions are not PEP 440", () => {
  const scheme = { prefer: (a: string, b: string) => b.localeCompare(a), isPrerelease: () => false };
  const versions = ["2024-01-02#1", "2023-05-06"].map((version) => ({ identifier: "port", version }));
  expect(chosenByEachRow(catalogOf(versions, scheme), "port").slice(1)).toEqual([
    ["port==2024-01-02#1", "port==2024-01-02#1"],
    ["port==2023-05-06", "port==2023-05-06"],
  ]);
});

test("every request from the command line is kept, without its spaces", () => {
  const catalog = catalogOf([{ identifier: "xmlf", namespace: "maya", version: "1" }]);
  const selection = initialSelection(catalog, ["xmlf (>= 1, < 2)", "xmlf != 1.5", "unknown"]);
  expect(selection.map(({ request }) => request)).toEqual(["xmlf>=1,<2", "xmlf!=1.5", "unknown"]);
  expect(selection[0].name).toBe("maya::xmlf");
});

test("the preview says why each package is there, and why a requested one is not", () => {
  const catalog = catalogOf([
    { identifier: "app", requirements: ["library"], environ: { A: "${B}/a" } },
    { identifier: "library", environ: { B: "b" } },
    { identifier: "site", "auto-use": true },
    { identifier: "shelf", "auto-use": true, conditions: ["maya"] },
  ]);
  const start = { mode: "pure", caller: {}, identity: () => ({ HOSTNAME: "host" }) } as const;
  expect(preview(catalog, ["app", "shelf"], {}, start)).toMatchObject({
    packages: [
      { id: "shelf", why: "left out: only with maya" },
      { id: "app", why: "requested" },
      { id: "site", why: "auto-use" },
      { id: "library", why: "for app" },
    ],
    variables: [
      ["A", "b/a"],
      ["B", "b"],
    ],
  });
});
