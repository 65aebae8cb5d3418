import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { ROOT, Sandbox } from "../../harness/sandbox.ts";
import { ids, json } from "../../operations/inspect/fixture.ts";

const box = new Sandbox({ identifier: "configured" });
for (const folder of ["a", "b", "home/.wiz/registry", "work/.wiz/registry"]) {
  box.write(`${folder}/tool.json`, { identifier: "tool", environ: { FROM: folder } });
}
const layers = (...args: string[]) =>
  json(box, [...args, "use", "--view", "tool"]).registries.map((path) => path.replace(`${box.root}/`, ""));

test("--version", () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(box.wiz(["--version"])).toEqual({ status: 0, stdout: `wiz, version ${version}\n`, stderr: "" });
});

test.each([
  ["", "registry work/.wiz/registry home/.wiz/registry"],
  ["--no-local", "registry work/.wiz/registry"],
  ["--no-cwd", "registry home/.wiz/registry"],
  ["--no-cwd --no-local -r ../b --registry ../a", "b a"],
  ["--no-cwd --no-local --registry=../a", "a"],
  ["--no-cwd -add ../b --add-registry ../a", "registry b a home/.wiz/registry"],
  ["--no-cwd --no-local -add ../a -r ../b", "b a"],
])("wiz %s has the layers %s", (options, expected) => {
  expect(layers(...options.split(" ").filter(Boolean))).toEqual(expected.split(" "));
});

test("an option may follow the command", () => {
  expect(box.environment(["use", "tool", "--no-local"]).FROM).toBe("work/.wiz/registry");
});

test("--examples adds the lowest layers", () => {
  expect(layers("--examples").slice(2, 4)).toEqual([join(ROOT, "registries/show"), "registry"]);
});

test("--registry-depth limits the search", () => {
  const deep = new Sandbox({ identifier: "top" });
  deep.write("registry/a/one.json", { identifier: "one" });
  deep.write("registry/a/b/two.json", { identifier: "two" });
  const listed = (...args: string[]) => ids(json(deep, [...args, "list", "package"]));
  expect([listed("-rd", "0"), listed("--registry-depth", "1"), listed()]).toEqual([
    ["top"],
    ["one", "top"],
    ["one", "top", "two"],
  ]);
});

test("--ignore-implicit omits the auto-use packages", () => {
  const auto = new Sandbox({ identifier: "tool" }, { identifier: "site", "auto-use": true, environ: { SITE: "1" } });
  expect(auto.environment(["use", "tool"]).SITE).toBe("1");
  expect(auto.environment(["--ignore-implicit", "use", "tool"])).not.toHaveProperty("SITE");
});

test("--init sets variables before the packages", () => {
  const own = new Sandbox({ identifier: "tool", environ: { LIST: "tool:${LIST}" } });
  const args = ["--init", "LIST=first", "--init", "PAIR=a=b c", "--init", "EMPTY=", "use", "tool"];
  expect(own.environment(args)).toMatchObject({ LIST: "tool:first", PAIR: "a=b c", EMPTY: "" });
});

test.each([
  [{ platform: "windows" }, "--platform windows"],
  [{ arch: "z80" }, "--architecture z80"],
  [{ os: "plan9" }, "--os-name plan9"],
  [{ os: "el >=8.10, <9" }, "--os-name rocky --os-version 8.10"],
])("a definition for %j is found with %s", (system, options) => {
  const other = new Sandbox({ identifier: "tool", system, environ: { FOUND: "1" } });
  expect(other.wiz(["--os-version", "8.1", "use", "tool", "--", "true"]).status).toBe(1);
  expect(other.environment([...options.split(" "), "use", "tool"]).FOUND).toBe("1");
});

test("--verbosity sets what reaches standard error", () => {
  const noisy = new Sandbox({ identifier: "tool" }, { oops: 1 });
  const said = (...args: string[]) => {
    const { stdout, stderr } = noisy.wiz([...args, "use", "tool", "--", "echo", "out"]);
    expect(stdout).toBe("out\n");
    return ["reading", "resolved", "warning"].filter((word) => stderr.includes(word)).join(" ");
  };
  expect(said("-v", "debug")).toBe("reading resolved warning");
  expect(said("--verbosity", "info")).toBe("resolved warning");
  expect(said()).toBe("warning");
  expect(said("-v", "error")).toBe("");
});

test("--no-cache writes no cache", () => {
  const fresh = new Sandbox({ identifier: "tool" });
  fresh.environment(["--no-cache", "use", "tool"]);
  expect(existsSync(fresh.path("home/.cache"))).toBe(false);
  fresh.environment(["use", "tool"]);
  expect(existsSync(fresh.path("home/.cache/wiz"))).toBe(true);
});

test("--explain names every link of a long conflict", () => {
  const links = Array.from({ length: 40 }, (_, n) => `link${n}x`);
  const chain = new Sandbox(
    ...links.map((identifier, n) => ({ identifier, requirements: [links[n + 1] ?? "lib==1"] })),
    ...["1", "2"].map((version) => ({ identifier: "lib", version })),
  );
  const { status, stderr } = chain.wiz(["--explain", "use", "link0x", "lib==2", "--", "true"]);
  expect([status, links.filter((link) => !stderr.includes(link))]).toEqual([1, []]);
});

test.each([
  ["--init SHOW", "NAME=VALUE"],
  ["-rd deep", "whole number"],
  ["-v loud", "debug, info, warning or error"],
  ["--no-locla", 'Did you mean "--no-local"?'],
])("%s is wrong usage", (options, cause) => {
  const result = box.wiz([...options.split(" "), "list", "package"]);
  expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
});

function recording() {
  const own = new Sandbox(
    { identifier: "app", version: "2", requirements: ["lib==2"] },
    { identifier: "app", version: "1", requirements: ["lib==1"] },
    ...["1", "2"].map((version) => ({ identifier: "lib", version })),
  );
  const records = (folder = "work/steps") =>
    readdirSync(own.path(folder)).map((name) => JSON.parse(own.read(`${folder}/${name}`)));
  return { own, records };
}

test("--record saves the steps of each resolution, a repeated one too", () => {
  const { own, records } = recording();
  for (let n = 0; n < 3; n++) own.environment(["--record", "steps", "use", "app", "lib<2"]);
  expect(records()).toHaveLength(3);
  const [record] = records();
  expect(record).toMatchObject({ format: 1, requests: ["app", "lib<2"], packages: ["lib==1", "app==1"] });
  expect(record.steps.map((step) => step.package ?? step.action)).toEqual(["app==2", "learn", "app==1", "lib==1"]);
});

test("--record saves a failure", () => {
  const { own, records } = recording();
  expect(own.wiz(["--record", "steps", "use", "app==2", "lib==1", "--", "true"]).status).toBe(1);
  expect(records()).toMatchObject([{ error: expect.stringContaining("lib") }]);
});

test("a folder to record in starts at the file that names it", () => {
  const { own, records } = recording();
  own.write("work/wiz.toml", '[command]\nrecord = "steps"');
  own.environment(["use", "app"], { cwd: own.folder("work/shot") });
  expect(records()).toHaveLength(1);
});

test("a record that cannot be written stops the launch, and says why", () => {
  const { own } = recording();
  const result = own.wiz(["--record", own.write("file", ""), "use", "app", "--", "echo", "ran"]);
  expect(result).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining("cannot write") });
});
