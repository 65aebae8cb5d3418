import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { ROOT, Sandbox } from "../harness/sandbox.ts";
import { ids } from "../operations/inspect/fixture.ts";

const wiz = await import(join(ROOT, "dist/index.js"));

const box = new Sandbox(
  { identifier: "lib", version: "1", environ: { LIB: "one" } },
  { identifier: "lib", version: "2", environ: { LIB: "two" } },
  {
    identifier: "app",
    namespace: "studio",
    version: "3",
    "install-location": "../software",
    environ: { PATH: "${INSTALL_LOCATION}:${PATH}" },
    command: { greet: "show-args 'hello ${LIB}'" },
    variants: [
      { identifier: "new", requirements: ["lib==2"] },
      { identifier: "old", requirements: ["lib==1"] },
    ],
  },
  { identifier: "site", "auto-use": true, environ: { SITE: "york" } },
  { identifier: "rival", environ: { SITE: "leeds" }, command: { broken: "'" } },
  { identifier: "finder", system: { platform: "windows" } },
  { oops: true },
);
box.write("software/show-args", '#!/bin/sh\nprintf "[%s]" "$@"\n');
box.write("software/plain", "not a program");
const load = (options = {}) => wiz.loadRegistries({ cwd: box.cwd, env: box.env, ...options });
const registries = await load();

test("it exports what it promises, and no more", () => {
  const names = ["WizError", "currentContext", "exportDefinition", "loadDefinition", "loadRegistries", "spawn"];
  expect(Object.keys(wiz).sort()).toEqual([...names, "contextFromLock", "contextFromProject"].sort());
});

test("registries load from the settings, and say what they skipped", () => {
  expect(registries).toMatchObject({ paths: [box.registry], warnings: [expect.stringContaining("007.json:2")] });
  expect(ids(registries.definitions())).toEqual(["lib==2", "lib==1", "rival", "site", "studio::app==3"]);
});

test("options choose the registries and the system", async () => {
  box.write("other/tool.json", { identifier: "tool" });
  expect((await load({ registries: ["../other"] })).paths).toEqual([box.path("other")]);
  expect((await load({ addRegistries: ["../other"] })).paths).toEqual([box.registry, box.path("other")]);
  expect((await load({ system: { platform: "windows" } })).find("finder").id).toBe("finder");
});

test("find gives a copy of a definition, or undefined", () => {
  const file = box.path("registry/001.json");
  const expected = { id: "lib==1", name: "lib", registry: box.registry, file, data: JSON.parse(box.read(file)) };
  registries.find("lib<2").data.environ.LIB = "changed";
  expect(registries.find("lib<2")).toEqual(expected);
  expect(["gone", "lib==9", "finder"].map(registries.find)).toEqual([undefined, undefined, undefined]);
  expect(() => registries.find("lib=1")).toThrow(wiz.WizError);
});

test.each([
  [{}, []],
  [{ start: "pure", init: { A: "1" }, ignoreImplicit: true }, ["--pure", "--init", "A=1", "--ignore-implicit"]],
])("with %j a context has the environment that the command line gives", async (options, args) => {
  const context = await registries.resolve(["app", "lib==1"], options);
  expect(context.environ).toEqual(box.environment(["use", ...args, "app", "lib==1"]));
  expect(context.packages.find(({ variant }) => variant === "old").id).toBe("studio::app[old]==3");
  expect(JSON.parse(JSON.stringify(context))).toEqual(context);
});

test("a failure has a code and a hint", async () => {
  await expect(registries.resolve(["app[new]", "lib==1"])).rejects.toMatchObject({ code: "unsolvable" });
  await expect(registries.resolve(["lbi"])).rejects.toMatchObject({ hint: expect.stringContaining("lib") });
  await expect(registries.resolveAlias("gone")).rejects.toMatchObject({ code: "unknown-alias" });
  await expect(registries.resolve("app")).rejects.toMatchObject({ code: "usage" });
});

test("warnings belong to their context", async () => {
  const context = await registries.resolve(["rival"]);
  expect(context.warnings).toEqual([expect.stringContaining("SITE"), expect.stringContaining('"broken"')]);
  await expect(wiz.spawn(context, ["broken"])).rejects.toMatchObject({ code: "invalid-alias" });
  expect((await registries.resolve(["lib"])).warnings).toEqual([]);
});

test("an alias runs from the context's PATH, with its arguments unchanged", async () => {
  const context = await registries.resolveAlias("greet[old]");
  expect(context.aliases).toEqual({ greet: ["show-args", "hello one"] });
  const { exit } = await wiz.spawn(context, ["greet", "", "$LIB", "*", "a\nb"], { capture: true });
  expect(await exit).toEqual({ status: 0, signal: null, stdout: "[hello one][][$LIB][*][a\nb]", stderr: "" });
});

test("a command gets its input and folder, and reports its status or signal", async () => {
  const context = await registries.resolve(["lib"]);
  const script = ["sh", "-c", "cat; pwd >&2; exit 3"];
  const failing = await wiz.spawn(context, script, { capture: true, input: "é", cwd: box.home });
  expect(await failing.exit).toEqual({ status: 3, signal: null, stdout: "é", stderr: `${box.home}\n` });
  const sleeper = await wiz.spawn(context, ["sleep", "100"], { capture: true });
  sleeper.kill();
  expect(await sleeper.exit).toMatchObject({ status: null, signal: "SIGTERM" });
});

test.each([
  [["gone"], {}, { code: "command-not-found", status: 127 }],
  [["plain"], {}, { code: "cannot-execute", status: 126 }],
  [["true"], { cwd: "/no/folder" }, { code: "no-folder" }],
  ["greet", {}, { code: "usage" }],
])("%j with %j does not start", async (command, options, error) => {
  await expect(wiz.spawn(await registries.resolve(["app"]), command, options)).rejects.toMatchObject(error);
});

test("the current context is read from the environment", () => {
  const expected = { packages: ["lib==2", "site"], registries: [box.registry] };
  expect(wiz.currentContext(box.environment(["use", "lib"]))).toEqual(expected);
  expect(wiz.currentContext({})).toBeUndefined();
  expect(() => wiz.currentContext({ WIZ_CONTEXT: "junk" })).toThrow("damaged");
});

test("an exported definition loads again, and replaces another only if told to", () => {
  const own = new Sandbox({ identifier: "other" });
  process.env.XDG_CACHE_HOME = own.path("cache");
  own.wiz(["index", own.registry]);
  const data = { identifier: "tool", namespace: "n", version: "1", environ: { A: "1" } };
  const file = wiz.exportDefinition(data, own.registry);
  expect([file, wiz.loadDefinition(file)]).toEqual([own.path("registry/n-tool-1.json"), data]);
  const changed = { ...data, environ: { A: "2" } };
  expect(() => wiz.exportDefinition(changed, own.registry)).toThrow("exists");
  expect(own.environment(["use", "tool"]).A).toBe("1");
  wiz.exportDefinition(changed, own.registry, { overwrite: true });
  expect(own.environment(["use", "tool"]).A).toBe("2");
});

test("a key that holds null is left out of an exported definition", () => {
  const file = wiz.exportDefinition({ identifier: "x", description: null }, new Sandbox().path("work/defs"));
  expect(wiz.loadDefinition(file)).toEqual({ identifier: "x" });
});

test("an invalid definition is neither loaded nor written", () => {
  const own = new Sandbox();
  expect(() => wiz.loadDefinition(box.path("registry/007.json"))).toThrow(/007\.json:2: unknown key/);
  expect(() => wiz.exportDefinition({ identifier: "../x" }, own.path("work/defs"))).toThrow('cannot be "../x"');
  expect(readdirSync(own.cwd)).toEqual([]);
});

test("a context comes from a lock with no registry, as on the command line", async () => {
  const own = new Sandbox({ identifier: "lib", version: "1", environ: { LIB: "one" } });
  own.wiz(["lock", "lib", "--init", "SHOT=10", "-o", "job.lock"]);
  rmSync(own.registry, { recursive: true });
  const context = await wiz.contextFromLock("job.lock", { cwd: own.cwd, env: own.env });
  expect(context.environ).toMatchObject({ LIB: "one", SHOT: "10" });
  expect(context.environ).toEqual(own.environment(["use", "--lock", "job.lock"]));
  await expect(wiz.contextFromLock("gone.lock", { cwd: own.cwd, env: own.env })).rejects.toThrow("gone.lock");
});

test("a context comes from a project's list, manifests and lock", async () => {
  const own = new Sandbox({ identifier: "lib", version: "1" });
  const options = { cwd: own.home, env: own.env };
  await expect(wiz.contextFromProject(own.cwd, options)).rejects.toMatchObject({ code: "no-project" });
  own.write("work/wiz.toml", 'use = ["lib"]\nmanifests = ["ppym:."]\n');
  own.write("work/package.json", { name: "shot", version: "1.0.0" });
  own.wiz(["lock"]);
  own.define({ identifier: "lib", version: "2" });
  const below = own.folder("work/deep");
  const context = await wiz.contextFromProject("../work/deep", options);
  expect(ids(context.packages)).toEqual(["lib==1", "ppym::shot==1.0.0"]);
  expect(context.environ).toEqual(own.environment(["use"], { cwd: below }));
  expect(ids((await wiz.contextFromProject(below, { ...options, noLock: true })).packages)).toContain("lib==2");
});
