// Locks studio requests, deletes the registry, and launches from the locks as another user in another folder.
// Usage: lock.ts SHARED [STEP]. It takes every STEP-th request that has an answer.
import { deepStrictEqual, equal, ok } from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { decodeContext } from "../../src/core/environ/context-variable.ts";
import type { DefinitionData } from "../../src/core/model/definition.ts";

interface Answer {
  readonly requests: string[];
  readonly packages: string[] | null;
}

const [shared, step = "10"] = process.argv.slice(2);
const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "wiz-lock-check-")));
process.on("exit", () => fs.rmSync(root, { recursive: true, force: true }));
const registry = join(root, "registry");

function records<T>(name: string): T[] {
  const text = gunzipSync(fs.readFileSync(join(shared!, "data/studio", name))).toString();
  return text.match(/.+/g)!.map((line) => JSON.parse(line) as T);
}

/** The studio's definitions set no variable, so each gets some, which show its version, its folder and its turn. */
function writeRegistry(): void {
  for (const data of records<DefinitionData>("definitions.jsonl.gz")) {
    const { identifier, version = "none" } = data;
    const environ = { [`PACKAGE_${identifier}`]: `\${INSTALL_LOCATION}/${version}`, ORDER: `${identifier}:\${ORDER}` };
    fs.mkdirSync(join(registry, identifier), { recursive: true });
    const definition = { ...data, "install-location": "../../software", environ };
    fs.writeFileSync(join(registry, identifier, `${version}.json`), JSON.stringify(definition));
  }
}

function wiz(user: string, args: readonly string[]): string {
  const home = join(root, user);
  fs.mkdirSync(home, { recursive: true });
  const env = { PATH: process.env.PATH, HOME: home, WIZ_REGISTRY_PATH: registry };
  return execFileSync(resolve("bin/wiz"), ["-v", "error", ...args], { cwd: home, env, encoding: "utf8" });
}

function environment(user: string, args: readonly string[]): Record<string, string> {
  const entries = wiz(user, ["use", ...args, "--", "env", "-0"]).match(/[^\0]+/g)!;
  const pairs = entries.map((entry) => entry.split(/=([^]*)/) as [string, string]);
  return Object.fromEntries(pairs.filter(([name]) => name !== "HOME"));
}

writeRegistry();
wiz("artist", ["index", registry]);
const answers = records<Answer>("answers.jsonl.gz").filter(({ packages }) => packages);
const jobs = answers
  .filter((_, i) => i % Number(step) === 0)
  .map(({ requests, packages }, i) => {
    const lock = join(root, `${i}.lock`);
    wiz("artist", ["lock", ...requests, "-o", lock]);
    equal(wiz("colleague", ["lock", ...requests, "-o", "-"]), fs.readFileSync(lock, "utf8"));
    return { lock, packages: packages!, solved: environment("artist", requests) };
  });
ok(jobs.length > 0);

fs.rmSync(registry, { recursive: true });
for (const { lock, packages, solved } of jobs) {
  const locked = environment("farm", ["--lock", lock]);
  deepStrictEqual(locked, solved);
  deepStrictEqual(decodeContext(locked.WIZ_CONTEXT!)?.packages, packages);
  equal(locked.ORDER!.split(":").length, packages.length);
}
console.log(`${jobs.length} studio requests: the same bytes twice, and the same environment without the registry`);
