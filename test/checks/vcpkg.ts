// Validates and resolves every port of microsoft/vcpkg.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { check, shared, wiz, write } from "./manifests.ts";

const lines = gunzipSync(readFileSync(join(shared, "data/vcpkg/ports.jsonl.gz")))
  .toString()
  .trim()
  .split("\n");
const names = lines.map((line) => {
  const { name } = JSON.parse(line) as { name: string };
  write(`ports/${name}/vcpkg.json`, line);
  write(`projects/${name}/vcpkg.json`, JSON.stringify({ dependencies: [name] }));
  return name;
});
const ON_LINUX = ["--ports", "ports", "--triplet", "x64-linux", "--host-triplet", "x64-linux"];

const validated = check("--validate", "ports");
assert.deepEqual(
  validated.filter(({ valid, warnings }) => !valid || warnings.length > 0),
  [],
);
assert.equal(validated.length, 2867);

const listed = wiz("-r", "vcpkg:ports", "list", "package", "--json");
assert.equal(listed.stderr, "");
assert.deepEqual(
  names.filter((name) => !listed.stdout.includes(`"vcpkg::${name}"`)),
  [],
);

const roots = check("projects", ...ON_LINUX);
const resolved = roots.filter(({ error }) => !error);
assert.equal(resolved.length, 2731);
assert.equal(roots.filter(({ error }) => error?.code === "unsupported").length, 136);
assert.equal(Math.max(...resolved.map(({ dependencies }) => dependencies.length)), 226);
assert.ok(resolved.every(({ dependencies }) => dependencies.every(({ state }) => state === "missing")));

/** The packages that the solver gives a project, without their versions. */
function solved(dependencies: unknown[], ...options: string[]): string {
  const file = write("example/vcpkg.json", JSON.stringify({ dependencies }));
  const { status, stdout, stderr } = wiz("use", "--view", "--json", "--manifest", file, ...ON_LINUX, ...options);
  if (status !== 0) return stderr;
  const ids = (JSON.parse(stdout) as { packages: { id: string }[] }).packages.map(({ id }) => id.split("==")[0]!);
  return ids
    .flatMap((id) => /^vcpkg(?:::|-(?=host))(.*)/.exec(id)?.[1] ?? [])
    .sort()
    .join(" ");
}

const CMAKE = "vcpkg-cmake vcpkg-cmake-config";
const bare = (name: string, ...features: string[]): object => ({ name, "default-features": false, features });
assert.equal(solved(["curl"]), `curl[non-http,openssl,ssl] openssl ${CMAKE} vcpkg-cmake-get-vars zlib`);
assert.equal(
  solved([bare("curl", "http2")]),
  `curl[http2,openssl,ssl] nghttp2 openssl ${CMAKE} vcpkg-cmake-get-vars zlib`,
);
assert.equal(
  solved(["libxslt"]),
  `libiconv libxml2[iconv,zlib] libxslt[profiler,thread] ${CMAKE} vcpkg-cmake-get-vars vcpkg-make zlib`,
);
assert.equal(solved(["libxslt", bare("libxml2")]), `libxml2 libxslt[profiler,thread] ${CMAKE}`);
assert.equal(
  solved(["protobuf"], "--host-triplet", "arm64-osx"),
  "abseil host::abseil host::protobuf host::utf8-range host::vcpkg-cmake host::vcpkg-cmake-config protobuf utf8-range",
);
assert.match(solved([bare("curl", "sspi")]), /curl\[sspi\] supports only "windows & !uwp"/);
assert.equal(solved(["rtabmap"]).split(" ").length, 226);

console.log(`vcpkg: ${validated.length} ports are valid, ${resolved.length} resolve, and the worked examples match`);
