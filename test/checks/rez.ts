// Holds versions, ranges and requests to what rez gives. Then prints the suites, less the cases that need a shell,
// since no plan is kept of those.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { holds, parseRange, rangeText } from "../../src/sources/formats/rez/language/range.ts";
import { parseRequirement, requirementText } from "../../src/sources/formats/rez/language/requirement.ts";
import { byNewest, isVersion } from "../../src/sources/formats/rez/language/version.ts";

const read = (name: string): string => readFileSync(join(process.argv[2]!, "data/rez", name), "utf8");

const vectors = JSON.parse(read("versions.json")) as {
  order: string[];
  ranges: { range: string; canonical: string; matches: string[] }[];
  invalid: string[];
  invalid_versions: string[];
  equal: [string, string][];
  requests: { request: string; name: string | null; canonical: string | null }[];
};
const { order } = vectors;
assert.ok(order.length > 100 && order.every(isVersion));
order.forEach((a, i) => order.forEach((b, j) => assert.equal(byNewest(a, b), Math.sign(j - i), `${a} and ${b}`)));
for (const [a, b] of vectors.equal) assert.equal(byNewest(a, b), 0);
for (const { range: text, canonical, matches } of vectors.ranges) {
  const range = parseRange(text);
  assert.ok(range, text);
  assert.deepEqual([rangeText(range), order.filter((version) => holds(range, version))], [canonical, matches], text);
}
assert.deepEqual(vectors.invalid.filter(parseRange), []);
assert.deepEqual(vectors.invalid_versions.filter(isVersion), []);
for (const { request, name, canonical } of vectors.requests) {
  const found = parseRequirement(request);
  assert.deepEqual(found ? [found.name, requirementText(found)] : [null, null], [name, canonical], request);
}
console.error("rez: the vectors of versions, ranges and requests hold");

for (const line of read("cases.jsonl").trim().split("\n")) {
  const suite = JSON.parse(line) as { files: Record<string, string>; cases: { requests: string[] }[] };
  const needsShell = (name: string): boolean =>
    Object.entries(suite.files).some(
      ([path, text]) => path.includes(`/${name}/`) && /\b(source|command)\(|\$\(/.test(text),
    );
  console.log(JSON.stringify({ ...suite, cases: suite.cases.filter(({ requests }) => !requests.some(needsShell)) }));
}
