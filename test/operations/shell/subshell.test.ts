import fs from "node:fs";
import { describe, expect } from "@jest/globals";
import { Sandbox, WIZ, testWith } from "../../harness/sandbox.ts";
import { HOSTILE, Prompt, SHELLS, pathOf, writeRc } from "./shells.ts";

const TOOL = {
  identifier: "tool",
  environ: { COLOUR: "package", PATH: "/package/bin:${PATH}", PLUGINS: "/package/plugins:${PLUGINS}" },
  command: { greet: "printf '[%s]\\n' 'a  b' ${COLOUR}" },
};

function subshell(sandbox, shell, args = ["tool"], env = {}) {
  const reporting = ["/bin/sh", "-c", '"$@"; echo "status $?"; read -r line', "sh"];
  return new Prompt(sandbox, [...reporting, WIZ, "use", ...args], { env: { SHELL: pathOf(shell.name), ...env } });
}

describe.each(SHELLS)("a $name subshell", (shell) => {
  const test = testWith(shell.name, "tmux");

  test("runs the user's rc file, lets the packages win, and returns its status", async () => {
    const sandbox = new Sandbox(TOOL);
    writeRc(
      sandbox,
      shell,
      shell.setenv("FROM_RC", "yes"),
      shell.setenv("COLOUR", "user"),
      shell.prepend("PATH", "/user/bin"),
      shell.setenv("PLUGINS", "/user/plugins"),
      shell.alias("greet", "echo mine"),
      "wiz --version",
    );
    const prompt = subshell(sandbox, shell, ["tool"], { LEAK: "caller" });
    expect(await prompt.waitFor(/ready>$/)).toMatch(/^wiz, version [\d.]+\n\(tool\) ready>$/);
    expect(await prompt.run("greet 'c d'")).toBe("[a  b]\n[package]\n[c d]\n(tool) ready>");
    const environment = await prompt.environment();
    expect(environment).toMatchObject({
      FROM_RC: "yes",
      COLOUR: "package",
      PLUGINS: "/package/plugins:/user/plugins",
      HOME: sandbox.home,
    });
    expect(environment.PATH).toMatch(/^\/package\/bin:\/user\/bin:.*:\/usr\/bin:/);
    for (const name of ["LEAK", "ZDOTDIR", "_WIZ_ROOT", "_WIZ_PATH"]) expect(environment).not.toHaveProperty(name);
    prompt.enter("exit 42");
    expect(await prompt.waitFor(/status \d+/)).toMatch(/status 42$/);
  });

  test("keeps text as text, and wiz working, after an rc file that resets all and fails", async () => {
    const sandbox = new Sandbox({
      identifier: "odd$`id`%d",
      environ: { ODD: HOSTILE.replace("$HOME", "$"), NODE_OPTIONS: "--no-such-option" },
    });
    writeRc(sandbox, shell, shell.setenv("ODD", ""), shell.setenv("PATH", "/usr/bin:/bin"), "source /no/such/file");
    const prompt = subshell(sandbox, shell, ["odd$`id`%d"]);
    expect(await prompt.run("wiz --version")).toMatch(/^wiz, version [\d.]+\n\(odd\?\?id\?\?d\) ready>$/);
    expect((await prompt.environment()).ODD).toBe(HOSTILE.replace("$HOME", "$"));
    expect(fs.readdirSync(sandbox.cwd)).toEqual([]);
  });

  test("reads commands from a pipe", () => {
    const sandbox = new Sandbox(TOOL);
    const env = { SHELL: pathOf(shell.name) };
    const { stdout, status } = sandbox.run("sh", ["-c", "cat | wiz use tool"], { env, input: "greet\nexit 3\n" });
    expect({ stdout, status }).toEqual({ stdout: "[a  b]\n[package]\n", status: 3 });
  });
});

const [bash, zsh, fish] = SHELLS;

testWith("zsh", "tmux")("zsh follows a .zshenv that sets ZDOTDIR", async () => {
  const sandbox = new Sandbox(TOOL);
  sandbox.write("home/.zshenv", "export ZDOTDIR=$HOME/zsh FROM_ENV=yes\n");
  writeRc(sandbox, { ...zsh, rc: "home/zsh/.zshrc" }, "export FROM_RC=yes COLOUR=user");
  const expected = { FROM_ENV: "yes", FROM_RC: "yes", COLOUR: "package", ZDOTDIR: sandbox.path("home/zsh") };
  expect(await subshell(sandbox, zsh).environment()).toMatchObject(expected);
});

testWith(
  "zsh",
  "fish",
  "tmux",
)("the caller's ZDOTDIR and XDG_CONFIG_HOME lead to the rc files", async () => {
  const sandbox = new Sandbox(TOOL);
  const env = { ZDOTDIR: sandbox.path("z"), XDG_CONFIG_HOME: sandbox.path("x") };
  for (const shell of [
    { ...zsh, rc: "z/.zshrc" },
    { ...fish, rc: "x/fish/config.fish" },
  ]) {
    writeRc(sandbox, shell, shell.setenv("FROM_RC", shell.name));
    expect(await subshell(sandbox, shell, ["tool"], env).environment()).toMatchObject({ ...env, FROM_RC: shell.name });
  }
});

testWith("tmux")("an entry that a package appends stays ahead of those of the rc file", async () => {
  const sandbox = new Sandbox({ identifier: "tool", environ: { PATH: "${PATH}:/package/bin" } });
  writeRc(sandbox, bash, bash.prepend("PATH", "/user/bin"));
  expect((await subshell(sandbox, bash).environment()).PATH).toMatch(/:\/usr\/bin:.*:\/package\/bin:\/user\/bin:/);
});

testWith("bash")("an unknown shell gives way to bash, and an odd alias is left out", () => {
  const sandbox = new Sandbox({ identifier: "tool", command: { "a;b": "true" } });
  const { stdout, stderr } = sandbox.wiz(["use", "tool"], { env: { SHELL: "/bin/sh" }, input: "echo $BASH_VERSION" });
  expect(stdout).toMatch(/^\d+\.\d+/);
  expect(stderr).toContain("your shell, /bin/sh, is not bash, zsh, fish or tcsh, so bash is started");
  expect(stderr).toContain('cannot load the alias "a;b" of tool');
});
