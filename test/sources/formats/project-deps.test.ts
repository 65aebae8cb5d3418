import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { identityOf } from "../../../src/sources/formats/project-deps/identity.ts";
import { readManifest } from "../../../src/sources/formats/project-deps/manifest.ts";
import { Inputs } from "../../../src/support/files/inputs.ts";
import { ROOT, testWith } from "../../harness/sandbox.ts";
import { PythonBox } from "./python-support.ts";

const withPython = testWith("python3");
const OTHER_OS = process.platform === "darwin" ? "linux" : "darwin";

function project(data, modules = {}) {
  const box = new PythonBox();
  box.write("work/project-deps.json", data);
  for (const [name, source] of Object.entries({ good: '__version__ = "1.2.5b1"', ...modules }))
    box.write(`site/${name}.py`, source);
  return box;
}

withPython.each([
  ["a missing required module", { modules: { absent: {} } }, 1],
  ["a module that is too old", { modules: { good: { version: ["1.2.6"] } } }, 1],
  ["a module that is too new", { modules: { good: { version: ["1", "1.1"] } } }, 1],
  ["a required group with no member present", { groups: { db: {} }, modules: { absent: { group: "db" } } }, 1],
  ["a required group with no member at all", { groups: { db: {} }, modules: {} }, 1],
  ["the wrong Python", { language: { python: { version: ["2.6", "2.7"] } }, modules: {} }, 1],
  ["a missing submodule", { modules: { xml: { subs: { absent: {} } } } }, 1],
  ["a module within its bounds", { modules: { good: { version: ["1", "1.2"] }, sys: {} } }, 0],
  ["a missing optional module", { modules: { absent: { status: "optional" } } }, 0],
  ["a missing submodule of an optional one", { modules: { xml: { status: "optional", subs: { absent: {} } } } }, 0],
  ["a module for another system", { modules: { absent: { os: OTHER_OS, subs: { a: {} } } } }, 0],
  [
    "a group with one member present",
    { groups: { db: {} }, modules: { a: { group: "db" }, good: { groups: "db" } } },
    0,
  ],
  ["an optional group", { groups: { db: { status: "optional" } }, modules: { absent: { group: "db" } } }, 0],
])("%s", (_, data, status) => expect(project(data).check()).toMatchObject({ status, error: null }));

withPython("testing modules count only with --testing, and ignored ones never", () => {
  const box = project({ modules: { absent: { status: "testing" }, other: { status: "ignore" } } });
  expect(box.check()).toMatchObject({ status: 0, dependencies: [{ name: "python" }] });
  expect(box.check("--testing")).toMatchObject({ status: 1, dependencies: [{}, { name: "absent", state: "missing" }] });
});

withPython("a version comes from vstr, vfunc, vmod, __version__ or the distribution", () => {
  const version = ["0"];
  const box = project(
    {
      modules: {
        both: { version, vstr: "V", vfunc: "get" },
        call: { version, vfunc: "get" },
        qt: { version, vfunc: "core.get", subs: { gui: { version, vmod: "qt.core", vstr: "V" } } },
        plain: { version, repo: { "pypi:": "wizplain" } },
        mute: { version },
      },
    },
    {
      both: '__version__ = "9"\nV = (1, 2)\nget = lambda: "8"',
      call: 'get = lambda: b"3.0"',
      ...{ "qt/__init__": "", "qt/gui": "", "qt/core": 'V = 5\nget = lambda: "4.1"', plain: "", mute: "" },
    },
  );
  box.distribution("site", "wizplain", "6.0");
  const { status, dependencies, states } = box.check();
  expect(dependencies.slice(1).map(({ found }) => found)).toEqual(["1.2", "3.0", "4.1", "5", "6.0", null]);
  expect([status, states.mute]).toEqual([1, "unknown"]);
});

withPython("a module that hangs, crashes or fails is reported, and the rest go on", () => {
  const sources = {
    hangs: "import time\ntime.sleep(600)",
    crashes: "import os\nos.kill(os.getpid(), 9)",
    exits: "import os\nos._exit(0)",
    needy: "import wiz_absent",
    noisy: 'import threading, time\nprint("{")\nthreading.Thread(target=time.sleep, args=(600,)).start()',
  };
  const box = project({ modules: Object.fromEntries(Object.keys(sources).map((name) => [name, {}])) }, sources);
  box.write("work/json.py", "raise SystemExit(1)");
  expect(box.check("--timeout", "5").dependencies.slice(1)).toMatchObject([
    { state: "broken", detail: expect.stringContaining("hangs") },
    { state: "broken", detail: expect.stringContaining("SIGKILL") },
    { state: "broken", detail: expect.stringContaining("exits") },
    { state: "broken", detail: expect.stringContaining("wiz_absent") },
    { state: "met" },
  ]);
});

withPython("hints suit the system, and stay text", () => {
  const absent = { version: ["1.2", "1.9"], pypi: "a;b", redhat: "rpm-a", repo: { debian: "deb-a" }, notes: "\x1b[2J" };
  const { stdout } = project({ modules: { absent } }).wiz(["check", "--os-name", "debian"]);
  expect(stdout).toContain("absent: python3 -m pip install 'a;b>=1.2,<1.10', or apt install deb-a\n");
  expect(stdout).toContain("\\x1b[2J");
});

withPython("--with checks inside a wiz environment, and nothing passes without a Python", () => {
  const box = project({ modules: { inner: {} } });
  box.write("lib/inner.py", "");
  box.define({ identifier: "lib", environ: { PYTHONPATH: box.path("lib"), PATH: box.path("bin") } });
  box.define({ identifier: "bare", environ: { PATH: box.folder("empty") } });
  expect(box.check().status).toBe(1);
  expect(box.check("--with", "lib").status).toBe(0);
  expect(box.check("--with", "bare")).toMatchObject({ status: 1, states: { python: "missing" } });
  expect(box.check("--validate")).toMatchObject({ status: 0, dependencies: [] });
});

test("--manifest asks for the Python and the modules that the registries have", () => {
  const box = project({
    name: "app",
    language: { python: { version: ["3.6", "3.9"] } },
    groups: { db: {} },
    modules: {
      PIL: { pypi: "Pillow" },
      absent: {},
      pg: { group: "db" },
      lite: { group: "db" },
      qa: { status: "testing" },
    },
  });
  box.define(...["3.9.18", "3.11.0"].map((version) => ({ identifier: "python", version })));
  box.define(
    { identifier: "pg", requirements: ["python>=3.11"] },
    ...["pillow", "lite", "qa"].map((identifier) => ({ identifier })),
  );
  expect(box.ids("--manifest", ".")).toBe("lite pillow project-deps::app project-deps::app.db[lite] python==3.9.18");
});

withPython("--init lists outside imports without running anything, and never overwrites", () => {
  const box = new PythonBox();
  box.write("site/good.py", 'open("ran", "w")');
  box.write("work/app/__init__.py", 'import os, good.sub\nfrom . import x\nimport app.x\nopen("ran", "w")');
  box.write("work/app/x.py", "def f():\n    from Absent.deep import y\n");
  box.write("work/app/.version", "2.1\n");
  box.write("work/bad.py", "def (");
  for (const name of ["pyvenv.cfg", "lib/a.py"]) box.write(`work/env/${name}`, "import hidden");
  expect(box.wiz(["check", "--init"])).toMatchObject({ status: 0, stderr: expect.stringContaining("bad.py") });
  const text = box.read("work/project-deps.json");
  expect(JSON.parse(text)).toMatchObject({
    name: "app",
    project_version: "2.1",
    language: { python: { base: expect.stringMatching(/^\/.*python/) } },
  });
  expect(Object.entries(JSON.parse(text).modules).map(([name, { check }]) => [name, check])).toEqual([
    ["Absent", "###-UNKNOWN-###"],
    ["good", "###-3RD-PARTY-###"],
  ]);
  expect(fs.existsSync(box.path("work/ran"))).toBe(false);
  expect(box.check("--validate")).toMatchObject({ status: 0, warnings: { length: 2 } });
  box.write("work/more.py", "import more_of_it");
  expect(box.wiz(["check", "--init"]).status).toBe(1);
  expect(box.read("work/project-deps.json")).toBe(text);
});

test.each([
  ["a .version with no __init__.py", { "lamp/.version": "\ufeff1.2\r\n", "aaa/__init__.py": "" }, "lamp", "1.2"],
  ["src", { "src/lamp/__init__.py": '__version__: str = "1.2"  # x', "docs/__init__.py": "" }, "lamp", "1.2"],
  [
    "pyproject.toml",
    { "pyproject.toml": '[project]\nname = "My-Lamp"\nversion = "1.2"', "a/__init__.py": "", "my_lamp/x.py": "" },
    "my_lamp",
    "1.2",
  ],
  ["Poetry", { "pyproject.toml": '[tool.poetry]\nname = "lamp"\nversion = "1.2"' }, "lamp", "1.2"],
  [
    "a generated module",
    { "pyproject.toml": "[[", "lib/lamp/__init__.py": "", "lib/lamp/_version.py": "__version__ = version = '1.2'" },
    "lamp",
    "1.2",
  ],
  [
    "setup.cfg",
    { "setup.cfg": "[x]\nname = no\n[metadata]\nname = lamp\nversion = attr: lamp.v\n", VERSION: "1.2\n" },
    "lamp",
    "1.2",
  ],
  ["setup.py", { "setup.py": 'setup(name="lamp", python_version="3",\n version="1.2")' }, "lamp", "1.2"],
  ["one module", { "work.py": '__version__ = "1.2"\n', "tests/__init__.py": "" }, "work", "1.2"],
  ["a module of another name", { "aaa.py": "", "lamp.py": '__version__ = "1.2"\n' }, "lamp", "1.2"],
  [
    "Hatch",
    {
      "pyproject.toml": '[project]\nname = "lamp"\n[tool.hatch.version]\npath = "src/lamp/meta.py"',
      "src/lamp/meta.py": 'VERSION = "1.2"',
    },
    "lamp",
    "1.2",
  ],
  [
    "an attribute",
    {
      "pyproject.toml": '[project]\nname = "Light"\n[tool.setuptools.dynamic]\nversion = { attr = "LAMP.RELEASE" }',
      "src/AAA/__init__.py": "",
      "src/LAMP/__init__.py": 'RELEASE = "1.2"',
    },
    "LAMP",
    "1.2",
  ],
  ["a file", { "setup.cfg": "[metadata]\nname = lamp\nversion = file: a/v.txt\n", "a/v.txt": "1.2\n" }, "lamp", "1.2"],
  [
    "constants and an extension",
    { "setup.py": 'N = "lamp"\nV = "1.2"\nsetup(ext_modules=[Extension(\nname="c", sources=[])], name=N, version=V)' },
    "lamp",
    "1.2",
  ],
  ["Latin-1", { "setup.py": Buffer.from('# José\nsetup(name="lamp", version="1.2")', "latin1") }, "lamp", "1.2"],
  [
    "a computed version",
    { "setup.py": 'setup(version="1." + minor)', "lamp/__init__.py": '__version__ = "1.%d" % n' },
    "lamp",
    null,
  ],
])("--init finds the name and the version: %s", (_, files, name, version) => {
  const box = new PythonBox();
  for (const [path, text] of Object.entries(files)) box.write(`work/${path}`, text);
  expect(identityOf(box.cwd, new Inputs())).toEqual({ name, version });
});

const scratch = new PythonBox();
const read = (content, warn?) => readManifest(scratch.write("project-deps.json", content), warn);

test.each([
  [{ version: 2, modules: {} }, ":2: this is format 2"],
  [{ modules: { a: { status: "requried" } } }, ':4: "requried" is not a status'],
  [{ modules: { a: { group: "db" } } }, 'no group "db"'],
  [{ modules: { a: { version: "1.2" } } }, "must be a list"],
  [{ modules: { a: { version: ["2", "1"] } } }, "above the maximum"],
  [{ modules: { a: { verison: ["2"] } } }, "unknown key"],
  [{ modules: { "os; import x": {} } }, "not a Python name"],
  [{ modules: { a: { vfunc: "f()" } } }, "not a Python name"],
  ['{"modules": {"a": {}, "b": {}}', "ends too early"],
])("refuses %j", (content, message) => expect(() => read(content)).toThrow(message));

test("a version without quotes keeps its zero, and a module's missing brace gets a warning", () => {
  const warnings = [];
  const { modules } = read('{"modules": {"a": {"version": [3.10],\n"b": {}}}', (text) => warnings.push(text));
  expect(modules).toMatchObject([{ name: "a", bounds: { minimum: [3, 10] } }, { name: "b" }]);
  expect(warnings).toEqual([expect.stringContaining(':2: "a" lacks its "}"')]);
});

withPython("the examples work, and one bad file does not stop the check of the others", () => {
  const box = new PythonBox();
  fs.cpSync(`${ROOT}/registries/manifests`, box.cwd, { recursive: true });
  const { manifests } = JSON.parse(box.wiz(["check", "--json", box.write("bad.json", "{"), "."]).stdout);
  expect(manifests.map(({ format, valid, ok }) => [format, valid, ok])).toEqual([
    [null, false, false],
    ["ppym", true, true],
    ["project-deps", true, true],
    ["vcpkg", true, false],
  ]);
  expect(box.wiz(["use", "--manifest", "ppym", "--", "hello", "you"]).stdout).toBe("HELLO YOU!\n");
  expect(box.wiz(["-r", "ppym:ppym", "run", "hello"]).stdout).toBe("HELLO!\n");
});

test("a check of several manifests ends with the verdict on all", () => {
  const box = new PythonBox();
  box.write("work/a/project-deps.json", { modules: [] });
  box.write("work/b/vcpkg.json", {});
  expect(box.wiz(["check"])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/Failed: 1 of 2 manifests\.\n$/),
  });
});

withPython("the time that Python takes to start does not count against a module", () => {
  const box = project({ modules: { os: {} } });
  box.write("site/sitecustomize.py", "import time; time.sleep(2.5)");
  expect(box.check("--timeout", "2").states.os).toBe("met");
});

withPython("a module that is present is not said to need installing", () => {
  const box = project({ modules: { old: { version: ["2"] }, bad: {} } }, { old: "__version__ = '1'", bad: "1 / 0" });
  expect(box.check().dependencies.slice(1)).toMatchObject([
    { fix: "change the version of the package that has old" },
    { fix: "repair the package that has bad" },
  ]);
});
