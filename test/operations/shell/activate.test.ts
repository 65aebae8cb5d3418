import { describe, expect, test } from "@jest/globals";
import { Sandbox, testWith } from "../../harness/sandbox.ts";
import { Prompt, SHELLS, initLine, runScript, saved, snapshot, writeRc } from "./shells.ts";

const PACKAGES = [
  { identifier: "lib", version: "1", environ: { LIB: "1" } },
  { identifier: "lib", version: "2", environ: { LIB: "2" } },
  { identifier: "tool", requirements: ["lib"], command: { greet: "echo tool" } },
  { identifier: "old", requirements: ["lib<2"] },
];

describe.each(SHELLS)("wiz init in $name", (shell) => {
  const test = testWith(shell.name, "tmux");

  test("activates, adds, marks the prompt, and deactivates", async () => {
    const sandbox = new Sandbox(...PACKAGES);
    delete sandbox.env.WIZ_REGISTRY_PATH;
    writeRc(sandbox, shell, initLine(shell));
    const prompt = new Prompt(sandbox, [shell.name]);
    const before = await prompt.environment();
    expect(await prompt.run("wiz -r ../registry activate tool && printenv LIB")).toBe("2\n(tool) ready>");
    expect(await prompt.run("cd /; wiz activate --add old; printenv LIB")).toBe("1\n(tool old) ready>");
    expect(await prompt.run(`wiz activate --add nope; echo ${shell.status}`)).toMatch(/\n1\n\(tool old\) ready>$/);
    expect(await prompt.run("wiz activate --help")).toMatch(/^Usage: wiz activate/);
    expect(await prompt.run(shell.name)).toBe("(tool old) ready>");
    expect(await prompt.run("greet")).toBe("tool\n(tool old) ready>");
    await prompt.run("exit");
    expect(await prompt.run("wiz deactivate")).toBe("ready>");
    expect(await prompt.environment()).toEqual(before);
  });

  test("has a mark that can be turned off", async () => {
    const sandbox = new Sandbox(...PACKAGES);
    writeRc(sandbox, shell, initLine(shell, "--no-prompt"));
    expect(await new Prompt(sandbox, [shell.name]).run("wiz activate tool; printenv LIB")).toBe("2\nready>");
  });

  test("still launches in the background", async () => {
    const sandbox = new Sandbox(...PACKAGES);
    sandbox.run("mkfifo", ["gate"]);
    writeRc(sandbox, shell, initLine(shell));
    const prompt = new Prompt(sandbox, [shell.name]);
    await prompt.run("wiz use tool -- cp gate passed &");
    expect(await prompt.run("echo through > gate; wait; cat passed")).toMatch(/^through$/m);
    expect(await prompt.run("wiz activate tool")).toMatch(/\(tool\) ready>$/);
  });

  test("picks into the running shell, and changes nothing if that is cancelled", async () => {
    const sandbox = new Sandbox({ identifier: "only", description: "The one choice", environ: { ONLY: "1" } });
    writeRc(sandbox, shell, initLine(shell));
    const prompt = new Prompt(sandbox, [shell.name]);
    await prompt.waitFor(/ready>$/);
    for (const [key, expected] of [
      ["Escape", /\nstatus 130\nready>$/],
      ["Enter", /\nstatus 0\n\(only\) ready>$/],
    ] as const) {
      prompt.enter(`wiz activate; echo status ${shell.status}`);
      await prompt.waitFor("The one choice");
      prompt.press(key);
      await prompt.waitFor(expected);
    }
  });

  test("deactivates behind a failing node and a bad NODE_OPTIONS", () => {
    const sandbox = new Sandbox();
    sandbox.write("bad/node", "#!/bin/sh\nexit 9\n");
    sandbox.define({ identifier: "bad", environ: { PATH: sandbox.path("bad"), NODE_OPTIONS: "--no-such-option" } });
    const lines = [initLine(shell), snapshot(sandbox, "before"), "wiz activate bad", "node", `echo ${shell.status}`];
    const result = runScript(sandbox, shell, [...lines, "wiz deactivate", snapshot(sandbox, "after")]);
    expect(result).toEqual({ status: 0, stdout: "9\n", stderr: "" });
    expect(saved(sandbox, "after")).toEqual(saved(sandbox, "before"));
  });

  test("deactivates a package whose aliases are named like the built-in commands that wiz needs", () => {
    const command = Object.fromEntries(["contains", "echo", "emulate", "path", "printf"].map((name) => [name, "true"]));
    const sandbox = new Sandbox({ identifier: "odd", environ: { ODD: "1" }, command });
    const lines = [initLine(shell), "wiz activate odd", "echo $ODD", "wiz deactivate", "printenv ODD"];
    const { stdout, stderr } = runScript(sandbox, shell, lines);
    expect(stdout).toBe("1\n");
    expect(stderr).toMatch(/^(wiz: warning: the alias "\w+" of odd is left out.*\n){5}$/);
  });

  test("passes other commands their arguments, streams and status", () => {
    const odd = shell.name === "tcsh" ? "'x\\\ny' '\\!'" : "'x\ny' '!'";
    const { stdout } = runScript(new Sandbox(...PACKAGES), shell, [
      initLine(shell),
      `wiz use tool -- printf '[%s]' 'a  b' '' '$HOME' '*' '\`id\`' '"' '(' -e '~' '{a,b}' activate ${odd}`,
      "echo piped | wiz use tool -- cat | tr a-z A-Z",
      `wiz use tool -- sh -c 'exit 42'; echo ${shell.status}`,
    ]);
    expect(stdout).toBe('[a  b][][$HOME][*][`id`]["][(][-e][~][{a,b}][activate][x\ny][!]PIPED\n42\n');
  });
});

test("without the set-up, activate says what to add to which file", () => {
  const { status, stdout, stderr } = new Sandbox().wiz(["activate", "maya"], { env: { SHELL: "/usr/bin/fish" } });
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toContain("~/.config/fish/config.fish, and open a new terminal:\n  wiz init fish | source\n");
});

testWith("bash")("--add in a subshell keeps the subshell's requests, and is not taken for -add", () => {
  const sandbox = new Sandbox(...PACKAGES);
  const extra = sandbox.folder("extra");
  sandbox.write("extra/a.json", { identifier: "extra" });
  writeRc(sandbox, SHELLS[0], initLine(SHELLS[0]));
  const input = `wiz activate --add --init=A=1 -add ${extra} tool extra\necho $LIB $A $WIZ_PROMPT`;
  expect(sandbox.wiz(["use", "old"], { env: { SHELL: "bash" }, input }).stdout).toBe("1 1 old tool extra\n");
});

describe("--add after a lock", () => {
  const test = testWith("bash");
  const show = 'echo "$LIB $A $WIZ_PROMPT"';

  test.each([
    ["a named lock", "wiz lock --init=A=1 -o my.lock tool", "wiz activate --lock my.lock"],
    ["a project's lock", `echo 'use = ["tool"]' > wiz.toml; wiz lock --init=A=1`, "wiz activate"],
  ])("keeps the versions of %s until a request needs others", (_, lock, activate) => {
    const sandbox = new Sandbox(...PACKAGES, { identifier: "new", requirements: ["lib>2"] });
    sandbox.define({ identifier: "one" }, { identifier: "two" });
    runScript(sandbox, SHELLS[0], [lock]);
    sandbox.write("registry/lib3.json", { identifier: "lib", version: "3", environ: { LIB: "3" } });
    const adds = ["one", "two", "new"].map((name) => `wiz activate --add ${name}; ${show}`);
    const afresh = `${activate}; wiz activate --add --no-lock one; ${show}`;
    const { stdout, stderr } = runScript(sandbox, SHELLS[0], [initLine(SHELLS[0]), activate, ...adds, afresh]);
    expect(stdout).toBe("2 1 tool one\n2 1 tool one two\n3 1 tool one two new\n3  tool one\n");
    expect(stderr).toMatch(/^wiz: warning: lib==3 takes the place of lib==2, which .*\.lock holds\n$/);
  });

  test("keeps the lock's manifests", () => {
    const sandbox = new Sandbox(...PACKAGES);
    sandbox.write("work/package.json", { name: "mine", version: "1.0.0", bin: { mine: "main" } });
    sandbox.write("work/main.py", "");
    sandbox.wiz(["lock", "-o", "my.lock", "--manifest", "ppym:package.json", "old"]);
    const lines = [initLine(SHELLS[0]), "wiz activate --lock my.lock; cd /", "wiz activate --add tool"];
    const result = runScript(sandbox, SHELLS[0], [...lines, "type -t mine greet; echo $LIB"]);
    expect(result).toEqual({ status: 0, stdout: "function\nfunction\n1\n", stderr: "" });
  });
});
