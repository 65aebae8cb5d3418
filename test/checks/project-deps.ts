// Loads OpenLP's dependency files, and the example of the format's reference.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { check, shared, write } from "./manifests.ts";

const folder = join(shared, "data/project-deps");
const reference = readFileSync(join(shared, "reference/project-deps.txt"), "utf8");
const files = [
  ...readdirSync(folder).flatMap((name) => (name.endsWith(".json") ? join(folder, name) : [])),
  write("example/project-deps.json", reference.slice(reference.lastIndexOf("\n{"))),
];

const loaded = check("--testing", "--platform", "linux", ...files);
assert.equal(loaded.length, 5);
for (const { file, format, error, dependencies } of loaded) {
  const stateOf = (name: string): string | undefined => dependencies.find((found) => found.name === name)?.state;
  assert.deepEqual([format, error], ["project-deps", null], file);
  assert.deepEqual(["python", "sqlite3", "AppKit"].map(stateOf), ["met", "met", "skipped"], file);
  assert.ok(["PIL", "PyQt5", "pytest", "zeroconf"].every(stateOf), file);
}
// The first revision lacks a closing brace.
assert.deepEqual(
  loaded.map(({ warnings }) => warnings.length),
  [1, 0, 0, 0, 0],
);

console.log(`project-deps: ${loaded.length} files load and are checked`);
