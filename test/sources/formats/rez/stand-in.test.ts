// Each expected value is what rez-env 3.4.0 gives.
import { hostname } from "node:os";
import { expect } from "@jest/globals";
import { testWith } from "../../../harness/sandbox.ts";
import { RezSandbox, commands } from "./support.ts";

const test = testWith("python3", "bash");

/** With a substitution among them, bash applies all the operations. */
const WAYS = [
  ["wiz", "pass"],
  ["bash", 'env.SHELLED = "$(echo)"'],
];

test("commands as text may be indented, or hold only a comment", () => {
  const box = new RezSandbox({
    "a/1": 'commands = """\n    env.A = "1"\n    if True:\n        env.B = "2"\n"""\npost_commands = "# none"',
  });
  expect(box.use("a")).toMatchObject({ A: "1", B: "2" });
});

test.each(WAYS)("what is written to os.environ counts as the caller's, under %s", (_, line) => {
  const lines = [
    "import os",
    'env.B = "$A"',
    'os.environ["A"] = "1"',
    "env.C = env.A.value()",
    'del os.environ["OLD"]',
  ];
  const found = new RezSandbox({ "a/1": commands(line, ...lines) }).use("--inherit a", { env: { OLD: "x" } });
  expect([found.A, found.B, found.C, found.OLD]).toEqual(["1", "1", "1", undefined]);
});

test.each(WAYS)("~ and $HOSTNAME are read as in rez's bash, under %s", (_, line) => {
  const lists = ["A.append", "B.prepend"].flatMap((call) => [`env.${call}("~/1")`, `env.${call}("~/2")`]);
  const box = new RezSandbox({ "a/1": commands(line, ...lists, 'env.C = "$HOSTNAME"') });
  const home = box.env.HOME!;
  expect(box.use("--inherit a", { env: { HOSTNAME: undefined } })).toMatchObject({
    A: `${home}/1:~/2`,
    B: `${home}/2:${home}/1`,
    C: hostname(),
  });
});

test.each(WAYS)("a name that no shell can set is left out with a warning, under %s", (_, line) => {
  const box = new RezSandbox({ "a/1": commands(line, 'env["A "] = "x"', 'env.B = "y"') });
  const { stdout, stderr } = box.wiz(["--rez", "use", "a", "--", "env"]);
  expect(stdout.match(/^[AB] ?=.*/gm)).toEqual(["B=y"]);
  expect(stderr).toContain(`skipped the variable "A " in ${box.repository}/a/1/package.py`);
});

test("command() takes a list of words", () => {
  const box = new RezSandbox({ "a/1": commands('command(["export", "A=$REZ_A_VERSION 2", literal("B=$x")])') });
  expect(box.use("a")).toMatchObject({ A: "1 2", B: "$x" });
});

test("a fault in tools does not change the resolve", () => {
  const box = new RezSandbox({
    "a/1": "",
    "a/2": "@late()\ndef tools():\n    import os\n    return os.listdir(this.root + '/bin')",
    "b/1": "tools = 'b'",
  });
  expect(box.attempt("a b")).toEqual({ status: 0, stdout: "a-2 b-1\n", stderr: "" });
});

test("late requirements see the package's folder and version", () => {
  const late = "return ['b-%s' % this.version.trim(2)] if os.path.isdir(this.base) else []";
  const box = new RezSandbox({
    "a/1.2.3": `@late()\ndef requires():\n    import os\n    ${late}`,
    "b/1.2": "",
    "b/2": "",
  });
  expect(box.resolve("a")).toBe("b-1.2 a-1.2.3");
});

test("this has the keys that rez would keep", () => {
  const keys = 'variants = [["b-1"]]\ndescription = """\n  Two\n  lines\n"""\ndef helper(): pass\n';
  const early = "@early()\ndef four():\n    return 4\ntable = {'key': four}\n";
  const lines = ["this.variant_requires", "this.description", "hasattr(this, 'helper')", "this.table['key']"];
  const box = new RezSandbox({
    "a/1": keys + early + commands(...lines.map((line, at) => `env.V${at} = ${line}`)),
    "b/1": "",
  });
  expect(box.use("a")).toMatchObject({ V0: "[PackageRequest('b-1')]", V1: "Two\nlines", V2: "False", V3: "4" });
});

test("a package knows whether it is one of the user's own builds", () => {
  const box = new RezSandbox({ "a/1": commands("env.A = this.is_local") });
  box.release({ "b/1": commands("env.B = this.is_local") }, "home/packages");
  box.env.REZ_PACKAGES_PATH = `~/packages:${box.repository}`;
  expect(box.use("a b")).toMatchObject({ A: "False", B: "True", REZ_USED_LOCAL_RESOLVE: "b-1" });
});

test("YAML is read as version 1.1", () => {
  const box = new RezSandbox({ "dep/1": "" });
  const keys = "hashed_variants: yes\nvariants: [[!!python/unicode dep]]\nflag: off\nday: 2020-01-02";
  box.write("packages/a/1/package.yaml", `${keys}\ncommands: env.A = '{this.flag} {this.day}'`);
  expect(box.use("a")).toMatchObject({
    A: "False 2020-01-02",
    REZ_A_ROOT: `${box.repository}/a/1/2cd8c8a7008587442f8d1de98e400d3213af9d5f`,
  });
});
