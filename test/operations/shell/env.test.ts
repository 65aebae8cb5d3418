import fs from "node:fs";
import { parseEnv } from "node:util";
import { describe, expect, test } from "@jest/globals";
import { Sandbox, testWith } from "../../harness/sandbox.ts";
import { HOSTILE, SHELLS, initLine, runScript, saved, snapshot } from "./shells.ts";

const TEXT = HOSTILE.replace("$HOME", "$UNKNOWN");
const TOOL = {
  identifier: "tool",
  environ: { WAS_SET: "new", WAS_EMPTY: "new", WAS_UNSET: "new", PATH: "/tool/bin:/usr/bin:${PATH}" },
  command: { greet: "echo tool", "g++-1.2": "echo odd" },
};
const OTHER = {
  identifier: "other",
  environ: { OTHER: "1", PATH: "/other/bin:${PATH}" },
  command: { ciao: "echo ciao" },
};
const CALLER = { env: { WAS_SET: HOSTILE, WAS_EMPTY: "" } };

const SH = { ...SHELLS[0], name: "sh" };

describe.each([...SHELLS, SH])("wiz env in $name", (shell) => {
  const test = testWith(shell.name);
  const env = (words) => shell.evaluate(`wiz env --shell ${shell.name} ${words}`);

  test("passes values and an alias's words unchanged, and runs none of them", () => {
    const command = { show: `printf '[%s]' '' \${TEXT} "it's"` };
    const sandbox = new Sandbox({ identifier: "odd", environ: { TEXT, TEXT_PATH: TEXT, EMPTY: "" }, command });
    const result = runScript(sandbox, shell, [env("odd"), snapshot(sandbox, "loaded"), "show 'a b'"]);
    expect(result).toEqual({ status: 0, stdout: `[][${TEXT}][it's][a b]`, stderr: "" });
    expect(saved(sandbox, "loaded")).toMatchObject({ TEXT, TEXT_PATH: TEXT, EMPTY: "" });
    expect(fs.readdirSync(sandbox.cwd)).toEqual([]);
  });

  test("loads twice without effect, replaces, and unloads exactly", () => {
    const sandbox = new Sandbox(TOOL, OTHER);
    const step = (words, name) => [env(words), snapshot(sandbox, name)];
    const lines = [
      ...(shell.name === "bash" ? ["shopt -s expand_aliases"] : []),
      shell.alias("greet", 'echo "my  own"'),
      snapshot(sandbox, "before"),
      ...[...step("tool", "once"), ...step("tool", "twice"), "greet", "g++-1.2"],
      ...[...step("other", "replaced"), "greet", "ciao"],
      ...[env("tool"), ...step("--unload", "after"), env("--unload"), "greet", "ciao"],
    ];
    const { stdout, stderr } = runScript(sandbox, shell, lines, CALLER);
    expect(stdout).toBe("tool\nodd\nmy  own\nciao\nmy  own\n");
    expect(stderr).toMatch(/ciao: (command )?not found|(not found|Unknown command): ciao/i);
    const [before, once, replaced] = ["before", "once", "replaced"].map((name) => saved(sandbox, name));
    expect(once).toMatchObject({ ...TOOL.environ, PATH: `/tool/bin:/usr/bin:${before.PATH}`, HOME: sandbox.home });
    expect(saved(sandbox, "twice")).toEqual(once);
    expect(replaced).toMatchObject({ ...CALLER.env, OTHER: "1", PATH: `/other/bin:${before.PATH}` });
    expect(replaced).not.toHaveProperty("WAS_UNSET");
    expect(saved(sandbox, "after")).toEqual(before);
  });

  test("leaves what the user changed in between", () => {
    const sandbox = new Sandbox(TOOL);
    const changes = [shell.prepend("PATH", "/mine"), shell.setenv("WAS_SET", "mine")];
    const lines = [snapshot(sandbox, "before"), env("tool"), ...changes, env("--unload"), snapshot(sandbox, "after")];
    runScript(sandbox, shell, lines, CALLER);
    const before = saved(sandbox, "before");
    expect(saved(sandbox, "after")).toEqual({ ...before, PATH: `/mine:${before.PATH}`, WAS_SET: "mine" });
  });

  test("changes nothing, and fails, for a bad name, an unknown package or a value past the kernel's limit", () => {
    const sandbox = new Sandbox(
      TOOL,
      { identifier: "variable", environ: { OK: "1", "A;touch ran": "1" } },
      { identifier: "alias", environ: { OK: "1" }, command: { "$(touch ran)": "true" } },
      { identifier: "huge", environ: { OK: "1", HUGE: "x".repeat(1_100_000) } },
    );
    const attempts = ["variable", "alias", "huge", "nope"].flatMap((name) => [env(name), `echo ${shell.status}`]);
    const lines = [env("tool"), snapshot(sandbox, "before"), ...attempts, snapshot(sandbox, "after"), "greet"];
    const { stdout, stderr } = runScript(sandbox, shell, lines);
    expect(stdout).toBe("1\n1\n1\n1\ntool\n");
    expect(stderr).toContain('cannot load the variable "A;touch ran" of variable');
    expect(stderr).toContain('cannot load the alias "$(touch ran)" of alias');
    expect(stderr).toMatch(/HUGE is too large.*It comes from huge/);
    expect(saved(sandbox, "after")).toEqual(saved(sandbox, "before"));
    expect(fs.readdirSync(sandbox.cwd)).toEqual([]);
  });
});

for (const name of ["bash", "zsh"]) {
  testWith(name)(`${name} takes it all under set -euo pipefail with no PS1, and gets a function back`, () => {
    const lines = [
      "set -euo pipefail; unset PS1; greet() { echo function; }",
      'eval "$(wiz env tool)"; greet; eval "$(wiz env --unload)"; greet',
      `eval "$(wiz init ${name})"; _wiz_hook; _wiz_mark`,
      'wiz activate tool; _wiz_hook; _wiz_mark; greet; wiz deactivate; greet; echo "${PS1-no prompt}"',
      'eval "$(wiz env nope 2>/dev/null)"; echo not reached',
    ];
    const stdout = "tool\nfunction\ntool\nfunction\nno prompt\n";
    expect(runScript(new Sandbox(TOOL), { name }, lines)).toEqual({ status: 1, stdout, stderr: "" });
  });
}

testWith("tcsh")("tcsh also takes the code through a pipe, and with backslash_quote", () => {
  const sandbox = new Sandbox({ identifier: "odd", environ: { TEXT } });
  runScript(sandbox, { name: "tcsh" }, [
    ...["wiz env --shell tcsh odd | source /dev/stdin", snapshot(sandbox, "pipe"), "unsetenv TEXT"],
    ...["set backslash_quote", 'eval "`wiz env --shell tcsh odd`"', snapshot(sandbox, "quote")],
  ]);
  expect([saved(sandbox, "pipe").TEXT, saved(sandbox, "quote").TEXT]).toEqual([TEXT, TEXT]);
});

test("a name that the shell keeps for itself is refused, and an alias that would break it is left out", () => {
  const sandbox = new Sandbox({ identifier: "a", environ: { UID: "1" } }, { identifier: "b", command: { eval: "x" } });
  expect(sandbox.wiz(["env", "a"])).toMatchObject({
    status: 1,
    stdout: "false\n",
    stderr: expect.stringContaining('"UID"'),
  });
  const { stdout, stderr } = sandbox.wiz(["env", "b"]);
  expect(stderr).toContain("Use: wiz run eval");
  expect(stdout).not.toContain("_wiz_alias");
});

test("a package that changes the registries does not change what a second request sees", () => {
  const sandbox = new Sandbox({ identifier: "mover", environ: { WIZ_REGISTRY_PATH: "/nowhere" } }, OTHER);
  const lines = ['eval "$(wiz env mover)"', 'eval "$(wiz env other)"', "ciao"];
  expect(runScript(sandbox, SH, lines)).toEqual({ status: 0, stdout: "ciao\n", stderr: "" });
});

test("a state that is damaged or newer is refused by name", async () => {
  const { deflateSync } = await import("node:zlib");
  const refusal = (state) => new Sandbox().wiz(["env", "--unload"], { env: { _WIZ_LOADED: state } }).stderr;
  expect(refusal("junk")).toContain("_WIZ_LOADED is damaged");
  expect(refusal(deflateSync('{"format":3}').toString("base64"))).toContain("has the newer format 3");
  expect(refusal("3\x1cmore")).toContain("has the newer format 3");
  expect(refusal("2\x1c-\x1fvalue\x1fA")).toContain("is damaged");
  expect(refusal("2\x1c-\x1fvalue\x1fA;touch ran\x1f\x1f\x1f\x1f\x1c\x1c.")).toContain("is damaged");
});

test("json, dotenv and github hold the variables", () => {
  const environ = { PLAIN: "a $b #c", LINES: `it's "$b"\\\nWIZ_END` };
  const sandbox = new Sandbox({ identifier: "data", environ, command: { go: "run 'a b'" } });
  const output = (format) => sandbox.wiz(["env", "--format", format, "data"]).stdout;
  expect(JSON.parse(output("json"))).toMatchObject({ packages: ["data"], environ, aliases: { go: ["run", "a b"] } });
  expect(output("dotenv")).toContain(`PLAIN='a $b #c'\nLINES="it's \\"\\$b\\"\\\\\\nWIZ_END"\n`);
  expect(output("github")).toContain(`PLAIN=a $b #c\nLINES<<WIZ_END_\n${environ.LINES}\nWIZ_END_\n`);
  expect(sandbox.wiz(["env", "--format", "json", "nope"])).toMatchObject({ status: 1, stdout: "" });
});

test("Node reads from dotenv what the packages set, unless wiz has warned of that variable", () => {
  const texts = ["a $b #c", "it's", "two\nlines", 'say "x"', "`x`", " a\\b ", "it's $b", `'"`, "end\\", "a\rb"];
  const environ = Object.fromEntries(texts.map((text, i) => [`V${i}`, { literal: text }]));
  const sandbox = new Sandbox({ identifier: "data", environ });
  const { stdout, stderr } = sandbox.wiz(["env", "--format", "dotenv", "data"]);
  const read = parseEnv(stdout);
  const misread = texts.flatMap((text, i) => (read[`V${i}`] === text ? [] : [`V${i}`]));
  expect(stderr.match(/V\d/g)).toEqual(misread);
  expect(misread).toEqual(["V6", "V7", "V8", "V9"]);
});

test("with both of GitHub's files, the packages come ahead of what earlier steps added", () => {
  const environ = { PATH: "/tool/bin:/tool/sbin:${PATH}", NODE_OPTIONS: "--no-warnings" };
  const sandbox = new Sandbox({ identifier: "tool", environ });
  const output = (format) => sandbox.wiz(["env", "--format", format, "tool"]);
  const added = `/earlier/step\n${output("github-path").stdout}`.trimEnd().split("\n");
  expect(added.reverse()).toEqual(["/tool/bin", "/tool/sbin", "/earlier/step"]);
  const { stdout, stderr } = output("github");
  expect([stdout.includes("NODE_OPTIONS"), stderr.includes("NODE_OPTIONS is left out")]).toEqual([false, true]);
});

testWith("bash")("under --strict, a warning leaves the shell as it was", () => {
  const sandbox = new Sandbox(TOOL);
  sandbox.write("registry/broken.json", "{");
  const attempts = ["wiz --strict activate tool", 'eval "$(wiz --strict env tool)"', "wiz activate tool"];
  const lines = [initLine(SHELLS[0]), ...attempts.map((line) => `${line}; echo $? \${WAS_UNSET-unset}`)];
  expect(runScript(sandbox, SHELLS[0], lines).stdout).toBe("1 unset\n1 unset\n0 new\n");
});
