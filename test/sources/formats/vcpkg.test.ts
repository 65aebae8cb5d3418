import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { testWith } from "../../harness/sandbox.ts";
import { VcpkgBox, feature, statusOf } from "./vcpkg-support.ts";

const USE = ["use", "--manifest", "vcpkg.json"];
const XML = { "default-features": ["zip"], features: { zip: feature("zlib"), http: feature() } };
const bare = (name, more = {}) => ({ name, "default-features": false, ...more });

test("default features are off only if the project and every port decline them", () => {
  const ports = { xml: XML, zlib: {}, lean: { dependencies: [bare("xml")] }, full: { dependencies: ["xml"] } };
  const needs = (...dependencies) => new VcpkgBox({ dependencies }, ports).needs();
  expect(needs("lean")).toBe("lean xml[zip] zlib");
  expect(needs("lean", bare("xml", { features: ["http"] }))).toBe("lean xml[http]");
  expect(needs("full", bare("xml"))).toBe("full xml[zip] zlib");
});

test("the project's features are its defaults and those asked for, and may chain", () => {
  const features = { a: feature("a"), b: feature("b"), both: feature(bare("app", { features: ["b"] })) };
  const box = new VcpkgBox({ name: "app", "default-features": ["a"], features }, { a: {}, b: {} });
  expect(box.needs()).toBe("a");
  expect(box.needs("--feature", "both")).toBe("a b");
  expect(box.needs("--no-default-features", "--feature", "both")).toBe("b");
  expect(box.check("--feature", "core,bth")).toMatchObject({
    dependencies: [],
    warnings: [expect.stringContaining('Did you mean "both"?')],
  });
});

test("a host dependency takes all below it to the host, and its platform is the declarer's", () => {
  const box = new VcpkgBox(
    { dependencies: [{ name: "gen", host: true, platform: "android" }, "zlib"] },
    { gen: { dependencies: [{ name: "zlib", platform: "native & linux" }] }, zlib: {} },
  );
  expect(box.needs()).toBe("zlib");
  expect(box.needs("--triplet", "arm64-android")).toBe("gen:x64-linux zlib zlib:x64-linux");
});

test("supports refuses a port, and says what needs it", () => {
  const box = new VcpkgBox({ dependencies: ["ui"] }, { ui: { dependencies: ["gdi"] }, gdi: { supports: "windows" } });
  expect(box.needs()).toBe('gdi supports only "windows", not x64-linux (needed through ui)');
  expect(box.needs("--allow-unsupported")).toBe("gdi ui");
  expect(box.wiz([...USE, "--", "true"]).status).toBe(1);
});

test.each([
  [["zlb"], /vcpkg.json:3: there is no port "zlb".*\nDid you mean "zlib"/],
  [[{ name: "zlib", features: [{ name: "x", platform: "uwp" }] }], /zlib has no feature "x"/],
  [["a"], /ports\/b\/vcpkg.json:5: the ports form a cycle: a > b > a/],
])("%j cannot be met", (dependencies, message) => {
  const box = new VcpkgBox({ dependencies }, { zlib: {}, a: { dependencies: ["b"] }, b: { dependencies: ["a"] } });
  expect(box.wiz(["check"])).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

test("overlays come first: the option's, the configuration's, then the variable's", () => {
  const box = new VcpkgBox({ dependencies: ["a", "b", { name: "c", "version>=": "9" }, "d"] }, { a: {}, d: {} });
  box.write("work/vcpkg-configuration.json", { "overlay-ports": ["near"] });
  box.port("single", "a", { version: "4" });
  for (const name of ["a", "b"]) box.port(`work/near/${name}`, name, { version: "3" });
  for (const name of ["b", "c"]) box.port(`far/${name}`, name, { version: "2" });
  box.env.VCPKG_OVERLAY_PORTS = box.path("far");
  const { dependencies } = box.check("--overlay-ports", "../single");
  expect(dependencies.map(({ wanted }) => wanted)).toEqual(["4", "3", "2", "1.0"]);
});

test("check compares versions and features with the status file and its updates", () => {
  const box = new VcpkgBox(
    { dependencies: ["xml", "old", "gone", "late"] },
    { xml: XML, zlib: {}, old: { "port-version": 2 }, gone: {}, late: {} },
  );
  box.install(...["xml", "zlib", "gone", "spare"].map((name) => ({ name })), { name: "old", port: 1 });
  const update = (name, ...entries) => box.write(`work/vcpkg_installed/vcpkg/updates/${name}`, statusOf(...entries));
  update("0000000000", { name: "gone", status: "purge ok not-installed" }, { name: "late" });
  update("incomplete", { name: "gone" });
  expect(box.states()).toEqual({
    ...{ gone: "missing", late: "met", old: "wrong-version" },
    ...{ "xml[zip]": "missing", zlib: "met", spare: "extra" },
  });
  expect(box.wiz(["check"])).toMatchObject({ status: 1, stdout: expect.stringContaining("vcpkg install --triplet=") });
  update("0000000001", { name: "gone" }, { name: "old", port: 2 }, { name: "xml", feature: "zip" });
  expect(box.check().status).toBe(0);
  update("0000000002", { name: "nobody", feature: "zip" });
  expect(box.check().error).toMatchObject({ line: 1, message: expect.stringContaining("has no port") });
});

test("without a baseline, the folder must have what the project names, and what ports name does not count", () => {
  const ports = { zlib: {}, png: { dependencies: [{ name: "zlib", "version>=": "7" }] } };
  const box = new VcpkgBox({ dependencies: ["png"] }, ports);
  box.install({ name: "zlib" }, { name: "png" });
  expect(box.check()).toMatchObject({ status: 0, warnings: [] });

  const dependencies = [{ name: "zlib", "version>=": "1.0#1" }];
  box.write("work/vcpkg.json", { dependencies });
  expect(box.needs()).toContain("the project wants zlib >=1.0#1, but the ports folder has 1.0");
  box.write("work/vcpkg.json", { dependencies, overrides: [{ name: "zlib", version: "1.0" }] });
  expect(box.check()).toMatchObject({
    status: 0,
    warnings: ['"version>="', '"overrides"'].map((key) => expect.stringContaining(`vcpkg itself refuses ${key}`)),
  });
  box.write("work/vcpkg.json", { dependencies, overrides: [{ name: "zlib", version: "0.9" }] });
  box.install({ name: "zlib", version: "0.9" });
  expect(box.wiz([...USE, "--", "true"])).toMatchObject({ status: 1, stderr: expect.stringContaining("a baseline") });
});

testWith(
  "cc",
  "pkg-config",
  "cmake",
  "make",
)("a C program builds and runs against the installed tree", () => {
  const box = new VcpkgBox({ dependencies: ["greet"] }, { greet: {} });
  const tree = box.path("work/vcpkg_installed/x64-linux");
  const library = `${tree}/lib/libgreet.${process.platform === "darwin" ? "dylib" : "so"}`;
  box.install({ name: "greet" });
  box.write(`${tree}/include/greet.h`, "int greet(void);\n");
  box.write(`${tree}/lib/pkgconfig/greet.pc`, "Name: greet\nDescription: x\nVersion: 1.0\nLibs: -lgreet\n");
  box.write(`${tree}/share/greet/greet-config.cmake`, 'message(STATUS "found greet")\n');
  const source = box.write("greet.c", "int greet(void) { return 42; }\n");
  expect(box.run("cc", ["-shared", "-fPIC", "-o", library, source]).status).toBe(0);
  box.write("work/main.c", "#include <greet.h>\nint main(void) { return greet(); }\n");
  box.write(
    "work/CMakeLists.txt",
    "cmake_minimum_required(VERSION 3.10)\nproject(p NONE)\nfind_package(greet REQUIRED)",
  );

  const use = (...command) => box.wiz([...USE, "--inherit", "--", ...command]);
  expect(box.run("cc", ["main.c", "-lgreet"]).status).not.toBe(0);
  expect(use("cc", "main.c", "-lgreet")).toMatchObject({ status: 0, stderr: "" });
  expect(use("./a.out").status).toBe(42);
  expect(use("pkg-config", "--modversion", "greet").stdout).toBe("1.0\n");
  expect(use("cmake", "-B", "build").stdout).toContain("found greet");
});

test("a $ in the tree's path stays text, and a launch sees what was installed since the last", () => {
  const box = new VcpkgBox({ dependencies: ["gen"] }, { gen: {} });
  const args = [...USE, "tool", "--install-root", box.folder("$HOME ${USER}")];
  expect(box.wiz([...args, "--", "true"]).stderr).toContain("missing or out of date for gen");
  const tools = box.folder("$HOME ${USER}/x64-linux/tools/gen/bin");
  const { PATH, TOOL } = box.environment(args);
  expect(PATH.split(":")).toContain(tools);
  expect(TOOL).toBe("yes");
});

test("a project file names manifests and their options, and a lock keeps the result", () => {
  const box = new VcpkgBox({ features: { z: feature("zlib") } }, { zlib: {} });
  box.write("work/wiz.toml", 'manifests = ["vcpkg.json"]\nuse = ["tool"]\n[vcpkg]\nfeatures = ["z"]\n');
  const include = box.folder("work/vcpkg_installed/x64-linux/include");
  const cwd = box.folder("work/src");
  expect(box.environment(["use"], { cwd })).toMatchObject({ CPATH: include, TOOL: "yes" });
  expect(box.environment(["use", "tool"], { cwd }).CPATH).toBeUndefined();
  expect(box.needs()).toBe("zlib");
  expect(box.wiz(["lock"]).status).toBe(0);
  expect(box.read("work/wiz.lock")).toContain("vcpkg::zlib");
  fs.rmSync(box.path("vcpkg"), { recursive: true });
  expect(box.environment(["use", "--lock", "wiz.lock"]).CPATH).toBe(include);
});

test("a ports folder is a registry, in which a bad port is passed over", () => {
  const box = new VcpkgBox({}, { xml: { ...XML, description: ["Reads markup", "More"] }, zlib: {}, bad: { x: 1 } });
  const { stdout, stderr } = box.wiz(["-r", "vcpkg:../vcpkg", "search", "markup"]);
  expect(stdout).toMatch(/vcpkg::xml.*1\.0/);
  expect(stderr).toContain('bad/vcpkg.json:4: unknown key "x"');
  expect(box.wiz(["-r", "vcpkg:../vcpkg/ports", "view", "xml"]).stdout).toContain("vcpkg::zlib");
});
