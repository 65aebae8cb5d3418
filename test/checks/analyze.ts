// Analyzes the whole studio registry, and compares the verdict on each real request with its known answer.
// Usage: analyze.ts SHARED REGISTRY
import { deepStrictEqual, equal, ok } from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import type { Analysis } from "../../src/operations/inspect/analyze/analyze.ts";

const [shared, registry] = process.argv.slice(2) as [string, string];
const args = ["-r", registry, "--no-local", "--no-cwd", "--no-cache", "analyze", "--verbose", "--json"];
const { status, stdout } = spawnSync("bin/wiz", args, { stdio: ["ignore", "pipe", "inherit"], maxBuffer: 1 << 28 });
const { definitions, results, findings } = JSON.parse(stdout.toString()) as Analysis;

const files = readdirSync(registry, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".json"));
equal(definitions, files.length);
equal(status, 1, "the registry has definitions that cannot be resolved");

const answers = gunzipSync(readFileSync(join(shared, "data/studio/answers.jsonl.gz")))
  .toString()
  .trim()
  .split("\n");
for (const line of answers) {
  const { requests, packages } = JSON.parse(line) as { requests: [string]; packages: string[] | null };
  const [id] = requests;
  const reported = findings.some(({ kind, message }) => kind === "unresolvable" && message.startsWith(`${id} `));
  const size = results.find((result) => result.id === id)?.packages;
  deepStrictEqual({ id, reported, size }, { id, reported: packages === null, size: packages?.length ?? 0 });
}
ok(answers.length > 0);
console.log(`analyzed ${definitions} definitions, with the known verdict on ${answers.length} requests`);
