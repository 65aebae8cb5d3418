import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { testWith } from "../../harness/sandbox.ts";
import { PythonBox } from "./python-support.ts";

const HERE = ["--manifest", "package.json"];
const ECHO = "import sys\nprint(sys.argv[1:])\n";

test("dependencies come from installed modules, links and paths; development ones count for the root alone", () => {
  const box = new PythonBox();
  const dependencies = { "@s/aa": "~1.0", linked: "*", near: "-e libs/near", twice: "1.0" };
  box.ppym("work", "app", "1", { dependencies, "dev-dependencies": { twice: "../dev" } });
  box.ppym("work/nodepy_modules/@s/aa", "@s/aa", "1.0.3", { "dev-dependencies": { absent: "*" } });
  box.ppym("work/nodepy_modules/twice", "twice", "1");
  box.write("work/nodepy_modules/linked/.nodepy-link", box.path("source"));
  box.ppym("source", "linked", "2");
  box.ppym("work/libs/near", "near", "3", { dependencies: { app: "../.." } });
  box.ppym("dev", "twice", "9");
  const common = "ppym::@s/aa==1.0.3 ppym::app==1.0.0 ppym::linked==2.0.0 ppym::near==3.0.0";
  expect(box.ids(...HERE)).toBe(`${common} ppym::twice==9.0.0`);
  expect(box.ids(...HERE, "--production")).toBe(`${common} ppym::twice==1.0.0`);
  expect(box.check().status).toBe(0);
});

test("the solver backs off from a version that cannot work, and says why none does", () => {
  const box = new PythonBox();
  const registry = ["-r", `ppym:${box.path("store")}`];
  box.ppym("store/aa/2", "aa", "2", { dependencies: { bb: "2" } });
  box.ppym("store/aa/1", "aa", "1", { dependencies: { bb: "1" } });
  for (const version of ["1", "2"]) box.ppym(`store/bb/${version}`, "bb", version);
  box.write("store/web/package.json", { name: "web", devDependencies: {} });
  box.ppym("work", "app", "1", { dependencies: { aa: "*", bb: "<2" } });
  expect(box.ids(...HERE, ...registry)).toBe("ppym::aa==1.0.0 ppym::app==1.0.0 ppym::bb==1.0.0");
  expect(box.wiz([...registry, "search", "aa"])).toMatchObject({
    stdout: expect.stringContaining("ppym::aa"),
    stderr: "",
  });

  box.ppym("work", "app", "1", { dependencies: { aa: "2", bb: "<2" } });
  expect(box.check(...registry)).toMatchObject({ status: 1, error: { code: "unsolvable" } });
  box.ppym("work", "app", "1", { dependencies: { aa: ">2", bb: "*", cc: "*", dd: "./gone" } });
  expect(box.check(...registry).states).toEqual({ aa: "wrong-version", bb: "met", cc: "missing", dd: "missing" });
});

testWith("python3")("a bin entry is an alias, run by Python or else by a nodepy on PATH", () => {
  const box = new PythonBox();
  const file = box.ppym("it's $HOME", "app", "1", { bin: { "go${py}": "cli" }, resolve_root: "lib" });
  expect(box.check(file).warnings).toEqual([expect.stringContaining('the module "cli", which is missing')]);
  box.write("it's $HOME/lib/cli/index.py", ECHO);
  const args = ["a b", "", "$HOME", "*"];
  const use = (...words) => box.wiz(["use", "--inherit", "--manifest", file, "--", ...words]).stdout;
  expect(use("go", ...args)).toBe("['a b', '', '$HOME', '*']\n");
  box.write("bin/nodepy", '#!/bin/sh\necho "nodepy $*"\n');
  expect(use("go3", "x")).toBe(`nodepy ${box.path("it's $HOME/lib/cli/index.py")} x\n`);
});

testWith("python3")("engines and Python dependencies are checked against the environment's Python", () => {
  const box = new PythonBox();
  const python = { "Wiz-Has": "[extra]>=1.2,<2", wizold: "==2.*", wizpip: "", wiznone: "" };
  box.ppym("work", "app", "1", {
    engines: { python: ">=3", pypy: "whatever" },
    "python-dependencies": python,
    "dev-python-dependencies": { wizdev: "" },
  });
  box.distribution("site", "wiz_has", "1.5");
  box.distribution("site", "wizold", "1.9");
  box.distribution("work/nodepy_modules/.pip/lib/python3.11/site-packages", "wizpip", "1");
  const states = {
    python: "met",
    pypy: "skipped",
    "Wiz-Has": "met",
    wizold: "wrong-version",
    wizpip: "met",
    wiznone: "missing",
  };
  expect(box.check().states).toEqual({ ...states, wizdev: "missing" });
  expect(box.check("--production").states).toEqual(states);
  box.ppym("work", "app", "1", { engines: { python: "~2.7" } });
  expect(box.check()).toMatchObject({ status: 1, states: { python: "wrong-version" } });
});

testWith("git")("a git dependency is fetched at a branch, tag or commit, but never for a project file", () => {
  const box = new PythonBox();
  const identity = ["-c", "user.name=t", "-c", "user.email=t@example.invalid"];
  const git = (...args) => box.run("git", [...identity, ...args], { cwd: box.folder("repo") }).stdout.trim();
  const commit = (version) => {
    box.ppym("repo", "dep", version);
    git("add", ".");
    git("commit", "-m", version);
    return git("rev-parse", "HEAD");
  };
  const depend = (ref) =>
    box.ppym("work", "app", "1", { dependencies: { dep: `git+file://${box.path("repo")}${ref}` } });
  git("init");
  const first = commit("1");
  commit("2");
  git("tag", "v2");
  commit("3");
  git("branch", "next/one");
  git("branch", "v2");
  commit("4");
  for (const [ref, version] of [
    [`@${first}`, 1],
    ["@v2", 2],
    ["@next/one", 3],
  ]) {
    depend(ref);
    expect(box.ids(...HERE)).toContain(`ppym::dep==${version}.0.0`);
  }
  depend("@nowhere");
  expect(box.ids(...HERE)).toContain('it has no branch, tag or commit "nowhere"');

  depend("");
  box.write("work/wiz.toml", 'manifests = ["package.json"]');
  expect(box.ids()).toContain("has not been fetched");
  expect(box.check().states).toEqual({ dep: "met" });
  commit("5");
  expect(box.ids()).toContain("ppym::dep==4.0.0");
  box.check("--fetch");
  expect(box.ids()).toContain("ppym::dep==5.0.0");
  fs.rmSync(box.path("repo"), { recursive: true });
  expect(box.check("--fetch").status).toBe(1);
  expect(box.ids()).toContain("ppym::dep==5.0.0");
});

test("using a project runs none of its code", () => {
  const box = new PythonBox();
  const scripts = Object.fromEntries(["pre-script", "pre-install", "post-install"].map((name) => [name, "!touch ran"]));
  box.ppym("work", "app", "1", { scripts, engines: { python: "*" }, bin: { "a${py}": "cli" } });
  box.write("work/project-deps.json", { modules: { mine: { version: ["1"] } } });
  box.write("work/wiz.toml", 'manifests = ["."]');
  for (const name of ["bin/python", "work/nodepy_modules/.bin/python3"]) box.write(name, "#!/bin/sh\ntouch ran\n");
  for (const name of ["mine", "sitecustomize"]) box.write(`site/${name}.py`, 'open("ran", "w")');
  expect(box.ids()).toBe("ppym::app==1.0.0 project-deps::work");
  expect(box.wiz(["use", "--", "true"]).status).toBe(0);
  expect(fs.existsSync(box.path("work/ran"))).toBe(false);
});

test("npm's package.json is left alone", () => {
  const box = new PythonBox();
  box.write("work/package.json", { name: "web", version: "1.0.0", type: "module", scripts: { build: "tsc" } });
  expect(box.wiz(["check"])).toMatchObject({ status: 0, stdout: "package.json: npm's, and left alone\n" });
  for (const args of [["pack"], ["script", "build"], ["use", ...HERE, "--", "true"]]) {
    expect(box.wiz(args)).toMatchObject({ status: 1, stderr: expect.stringContaining("npm's") });
  }
  expect(box.check("ppym:package.json").error.message).toBe('unknown key "type"');
});
