import { chmodSync, existsSync, rmSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { Sandbox } from "../../harness/sandbox.ts";
import { json } from "../../operations/inspect/fixture.ts";

const TOML = `# use = ["other"]
use = ["tool"]
[registry]
paths = ["defs"]
[environ.initial]
NAME = "Café"
RELEASE = 8.10
`;
const YAML = `# use: [other]
use: [tool]
registry:
  paths:
    - defs
environ:
  passthrough:
  initial:
    NAME: Café
    RELEASE: 8.10
`;
const JSON_TEXT = `{ // A note
  "use": ["tool"],
  "registry": { "paths": ["defs"] },
  "environ": { "initial": { "NAME": "Café", "RELEASE": 8.10, } },
}`;

function project() {
  const box = new Sandbox();
  for (const identifier of ["tool", "other"]) {
    box.write(`work/defs/${identifier}.json`, { identifier, environ: { USED: identifier } });
  }
  return { box, cwd: box.folder("work/seq/shot") };
}

describe.each([
  ["wiz.toml", "TOML", TOML],
  [".wizrc", "TOML", TOML],
  [".wizrc", "YAML", YAML],
  [".wizrc", "JSON", JSON_TEXT],
  [".wizrc.json", "JSON", JSON_TEXT],
  [".wizrc.yaml", "YAML", YAML],
  ["package.json", "JSON", `{ "config": { "use": 1 }, "wiz": ${JSON_TEXT} }`],
])("%s in %s", (name, _, text) => {
  test("gives the request and paths relative to itself, in a folder below", () => {
    const { box, cwd } = project();
    box.write(`work/${name}`, text);
    expect(box.environment(["use"], { cwd })).toMatchObject({ USED: "tool", NAME: "Café", RELEASE: "8.10" });
    expect(box.environment(["use", "other"], { cwd }).USED).toBe("other");
    expect(json(box, ["config", "use"], { cwd })).toMatchObject([{ source: box.path(`work/${name}`), line: 2 }]);
  });

  test("reads the same with a byte-order mark, as UTF-16 and with CRLF, and is refused as Latin-1", () => {
    const { box } = project();
    const config = (bytes: Buffer) => {
      box.write(`work/${name}`, bytes);
      return box.wiz(["config"]);
    };
    const clean = config(Buffer.from(text));
    expect(clean).toMatchObject({ status: 0, stderr: "", stdout: expect.stringContaining("Café") });
    const windows = `\ufeff${text.replaceAll("\n", "\r\n")}`;
    const saved = [Buffer.from(windows), Buffer.from(windows, "utf16le"), Buffer.from(text, "utf16le").swap16()];
    for (const bytes of saved) expect(config(bytes)).toEqual(clean);
    expect(config(Buffer.from(text, "latin1"))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/:\d+: .*Latin-1/),
    });
  });
});

test("the site's file and the user's may be UTF-16 too", () => {
  const box = new Sandbox({ identifier: "tool" });
  const saved = (name: string) => Buffer.from(`\ufeff[environ.initial]\r\n${name} = "é"\r\n`, "utf16le");
  box.env.WIZ_CONFIG = box.write("site.toml", saved("SITE"));
  box.write("home/.wiz/config.toml", saved("MINE"));
  expect(box.environment(["use", "tool"])).toMatchObject({ SITE: "é", MINE: "é" });
});

test("only the nearest file counts, and in one folder the first by name", () => {
  const { box, cwd } = project();
  const files = ["seq/wiz.toml", "seq/.wizrc", "seq/.wizrc.json", "seq/.wizrc.yaml", "seq/package.json", "wiz.toml"];
  for (const file of files) {
    const data = { environ: { initial: { [`V${files.indexOf(file)}`]: "1" } } };
    const toml = `environ.initial.V${files.indexOf(file)} = "1"`;
    box.write(`work/${file}`, file.endsWith(".toml") ? toml : file.endsWith("package.json") ? { wiz: data } : data);
  }
  for (const file of files) {
    expect(json(box, ["config", "environ.initial"], { cwd })).toMatchObject([{ source: box.path(`work/${file}`) }]);
    rmSync(box.path(`work/${file}`));
  }
});

test("a package.json without a wiz key is passed over, a broken one too; an empty wiz.toml is not", () => {
  const { box, cwd } = project();
  box.write("work/wiz.toml", TOML);
  box.write("work/seq/package.json", "{ broken");
  box.write("work/seq/shot/package.json", { overrides: { wiz: { use: ["other"] } } });
  expect(box.environment(["use"], { cwd }).USED).toBe("tool");
  box.write("work/seq/wiz.toml", "");
  expect(box.wiz(["use", "--", "true"], { cwd })).toMatchObject({ status: 2 });
});

test("a file that anyone may write to is skipped with a warning", () => {
  const { box } = project();
  chmodSync(box.write("work/wiz.toml", TOML), 0o666);
  const { status, stderr } = box.wiz(["use", "--", "true"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("anyone may write to it")]);
});

test("no code is loaded from a project folder", () => {
  const { box } = project();
  const marker = box.path("ran");
  const code = `process.getBuiltinModule("fs").writeFileSync(${JSON.stringify(marker)}, "");`;
  const stems = ["wiz.config", ".wizrc", ".config/wizrc", ".config/config", ".wiz/plugins/plugin", "imported"];
  for (const stem of [...stems, "node_modules/js-yaml/index", "node_modules/cosmiconfig/dist/ExplorerSync"]) {
    for (const extension of ["js", "cjs", "mjs", "ts"]) box.write(`work/${stem}.${extension}`, code);
  }
  box.write("work/package.json", { cosmiconfig: { searchPlaces: ["imported.js"] } });
  expect(box.wiz(["config"]).status).toBe(0);
  box.write("work/.wizrc.yaml", `${YAML}$import: imported.js\nplugins: [imported.js]\n`);
  expect(box.environment(["use"]).USED).toBe("tool");
  box.write("work/.wizrc.yaml", `use: !!js/function "function () { ${code.replaceAll('"', "'")} }"`);
  expect(box.wiz(["config"])).toMatchObject({ status: 1, stderr: expect.stringContaining("unknown tag") });
  expect(existsSync(marker)).toBe(false);

  box.write("home/.wiz/plugins/plugin.js", code);
  box.wiz(["config"]);
  expect(existsSync(marker)).toBe(true);
});

const levels = Array.from({ length: 9 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(10)}]`);

test.each([
  ["wiz.toml", "\nuse = [tool]", /:2: invalid TOML/],
  [".wizrc.json", '{\n"use" ["tool"]\n}', /:2: invalid JSON/],
  [".wizrc.yaml", "use:\n\t- tool", /:2: invalid YAML/],
  [".wizrc.yaml", `${YAML}    EMPTY:`, /:11: "environ.initial.EMPTY" must be text/],
  [".wizrc.yaml", "- tool", /settings must be keys with values/],
  ["wiz.toml", '\nuse = "tool"', /:2: "use" must be a list/],
  ["wiz.toml", '\nuse = ["tool=1"]', /:2: malformed request/],
  ["wiz.toml", `${TOML}DEBUG = [true]`, /:8: "environ.initial.DEBUG" must be text/],
  ["wiz.toml", `${TOML}"A=B" = "1"`, /:8: .* is not a name/],
  ["wiz.toml", `${TOML}[command]\nno_cwd = "yes"`, /:9: "command.no_cwd" must be true or false/],
  ["wiz.toml", `${TOML}[command]\nverbosity = "loud"`, /:9: .* must be debug, info/],
  ["wiz.toml", `a = ${"[".repeat(10_000)}`, /invalid TOML/],
  ["wiz.toml", `[${"a.".repeat(49_000)}a]\nb = 1`, /nest/],
  ["wiz.toml", `[${"a.".repeat(100_000)}a]\nb = 1`, /more than 50000 dots/],
  ["wiz.toml", "#".repeat(2 ** 20 + 1), /larger than 1 MiB/],
  ["wiz.toml", Array.from({ length: 10_001 }, (_, n) => `a${n} = 1`).join("\n"), /more than 10000 settings/],
  [".wizrc.yaml", `a: ${"[".repeat(100_000)}`, /nest/],
  [".wizrc.yaml", ["a0: &a0 x", ...levels].join("\n"), /nest/],
  [".wizrc.yaml", "a: &a\n  b: *a", /nest/],
])("fault %# in %s is named", (name, text, cause) => {
  const { box } = project();
  const file = box.write(`work/${name}`, text);
  const { status, stderr } = box.wiz(["use", "--", "true"]);
  expect(stderr).toMatch(cause);
  expect([status, stderr.startsWith(`wiz: error: ${file}`)]).toEqual([1, true]);
});

test.each([
  ['uses = ["tool"]', '"uses". Did you mean "use"?'],
  ['registry.path = ["defs"]', '"registry.path". Did you mean "registry.paths"?'],
  ['registry = "defs"', '"registry". Did you mean "registry.paths" or'],
  ['[registry]\nuse = ["tool"]', '"registry.use". Did you mean "use"?'],
])("%j gets a warning", (text, warning) => {
  const { box } = project();
  box.write("work/wiz.toml", text);
  expect(box.wiz(["list", "package"]).stderr).toContain(`unknown setting ${warning}`);
});
