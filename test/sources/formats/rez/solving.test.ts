import { expect, test } from "@jest/globals";
import { RezSandbox, commands } from "./support.ts";

/** The newest `left` and the newest `right` exclude each other, so whichever is decided first wins. */
const RIVALS = {
  "core/1": "",
  "core/2": "",
  "left/1": "requires = ['core-2']",
  "left/2": "requires = ['core-1']",
  "right/1": "requires = ['core-1']",
  "right/2": "requires = ['core-2']",
};

test("names are decided in the order of rez's queue, and applied after what they need", () => {
  const box = new RezSandbox({
    ...RIVALS,
    "sorted/1": "requires = ['right', 'left']",
    // rez tries 3 and 2 together, as they share `right`, which so joins the queue first.
    "grouped/1": "",
    "grouped/2": "requires = ['right']",
    "grouped/3": "requires = ['left', 'right']",
  });
  expect(box.resolve("sorted")).toBe("core-1 left-2 right-1 sorted-1");
  expect(box.resolve("~right-1+ sorted")).toBe("core-2 right-2 left-1 sorted-1");
  expect(box.resolve("grouped")).toBe("core-2 left-1 right-2 grouped-3");
  expect(box.resolve("left !core-1")).toBe("core-2 left-1");
});

test("a solution is found behind a missing package, where rez gives up", () => {
  expect(new RezSandbox({ "a/1": "", "a/2": "requires = ['gone']" }).resolve("a")).toBe("a-1");
});

test("the ranges of an ephemeral must meet, wherever the search comes upon them", () => {
  const box = new RezSandbox({
    "a/1": "requires = ['b', '.mode-2+<4']",
    "b/1": "requires = ['.mode>3']",
    "b/2": "requires = ['.mode-1|5']",
  });
  expect(box.use("a")).toMatchObject({ REZ_USED_RESOLVE: "b-1 a-1", REZ_EPH_MODE_REQUEST: ">3<4" });
  expect(box.attempt("a .mode-2").stderr).toContain("cannot be used together");
});

test("implicit requests choose the variant, and a conflict with one says so", () => {
  const box = new RezSandbox({ "os/el-8": "", "os/el-9": "", "a/1": "variants = [['os-el-8'], ['os-el-9']]" });
  box.write("home/.rezconfig", 'platform_map:\n  os: {"^.+$": el-8}\n');
  expect(box.resolve("a")).toBe("os-el-8 a-1");
  expect(box.resolve("--ignore-implicit a")).toBe("os-el-9 a-1");
  expect(box.attempt("a os-el-9").stderr).toMatch(/"~os==el-8" is implicit[^]*--ignore-implicit/);
});

test("a definition of ours may require rez's packages, and is applied after them", () => {
  const box = new RezSandbox({
    "host/1.9": commands('env.LIST.append("host-{version}")'),
    "host/1.10v2": commands('env.LIST.append("host-{version}")'),
    "host/2": "",
    "both/1": "",
  });
  box.define(
    { identifier: "plug", requirements: ["host <2"], environ: { LIST: "plug:${LIST}", AT: "${REZ_HOST_VERSION}" } },
    { identifier: "old-plug", requirements: ["host-1.9"] },
    { identifier: "both", environ: { WHOSE: "ours" } },
  );
  expect(box.use("plug")).toMatchObject({ LIST: "plug:host-1.10v2", AT: "1.10v2" });
  expect(box.resolve("old-plug")).toBe("host-1.9");
  expect(box.use("both host")).toMatchObject({ WHOSE: "ours", REZ_USED_RESOLVE: "host-2" });
  expect(box.resolve("rez::both")).toBe("both-1");
});

test("rez's settings come in layers, and one that is not honoured gets a warning", () => {
  const box = new RezSandbox({ "a/1": "", "a/2.beta": "", "b/1": "" });
  box.release({ "a/1": commands('env.FROM = "local"') }, "local");
  const site = box.write(
    "site.py",
    `import os\npackages_path = [os.environ["ROOT"] + "/packages"]\npackage_orderers = [{"type": "sorted"}]`,
  );
  box.write(
    "home/.rezconfig.py",
    'packages_path = ModifyList(prepend=["$ROOT/local"])\npackage_filter = {"excludes": "*.beta"}',
  );
  Object.assign(box.env, { REZ_PACKAGES_PATH: undefined, REZ_CONFIG_FILE: site, ROOT: box.root });
  expect(box.use("a b")).toMatchObject({ REZ_USED_RESOLVE: "a-1 b-1", FROM: "local" });
  expect(box.attempt("a", { env: { REZ_DISABLE_HOME_CONFIG: "1" } })).toEqual({
    status: 0,
    stdout: "a-2.beta\n",
    stderr: expect.stringContaining(`"package_orderers" in ${site} is not honoured`),
  });
  expect(box.attempt("a", { env: { REZ_VARIANT_SELECT_MODE: "x" } }).stderr).toContain('"variant_select_mode" must be');
});

test("a combined file gives several versions, and no root", () => {
  const box = new RezSandbox({ "b/1": "" });
  const overrides = "version_overrides:\n  2+: {requires: [b], word: new}";
  box.write("packages/a.yaml", `versions: ["1", "2"]\nword: old\ncommands: env.A = '{this.word} {root}'\n${overrides}`);
  expect(box.use("a")).toMatchObject({ REZ_USED_RESOLVE: "b-1 a-2", A: "new None" });
  expect(box.use("a-1")).toMatchObject({ REZ_USED_RESOLVE: "a-1", A: "old None" });
});
