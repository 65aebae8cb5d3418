import { expect, test } from "@jest/globals";
import { Sandbox } from "../../harness/sandbox.ts";
import { ids, json, layeredSandbox } from "../../operations/inspect/fixture.ts";

/** Each source names its own registry, and sets one variable of its own and one that they share. */
function everySource() {
  const box = new Sandbox();
  const toml = (name: string) =>
    `[registry]\npaths = ["${box.path(name)}"]\n[environ.initial]\nLAST = "${name}"\n${name} = "1"\n`;
  for (const name of ["site", "user", "plugin", "project", "variable", "option"]) {
    box.write(`${name}/tool.json`, { identifier: "tool", environ: { FROM: name } });
  }
  const plugin = `export function register(config) {
    config.registry.paths = ["${box.path("plugin")}"];
    Object.assign(config.environ.initial, { LAST: "plugin", plugin: config.environ.initial.LAST });
  }`;
  const add = {
    site: () => (box.env.WIZ_CONFIG = box.write("etc/wiz.toml", toml("site"))),
    user: () => box.write("home/.wiz/config.toml", toml("user")),
    plugin: () => box.write("home/.wiz/plugins/studio.mjs", plugin),
    project: () => box.write("work/wiz.toml", toml("project")),
    variable: () => (box.env.WIZ_REGISTRY_PATH = box.path("variable")),
  };
  return { box, add };
}

test("each source overrides those below it, key by key", () => {
  const { box, add } = everySource();
  for (const [name, addSource] of Object.entries(add)) {
    addSource();
    expect(box.environment(["use", "tool"])).toMatchObject({ FROM: name, LAST: name.replace("variable", "project") });
  }
  expect(box.environment(["-r", "../option", "--init", "LAST=option", "use", "tool"])).toMatchObject({
    ...{ FROM: "option", LAST: "option" },
    ...{ site: "1", user: "1", plugin: "user", project: "1" },
  });
});

test("wiz config shows each value and where it came from", () => {
  const { box, add } = everySource();
  for (const addSource of Object.values(add)) addSource();
  expect(json(box, ["--no-cwd", "config"]).map(Object.values)).toEqual([
    ["command.no_cwd", true, "option", "--no-cwd", null],
    ["environ.initial.LAST", "project", "project", box.path("work/wiz.toml"), 4],
    ["environ.initial.plugin", "user", "plugin", box.path("home/.wiz/plugins/studio.mjs"), null],
    ["environ.initial.project", "1", "project", box.path("work/wiz.toml"), 5],
    ["environ.initial.site", "1", "site", box.path("etc/wiz.toml"), 5],
    ["environ.initial.user", "1", "user", box.path("home/.wiz/config.toml"), 5],
    ["environ.passthrough", [], "default", null, null],
    ["registry.discovery_prefix", "/", "default", null, null],
    ["registry.paths", [box.path("variable")], "environment", "WIZ_REGISTRY_PATH", null],
  ]);
  expect(box.wiz(["-r", "/a", "-r", "/b", "config", "registry"]).stdout).toBe(`Setting                    Value  Source
registry.discovery_prefix  /      default
registry.paths             /a     --registry
                           /b
`);
  expect(box.wiz(["config", "regsitry"])).toMatchObject({ status: 1, stderr: expect.stringContaining('"registry"?') });
});

test("WIZ_REGISTRY_PATH is a list of layers, in which an empty entry means nothing", () => {
  const { box } = everySource();
  const env = { WIZ_REGISTRY_PATH: `:../user::${box.path("site")}:` };
  expect(json(box, ["use", "--view", "tool"], { env }).registries).toEqual([box.path("user"), box.path("site")]);
});

test("a missing site file gets a warning", () => {
  const { status, stderr } = new Sandbox().wiz(["config"], { env: { WIZ_CONFIG: "/no/wiz.toml" } });
  expect([status, stderr]).toEqual([0, expect.stringContaining("/no/wiz.toml, which WIZ_CONFIG names")]);
});

test("environ.passthrough passes on the variables that are set", () => {
  const box = new Sandbox({ identifier: "tool" });
  box.write("home/.wiz/config.toml", '[environ]\npassthrough = ["JOB", "UNSET"]');
  const environment = box.environment(["use", "tool"], { env: { JOB: "$HOME", OTHER: "1" } });
  expect([environment.JOB, environment.UNSET, environment.OTHER]).toEqual(["$HOME", undefined, undefined]);
});

test("registry.discovery_prefix bounds discovery, and ~ is the home folder", () => {
  const box = new Sandbox();
  box.write("home/.wiz/config.toml", '[registry]\npaths = "~/defs"\ndiscovery_prefix = "../../work/jobs"');
  for (const folder of ["home/defs", "work/.wiz/registry", "work/jobs/show/.wiz/registry"]) {
    box.write(`${folder}/tool.json`, { identifier: "tool" });
  }
  expect(json(box, ["use", "--view", "tool"], { cwd: box.path("work/jobs/show") }).registries).toEqual([
    box.path("home/defs"),
    box.path("work/jobs/show/.wiz/registry"),
  ]);
});

test("command.* gives options their defaults, and the command line wins", () => {
  const box = layeredSandbox();
  box.write("home/.wiz/registry/mine.json", { identifier: "mine" });
  box.write(
    "home/.wiz/config.toml",
    `[command]
no_local = true
max_content_width = 90
list.package.all = true
list.command.no_arch = true
search.type = "command"
view.json_view = true
analyze = { duration_threshold = 0.0, verbose = true, no_arch = false }
[resolver]
maximum_attempts = 15`,
  );
  const listed = ids(json(box, ["list", "package"]));
  expect([listed.includes("nuke==14.0"), listed.includes("mine")]).toEqual([true, false]);
  expect(json(box, ["list", "command"])[0].alias).toBe("explore");
  expect(json(box, ["search", "nuke"]).packages).toEqual([]);
  expect(json(box, ["search", "nuke", "-t", "package"]).commands).toEqual([]);
  expect(JSON.parse(box.wiz(["view", "mpv"]).stdout).identifier).toBe("mpv");
  expect(box.wiz(["analyze", "colour"]).stdout).toMatch(/^Package +Result[^]*\[slow\]/);
  expect(box.wiz(["config"]).stderr).toBe("");
});

test("wiz config warns of a default that belongs to no option", () => {
  const box = new Sandbox();
  const file = box.write("home/.wiz/config.toml", "[command]\nno-local = true");
  expect(box.wiz(["config"]).stderr).toBe(
    `wiz: warning: ${file}:2: "command.no-local" is the default of no option. Did you mean "command.no_local"?\n`,
  );
});

test("plugins run in order of name, as CommonJS or ES modules, and may remove a setting", () => {
  const box = new Sandbox({ identifier: "tool" });
  box.write("home/.wiz/config.toml", '[environ.initial]\nORDER = ""\nGONE = "1"\n[studio]\nsite = "york"');
  const body = (letter: string) => `(config) => { config.environ.initial.ORDER += "${letter}"; }`;
  box.write("home/.wiz/plugins/b.js", `export const register = ${body("b")};`);
  box.write("home/.wiz/plugins/a.js", `exports.register = ${body("a")};`);
  box.write("home/.wiz/plugins/c.mjs", `export default { register: ${body("c")} };`);
  box.write(
    "home/.wiz/plugins/d.cjs",
    "exports.register = ({ environ: { initial }, studio }) => { delete initial.GONE; initial.SITE = studio.site; };",
  );
  const { ORDER, SITE, GONE } = box.environment(["use", "tool"]);
  expect([ORDER, SITE, GONE]).toEqual(["abc", "york", undefined]);
  expect(box.wiz(["config"]).stderr).toBe("");
});

test.each([
  ["old.py", "def register(config): pass", "Python plugin"],
  ["syntax.js", "exports.register = (", "Unexpected"],
  ["idle.js", "exports.other = 1;", "no function register"],
  [
    "throws.js",
    'exports.register = (c) => { c.environ.initial.A = "1"; throw new Error("no licence"); };',
    "no licence",
  ],
  ["async.js", 'exports.register = async (c) => { c.environ.initial.A = "1"; throw new Error("late"); };', "async"],
])("the plugin %s is skipped with a warning, and changes nothing", (name, code, cause) => {
  const box = new Sandbox({ identifier: "tool" });
  box.write(`home/.wiz/plugins/${name}`, code);
  const { status, stdout, stderr } = box.wiz(["use", "tool", "--", "sh", "-c", 'echo "[$A]"']);
  expect([status, stdout]).toEqual([0, "[]\n"]);
  expect(stderr.trimEnd().split("\n")).toEqual([expect.stringMatching(new RegExp(`(?=.*${name})(?=.*${cause})`))]);
});
