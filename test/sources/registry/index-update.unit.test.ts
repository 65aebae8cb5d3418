import fs from "node:fs";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { fileRecords, readEntries } from "../../../src/sources/registry/entries.ts";
import { IndexReader } from "../../../src/sources/registry/index-reader.ts";
import { updatedIndex } from "../../../src/sources/registry/index-update.ts";
import { writeIndex } from "../../../src/sources/registry/index-writer.ts";
import { registryIn } from "../../../src/sources/registry/snapshot.ts";
import { Sandbox } from "../../harness/sandbox.ts";

/** All that a reader can learn from an index. */
function contentOf(root: string, bytes: Buffer) {
  const index = new IndexReader(root, bytes);
  const { definitions, depth, problems, unsettled } = index.header;
  const { layer, textOf } = registryIn({ path: root, indexes: [bytes] });
  const names = layer.names().toSorted();
  return {
    header: { definitions, depth, problems, unsettled },
    names: names.map((name) => [name, textOf(name), layer.stack(name)!.ranked?.summary]),
    files: fileRecords(index).map(([path, stamp, body]) => [path, stamp, body && index.record(body)]),
    namespaces: [..."abc"].map((identifier) => layer.namespacesOf(identifier).toSorted()),
    found: ["run", "x::", "2"].map((text) => layer.namesMentioning(text).toSorted()),
    aliases: Object.fromEntries(Array.from(layer.aliases(), ([alias, all]) => [alias, all.toSorted()])),
    autoUse: layer.autoUseNames().toSorted(),
  };
}

const definition = fc.record(
  {
    identifier: fc.constantFrom(..."abc"),
    namespace: fc.constant("x"),
    version: fc.constantFrom("1", "2", "3", "no version"),
    command: fc.constantFrom({ run: "é" }, { go: "x" }),
    environ: fc.constant({ A: "~/x" }),
    "auto-use": fc.boolean(),
  },
  { requiredKeys: ["identifier"] },
);
const path = fc.tuple(fc.constantFrom("", "sub/"), fc.nat(9)).map(([folder, n]) => `${folder}${n}.json`);
const edits = (minLength: number) =>
  fc.array(fc.tuple(path, fc.option(definition), fc.nat(7)), { minLength, maxLength: minLength + 2 });

test("an updated index holds what a new one would, and is written anew before much of it is waste", () => {
  const counts = { updated: 0, anew: 0 };
  const property = fc.property(edits(20), fc.array(edits(1), { minLength: 8 }), (start, steps) => {
    const box = new Sandbox();
    const stamps = new Map<string, string>();
    let [clock, kept] = [0, writeIndex([], "me")];
    for (const step of [start, ...steps]) {
      for (const [file, data, age] of step) {
        if (data) box.write(`registry/${file}`, data);
        else fs.rmSync(box.path(`registry/${file}`), { force: true });
        if (data) stamps.set(file, age === 0 ? "" : `${++clock}`);
        else stamps.delete(file);
      }
      const files = [...stamps.keys()].sort().map((file) => ({ path: file, stamp: stamps.get(file)! }));
      const old = new IndexReader(box.registry, kept);
      const whole = writeIndex(readEntries(box.registry, files), "me");
      const updated = updatedIndex(box.registry, files, old, fileRecords(old));
      counts[updated ? "updated" : "anew"]++;
      kept = updated ?? whole;
      expect(contentOf(box.registry, kept)).toEqual(contentOf(box.registry, whole));
    }
  });
  fc.assert(property, { seed: 15, numRuns: 40 });
  expect(Math.min(counts.updated, counts.anew)).toBeGreaterThan(50);
});
