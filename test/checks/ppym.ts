// Loads real ppym manifests, and resolves the sets that they form.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { check, shared, wiz, write } from "./manifests.ts";

const folder = join(shared, "data/ppym");
const place = (sample: string, to: string): string =>
  write(`${to}/package.json`, readFileSync(join(folder, `${sample}.json`)));
const samples = readdirSync(folder).flatMap((name) => /^(.*)\.json$/.exec(name)?.[1] ?? []);
for (const sample of samples) place(sample, `all/${sample}`);

const loaded = check("--validate", "all");
assert.deepEqual(
  loaded.filter(({ valid, format }) => !valid || format !== "ppym"),
  [],
);
assert.equal(loaded.length, 14);

function solved(root: string, ...options: string[]): string[] {
  const { status, stdout, stderr } = wiz(
    "use",
    "--view",
    "--json",
    "--ignore-implicit",
    "--manifest",
    root,
    ...options,
  );
  assert.equal(status, 0, stderr);
  return (JSON.parse(stdout) as { packages: { id: string }[] }).packages
    .map(({ id }) => id.replace("ppym::", ""))
    .sort();
}

const ALL = ["-r", "ppym:all"];
const PATCH = "werkzeug-reloader-patch==0.0.1";
assert.deepEqual(solved("all/c4ddev-0.1.4", ...ALL), ["c4ddev==0.1.4", "nodepy-standalone-builder==0.0.1"]);
assert.deepEqual(solved("all/ppym-registry-0.0.3", ...ALL), ["ppym-registry==0.0.3", "ppym==0.0.13", PATCH]);
assert.deepEqual(solved("all/ppym-0.0.8", ...ALL), ["ppym-registry==0.0.3", "ppym==0.0.8", PATCH]);
assert.deepEqual(solved("all/ppym-0.0.8", ...ALL, "--production"), ["ppym==0.0.8"]);

place("nodepy-pm-0.0.19", "site/_vendor/nodepy/@nodepy/pm");
place("nodepy-werkzeug-reloader-patch-0.0.1", "site/_vendor/werkzeug-reloader-patch");
place("nodepy-spdx-licenses-0.0.1", "site/_vendor/spdx-licenses");
assert.deepEqual(
  solved(place("nodepy-registry-0.0.5-dev", "site")),
  ["pm==0.0.19", "registry==0.0.5-dev", "spdx-licenses==0.0.1", PATCH].map((id) => `@nodepy/${id}`),
);

// The samples are manifests alone, so the module behind this command is ours.
write("all/nodepy-standalone-builder-0.0.1/mkblob.py", "import sys\nprint(sys.argv[1:])\n");
const ran = wiz("use", ...ALL, "--manifest", "all/c4ddev-0.1.4", "--", "nodepy-standalone-mkblob", "a b");
assert.equal(ran.stdout, "['a b']\n");

console.log(`ppym: ${loaded.length} manifests load, their sets resolve, and a command runs`);
