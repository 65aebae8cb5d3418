// What the prompt says is loaded, is loaded: in whatever shell is started inside an environment.
import { describe, expect } from "@jest/globals";
import { Sandbox, testWith } from "../../harness/sandbox.ts";
import { LOGIN, Prompt, SHELLS, initLine, pathOf, runScript, writeRc } from "./shells.ts";

const [bash, zsh, , tcsh] = SHELLS;
const SHOW = "tool; hi; printenv COLOUR";
const LOADED = "package\nalias\npackage\n(foo) ready>";

function project() {
  const box = new Sandbox();
  for (const owner of ["package", "mine"]) box.write(`${owner}/tool`, `#!/bin/sh\necho ${owner}\n`);
  const environ = { COLOUR: "package", PATH: `${box.path("package")}:\${PATH}` };
  box.define({ identifier: "foo", environ, command: { hi: "echo alias" } });
  box.write("work/demo/wiz.toml", 'use = ["foo"]');
  box.wiz(["allow", "demo"]);
  return box;
}

/** Other installers add their lines after wiz's. */
function competingRc(box, shell) {
  const mine = [shell.prepend("PATH", box.path("mine")), shell.setenv("COLOUR", "mine")];
  writeRc(box, shell, initLine(shell), ...mine, shell.alias("hi", "echo mine"));
}

describe.each(SHELLS)("in $name", (shell) => {
  const test = testWith(shell.name, "tmux");
  const open = (box) => new Prompt(box, [shell.name], { env: { SHELL: pathOf(shell.name) } });

  test.each(["wiz use foo", "wiz activate foo", "cd demo"])(
    "a child and a login shell have all of: %s",
    async (way) => {
      const box = project();
      competingRc(box, shell);
      LOGIN[shell.name](box);
      const prompt = open(box);
      await prompt.run(way);
      for (const child of [shell.name, `${shell.name} -l`]) {
        expect(await prompt.run(child)).toBe("(foo) ready>");
        expect(await prompt.run(SHOW)).toBe(LOADED);
      }
      if (way.startsWith("wiz use")) return;
      expect(await prompt.run(way === "cd demo" ? "cd .." : "wiz deactivate")).toMatch(/^ready>$/m);
      expect(await prompt.run("tool; hi")).toBe("mine\nmine\nready>");
    },
  );

  test("a request that replaced the folder's packages does so in a child too, until it is deactivated", async () => {
    const box = project();
    box.define({ identifier: "bar", environ: { COLOUR: "asked" } });
    writeRc(box, shell, initLine(shell));
    const prompt = open(box);
    for (const line of ["cd demo", "wiz activate bar"]) await prompt.run(line);
    expect(await prompt.run(shell.name)).toBe("(bar) ready>");
    expect(await prompt.run("printenv COLOUR; wiz deactivate")).toMatch(/^asked\nwiz: loaded foo .*\n\(foo\) ready>$/);
    await prompt.run("exit");
    expect(await prompt.run(shell.evaluate(`wiz env --shell ${shell.name} --unload`))).toMatch(/\n\(foo\) ready>$/);
  });

  test("the packages win after an rc file that execs this shell", async () => {
    const box = project();
    const first = shell === bash ? zsh : bash;
    competingRc(box, shell);
    writeRc(box, first, `exec ${shell.name}`);
    const prompt = new Prompt(box, ["wiz", "use", "foo"], { env: { SHELL: pathOf(first.name) } });
    expect(await prompt.run(SHOW)).toBe(LOADED);
  });

  test("the user's aliases break nothing", async () => {
    const box = project();
    const names = { fish: ["path"], tcsh: [".", "pwd", "env"] }[shell.name] ?? [
      ".",
      "read",
      "local",
      "printf",
      "command",
    ];
    writeRc(box, shell, ...names.map((name) => shell.alias(name, "echo aliased")), initLine(shell));
    const prompt = open(box);
    await prompt.run("cd demo");
    expect(await prompt.run(SHOW)).toBe(LOADED);
    await prompt.run("cd ..; wiz use foo");
    expect(await prompt.run(SHOW)).toBe(LOADED);
    await prompt.run("exit");
    expect(await prompt.run("wiz activate foo; wiz deactivate")).toMatch(/^ready>$/m);
    expect(prompt.screen()).not.toContain("aliased");
  });

  test("a prompt that was saved with the mark comes back without it", async () => {
    const box = project();
    writeRc(box, shell, initLine(shell));
    const [save, restore] = {
      fish: ["functions -c fish_prompt saved", "functions -e fish_prompt; functions -c saved fish_prompt"],
      tcsh: ['set saved = "$prompt:q" prompt = "(venv) $prompt:q"', 'set prompt = "$saved:q"'],
    }[shell.name] ?? ['saved=$PS1 PS1="(venv) $PS1"', "PS1=$saved"];
    const prompt = open(box);
    await prompt.run("cd demo");
    expect((await prompt.run(save)).match(/\(foo\)/g)).toHaveLength(1);
    expect(await prompt.run("cd ..")).not.toContain("(foo)");
    expect(await prompt.run(restore)).toBe("ready>");
  });

  test("what an rc file changes after its own load stays, and reading it again keeps the packages first", async () => {
    const box = project();
    writeRc(
      box,
      shell,
      shell.evaluate(`wiz env --shell ${shell.name} foo`),
      shell.setenv("COLOUR", "mine"),
      initLine(shell),
    );
    const prompt = open(box);
    expect(await prompt.run("printenv COLOUR")).toBe("mine\n(foo) ready>");
    await prompt.run(`${shell.prepend("PATH", box.path("mine"))}; ${initLine(shell)}`);
    expect(await prompt.run("tool")).toBe("package\n(foo) ready>");
  });

  test("a script that reads the rc file gets the entries first, and keeps a value that it was given", () => {
    const box = project();
    const child = box.write(
      "child",
      [shell.prepend("PATH", box.path("mine")), initLine(shell), "tool", "hi", "printenv COLOUR\n"].join("\n"),
    );
    const lines = ['eval "$(wiz env foo)"', `COLOUR=given ${shell.name} ${child}`];
    expect(runScript(box, bash, lines)).toEqual({ status: 0, stdout: "package\nalias\ngiven\n", stderr: "" });
  });
});

testWith("tmux")("a window of a tmux that is started inside has the packages", async () => {
  const box = project();
  competingRc(box, bash);
  LOGIN.bash(box);
  const prompt = new Prompt(box, ["wiz", "use", "foo"], { env: { SHELL: pathOf("bash") } });
  await prompt.waitFor(/ready>$/);
  const inner = `tmux -S ${box.path("inner")} -f /dev/null`;
  await prompt.run(`${inner} new-session -d \\; send-keys '{ ${SHOW}; } > seen; mv seen shown; exit' Enter`);
  await prompt.until(() => box.run("test", ["-e", "shown"]).status === 0, "the window's output");
  expect(box.read("work/shown")).toBe("package\nalias\npackage\n");
});

testWith("bash")("the packages of a command that was launched on top stay in front", () => {
  const box = project();
  box.define({ identifier: "bar", environ: { PATH: `${box.path("mine")}:\${PATH}` } });
  const lines = ['eval "$(wiz env foo)"', `wiz use --inherit bar -- bash -c '${initLine(bash)}; tool'`];
  expect(runScript(box, bash, lines).stdout).toBe("mine\n");
});

describe("the system's own start-up file", () => {
  /** A subshell that finds this text in place of the system's file. */
  function subshell(box, shell, files, text) {
    const system = files.find((file) => box.run("test", ["-f", file]).status === 0);
    const mounting = ["unshare", "-rm", "sh", "-c", 'mount --bind "$0" "$1" && exec wiz use foo'];
    return new Prompt(box, [...mounting, box.write("system", text), system], { env: { SHELL: pathOf(shell.name) } });
  }

  testWith("zsh", "tmux", "unshare").each([
    "export ZDOTDIR=$HOME/.config/zsh",
    ": ${ZDOTDIR:=$HOME/.config/zsh}",
    ". $HOME/site",
  ])("may set ZDOTDIR: %s", async (line) => {
    const box = project();
    box.write("home/site", "ZDOTDIR=$HOME/.config/zsh");
    box.write("home/.config/zsh/.zshenv", "export FROM_ENV=yes");
    box.write("home/history", "echo earlier\n");
    const rc = [zsh.prepend("PATH", box.path("mine")), zsh.setenv("COLOUR", "mine"), "HISTFILE=~/history"];
    writeRc(box, { ...zsh, rc: "home/.config/zsh/.zshrc" }, ...rc);
    const prompt = subshell(box, zsh, ["/etc/zsh/zshenv", "/etc/zshenv"], line);
    expect((await prompt.waitFor(/ready>$/)).trim()).toBe("(foo) ready>");
    expect(await prompt.run(SHOW)).toBe(LOADED);
    const shown = await prompt.run("[[ -o zle && -o monitor && -t 0 ]] && echo $FROM_ENV; fc -ln 1 1");
    expect(shown).toBe("yes\necho earlier\n(foo) ready>");
  });

  testWith(
    "tcsh",
    "tmux",
    "unshare",
  )("leaves tcsh only what it makes of the user's real HOME", async () => {
    const box = project();
    writeRc(box, tcsh);
    const lines = [
      "setenv PATH ${HOME}/bin:${PATH}",
      "if (! $?NOTES) setenv NOTES ~/notes",
      "set histfile = ~/history\n",
    ];
    const prompt = subshell(box, tcsh, ["/etc/csh.cshrc"], lines.join("\n"));
    expect(await prompt.run("echo $histfile $NOTES")).toBe(`${box.home}/history ${box.home}/notes\n(foo) ready>`);
    const environment = await prompt.environment();
    expect(environment.PATH.split(":").slice(0, 2)).toEqual([box.path("package"), `${box.home}/bin`]);
    expect(JSON.stringify(environment)).not.toContain("tcsh/start");
  });
});
