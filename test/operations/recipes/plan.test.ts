import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { Host } from "../../../src/operations/recipes/host.ts";
import { openTree } from "../../../src/operations/recipes/places.ts";
import { makePlan } from "../../../src/operations/recipes/plan/plan.ts";
import { parseDependencies } from "../../../src/sources/formats/homelinux/dependency.ts";
import { decidedFlags, parseFlagList } from "../../../src/sources/formats/homelinux/flags.ts";
import { testWith } from "../../harness/sandbox.ts";
import { NOTHING, Workshop, scripted } from "./workshop.ts";

const BY_MAJOR = { "~": "^([0-9]+)" };

function plan(
  shop: Workshop,
  requests: string | string[],
  { use = "", host = "default", built = [] as string[] } = {},
) {
  const tree = openTree({ recipes: [shop.recipes], store: shop.store, home: shop.home });
  const { jobs, warnings } = makePlan({
    tree,
    host: new Host(host, tree.folders),
    requests: [requests].flat().flatMap(parseDependencies),
    use: parseFlagList(use),
    built: built.map((text) => ({ instance: text.split(" ")[0]!, version: text.split(" ")[1]! })),
  });
  const lines = jobs.map(({ instance, version, flags, onHost }) =>
    [instance.replace("test/", ""), onHost ? "host" : version, ...decidedFlags(flags)].join(" "),
  );
  return { lines, warnings, last: jobs.at(-1)! };
}

test("the highest version wins, from the recipe or versions.json, and dependencies come first", () => {
  const shop = new Workshop({ app: { deps: ["lib < 2"], versions: ["1.10", "1.9"] }, lib: { versions: ["1.0"] } });
  shop.write("recipes/db/versions.json", { "hl/test/lib": ["1.5", "2.0"], "hl/UNKNOWN": null });
  expect(plan(shop, "app").lines).toEqual(["lib 1.5", "app 1.10"]);
  expect(plan(shop, "app", { built: ["test/lib 1.0", "test/app 1.9"] }).lines).toEqual(["lib 1.0", "app 1.10"]);
});

test("the solver steps back to a version that works, and explains when none does", () => {
  const shop = new Workshop({
    app: { versions: ["1", "2", "3"], vspecific: { "2": { deps: ["lib >=2"] }, ">2": { deps: ["absent"] } } },
    lib: { versions: ["1", "2"] },
  });
  expect(plan(shop, "app").lines).toEqual(["lib 2", "app 2"]);
  expect(plan(shop, ["app", "lib <2"]).lines).toEqual(["app 1", "lib 1"]);
  expect(() => plan(shop, ["app =2", "lib <2"])).toThrow(/test\/app[^]*test\/lib >=2/);
});

test("slots coexist, and a dependency on any slot follows the request", () => {
  const shop = new Workshop({
    lib: { versions: ["1.0", "1.1", "2.0"], slots: BY_MAJOR },
    both: { deps: ["lib:1", "lib :2"] },
    any: { deps: ["lib"] },
    named: { versions: ["2.5.1", "3.0"], slots: { ...BY_MAJOR, "2.5": ">=2.5.0 <2.6.0" } },
  });
  expect(plan(shop, "both").lines).toEqual(["lib:1 1.1", "lib:2 2.0", "both 1.0"]);
  expect(plan(shop, "any").lines).toEqual(["lib:2 2.0", "any 1.0"]);
  expect(plan(shop, ["any", "lib:1"]).lines).toEqual(["lib:1 1.1", "any 1.0"]);
  expect(plan(shop, "lib", { built: ["test/lib:1 1.1"] }).lines).toEqual(["lib:2 2.0"]);
  expect(plan(shop, "named <3").lines).toEqual(["named:2.5 2.5.1"]);
});

test("flags come from the recipe, homelinux.json, --use and the request, in that order", () => {
  const shop = new Workshop({ app: { use: ["+a", "+b", "+c", "+d", "+e", "open", ""] } });
  shop.configure({ use: { all: ["-b", "-c", "other"], "test/app": ["+c", "-d", "b"] } });
  expect(plan(shop, "app").lines).toEqual(["app 1.0 +a -b +c -d +e"]);
  expect(plan(shop, "app[+e]", { use: "d -e open" }).lines).toEqual(["app 1.0 +a -b +c +d +e +open"]);
  expect(plan(shop, "app", { use: "+opne" }).warnings).toEqual([
    '--use +opne changes nothing in this plan. Did you mean "open"?',
  ]);
  expect(() => plan(shop, "app[+z]")).toThrow('test/app has no flag "z"');
});

test("a dependency's flags are turned on, down the chain, unless the user said otherwise", () => {
  const shop = new Workshop({
    app: { deps: ["lib[+ssl,#doc,-old]"], use: ["+doc"] },
    lib: { use: ["-ssl", "doc", "+old"], deps: ["ssl? tls[fast]", "old? absent"] },
    tls: { use: ["fast"] },
    rival: { deps: ["lib[-ssl,-old]"] },
  });
  expect(plan(shop, "app").lines).toEqual(["tls 1.0 +fast", "lib 1.0 +doc -old +ssl", "app 1.0 +doc"]);
  const overruled = plan(shop, "app", { use: "-ssl" });
  expect(overruled.lines).toEqual(["lib 1.0 +doc -old -ssl", "app 1.0 +doc"]);
  expect(overruled.warnings).toEqual(["test/app asks for test/lib[+ssl], but you set -ssl"]);
  expect(() => plan(shop, ["app", "rival"])).toThrow(/rival\.json:\d+: test\/rival asks for test\/lib\[-ssl\]/);
  expect(plan(shop, ["app", "rival"], { use: "+ssl" }).warnings).toEqual([
    "test/rival asks for test/lib[-ssl], but you set +ssl",
  ]);
});

test("options follow the flags, in the byte order of their conditions", () => {
  const configure = {
    on: ["--$enable-a", "--$disable-b", "--$with-c", "--$without-d", "$ON/$OFF/$yes/$no", "$none"],
    off: ["--$enable-e", "--$disable-f", "--$with-g", "--$without-h", "$ON/$OFF/$yes/$no"],
    open: ["--never"],
    "+on & -off": ["--both"],
    "": ["--first", "--bugfix"],
  };
  const vspecific = { ":0 >0.5": { configure: { "": ["!--bugfix"] } } };
  const shop = new Workshop({ app: { use: ["+on", "-off", "open"], configure, vspecific } });
  expect(plan(shop, "app").last.options.join(" ")).toBe(
    "--first --both --disable-e --enable-f --without-g --with-h OFF/ON/no/yes " +
      "--enable-a --disable-b --with-c --without-d ON/OFF/yes/no $none",
  );
});

test("provide, conflict, gentooUse and warn work", () => {
  const shop = new Workshop({
    app: { deps: ["fortran"], use: ["-svg"], gentooUse: ["+svg"], warn: "Mind the gap" },
    gcc: { provide: ["fortran"] },
    llvm: { provide: ["fortran"] },
    picky: { conflict: ["gcc"] },
  });
  expect(plan(shop, "app")).toMatchObject({ lines: ["gcc 1.0", "app 1.0 -svg"], warnings: ["test/app: Mind the gap"] });
  expect(plan(shop, "app", { use: "+gentoo" }).lines).toContain("app 1.0 +svg");
  expect(plan(shop, "app", { use: "+gentoo -svg" }).lines).toContain("app 1.0 -svg");
  expect(plan(shop, ["app", "llvm"]).lines).toEqual(["llvm 1.0", "app 1.0 -svg"]);
  expect(plan(shop, ["app", "picky"]).lines).toEqual(["llvm 1.0", "app 1.0 -svg", "picky 1.0"]);
  expect(() => plan(shop, ["gcc", "picky"])).toThrow(/conflicts with test\/gcc/);
});

testWith("dpkg-query")("what the host provides is skipped with its subtree, unless it is requested", () => {
  const shop = new Workshop({
    app: { deps: ["shell", "rare", "sys/norecipe"] },
    shell: { deps: ["below"], host: { default: true, debian12: { std: "dpkg", dev: "dpkg", use: ["x"] } } },
    rare: { host: { default: false, debian12: ["dpkg", "wiz-no-such-package"] } },
    below: {},
  });
  shop.write("recipes/hosts/default.txt", "# a comment\r\nhl/sys/norecipe true\r\n");
  shop.write("recipes/hosts/debian12.txt", "sys/norecipe dpkg\n");
  for (const host of ["default", "debian12"]) {
    expect(plan(shop, "app", { host })).toMatchObject({
      lines: ["shell host", "rare 1.0", "app 1.0"],
      last: { unmet: [] },
    });
  }
  expect(plan(shop, ["app", "shell"]).lines).toEqual(["below 1.0", "shell 1.0", "rare 1.0", "app 1.0"]);
});

test("a tree's own model goes before ours, and overrides go last", () => {
  const shop = new Workshop({
    base: { inherit: "models/cmake", urls: ["a", "b"] },
    app: { inherit: "test/base" },
    tool: {},
  });
  shop.write("recipes/models/cmake.json", { inherit: "models/default", deps: ["tool"] });
  shop.configure({
    flags: { CFLAGS: "-O2" },
    packageOverride: { "test/app": { versions: ["9"], urls: ["!a", "c"], flags: { CFLAGS: ["-g"] } } },
  });
  const { lines, last } = plan(shop, "app");
  expect(lines).toEqual(["tool 1.0", "app 9"]);
  expect(last.edition.data).toMatchObject({
    urls: ["b", "c"],
    flags: { CFLAGS: ["-O2", "-g"] },
    steps: { configure: ["hl_configure"] },
  });
});

test("circles, and names that mean nothing or too much, are explained", () => {
  const shop = new Workshop({
    a: { deps: ["x? b"], use: ["+x"] },
    b: { deps: ["a"] },
    "one/twin": {},
    "two/twin": {},
    "virtual/a": {},
    own: { inherit: "test/own" },
  });
  expect(() => plan(shop, "b")).toThrow(
    /circle:\n.*b\.json:\d+: test\/b needs "a"\n.*a\.json:\d+: test\/a needs "x\? b"/,
  );
  expect(plan(shop, ["b", "a[-x]"]).lines).toEqual(["a 1.0 -x", "b 1.0"]);
  expect(() => plan(shop, "twin")).toThrow('"twin" could be one/twin or two/twin');
  expect(() => plan(shop, "a >2")).toThrow('no version of test/a matches ">2"');
  expect(() => plan(shop, "own")).toThrow(/own\.json:3: it inherits from itself/);
});

test("--dry-run shows the plan, runs no code and writes nothing", async () => {
  const shop = new Workshop({ lib: { slots: BY_MAJOR }, make: { host: { default: true } } });
  const configure = {
    "": ["--lib=$(hl prefix-of lib)", "--make=$(hl_prefix test/make)", "$(touch ran)"],
    x: ["--$enable-x"],
  };
  shop.recipe("app", { deps: ["lib", "make"], use: ["x", "y"], configure, module: "app-${VERSION}" });
  const [lib, make, app] = JSON.parse((await shop.build("-n", "--json", "--use", "-x", "app")).stdout).packages;
  expect(make).toMatchObject({ name: "test/make", status: "host", prefix: null });
  expect(app).toEqual({
    name: "test/app",
    version: "1.0",
    slot: "0",
    status: "to-build",
    requested: true,
    flags: { x: "off", y: "auto" },
    options: [`--lib=${lib.prefix}`, "--make=/usr", "$(touch ran)", "--disable-x"],
    dependencies: [
      { name: "test/lib", slot: "1" },
      { name: "test/make", slot: "0" },
    ],
    module: "app-1.0",
    prefix: expect.stringContaining(`${shop.store}/packages/test/app/1.0-`),
    missing: [],
  });
  expect((await shop.build("--dry-run", "app")).stdout).toMatch(
    /^build {2}test\/lib:1 1\.0\nhost {3}test\/make\nbuild {2}test\/app 1\.0\n +flags +x y\n/,
  );
  expect([fs.existsSync(shop.store), fs.readdirSync(shop.cwd)]).toEqual([false, []]);
});

test("all that is missing is reported before anything is built", async () => {
  const shop = new Workshop({
    first: scripted(["touch $PREFIX/built"]),
    app: {
      inherit: "models/autotools",
      deps: ["first", "test/frist"],
      patch: ["fix.patch"],
      scripts: ["models/scripts/mine.sh"],
      tools: ["wiz-no-such-tool"],
      urls: ["mirror://moon/a.tgz"],
      configure: { "": ["$(hl_width a b)"] },
      steps: { prepare: ["@nothing", "cp ${HL_PACKAGE}/extra.txt ."] },
    },
  });
  const { status, stderr } = await shop.attempt("app");
  expect(status).toBe(1);
  expect(stderr.match(/(?<=app\.json:\d+: ).*/g)?.map((line) => line.replace(`${shop.recipes}/`, ""))).toEqual([
    'it needs "test/frist", but no recipe is called "test/frist". Did you mean "test/first"?',
    'it has no step "nothing"',
    "the patch db/patches/fix.patch is missing",
    "the script models/scripts/mine.sh is missing",
    "it calls hl_width, which no script defines",
    "the file extra.txt is missing",
    'homelinux.json has no mirror "moon"',
    "the program wiz-no-such-tool is not on PATH",
  ]);
  expect(shop.contents()).toEqual(NOTHING);
  expect(await shop.attempt("-n", "app")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("test/app"),
    stderr,
  });
});

test("so is a missing unpacker, unless a dependency brings it", async () => {
  const shop = new Workshop({ p7zip: {} });
  const env = { PATH: shop.folder("bin"), _WIZ_NODE: process.execPath };
  shop.write("bin/bash", "#!/bin/sh\n");
  const recipe = { inherit: "models/autotools", urls: ["file:a.7z"] };
  shop.recipe("app", recipe);
  expect(shop.wiz(["build", "-n", "app"], { env }).stderr).toContain("the program 7z is not on PATH");
  shop.recipe("app", { ...recipe, deps: ["p7zip"] });
  expect(shop.wiz(["build", "-n", "app"], { env })).toMatchObject({ status: 0, stderr: "" });
});

test("a faulty recipe is refused with its line, and stops no other", async () => {
  const shop = new Workshop({ good: { deps: ["other"] }, other: {}, newer: { api: 2 } });
  shop.write("recipes/db/test/bad.json", '{\n"versions": ["1"],\n"deps": ["lib >"]\n}');
  const saved = '\ufeff{ // mine\r\n"inherit": "models/virtual", "versions": [1.10,],\r\n}';
  shop.write("recipes/db/test/saved.json", Buffer.from(saved, "utf16le"));
  expect(plan(shop, ["good", "saved"]).lines).toEqual(["other 1.0", "good 1.0", "saved 1.10"]);
  expect(() => plan(shop, "bad")).toThrow(/bad\.json:3: "deps\[0\]" is malformed/);
  expect(() => plan(shop, "newer")).toThrow('"api" is 2, and this wiz reads recipes up to 1');
});

test("a request that cannot be met does not escape to a slot that the host provides", () => {
  const slotted = { versions: ["1", "2", "3"], slots: BY_MAJOR, host: { default: true } };
  const shop = new Workshop({
    stuck: { ...slotted, deps: ["absent"] },
    older: { ...slotted, deps: ["lib"], vspecific: { ">1": { deps: ["absent"] } } },
    lib: {},
  });
  expect(plan(shop, "stuck")).toMatchObject({ lines: ["stuck:3 3"], last: { unmet: [{ name: "absent" }] } });
  expect(plan(shop, "older").lines).toEqual(["lib 1.0", "older:1 1"]);
});
