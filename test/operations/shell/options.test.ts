// A user's shell has options and variables of its own.
import { describe, expect } from "@jest/globals";
import { Sandbox, testWith } from "../../harness/sandbox.ts";
import { Prompt, SHELLS, initLine, runScript, saved, snapshot, writeRc } from "./shells.ts";

function project() {
  const environ = { PATH: "/tool/bin:${PATH}", COLOUR: "package", LAST: "1" };
  const box = new Sandbox({ identifier: "tool", environ, command: { hi: "echo hi" } }, { identifier: "other" });
  box.write("work/demo/wiz.toml", 'use = ["tool"]');
  box.wiz(["allow", "demo"]);
  return box;
}

describe.each(SHELLS.slice(0, 2))("in $name", (shell) => {
  const test = testWith(shell.name, "tmux");
  const REFUSAL = "wiz: error: COLOUR is read-only";

  test.each([
    ["loading", "wiz activate other", ["wiz activate tool", 'eval "$(wiz env tool)"']],
    ["unloading", "wiz activate tool", ["wiz deactivate", "wiz activate other", 'eval "$(wiz env --unload)"']],
  ])("%s changes nothing, and fails, at a read-only variable", (_, start, attempts) => {
    const box = project();
    const { stdout, stderr } = runScript(box, shell, [
      ...[initLine(shell), start, "readonly COLOUR", snapshot(box, "before")],
      ...attempts.map((line) => `${line}; echo $?`),
      snapshot(box, "after"),
    ]);
    expect([stdout, stderr.split(REFUSAL).length - 1]).toEqual(["1\n".repeat(attempts.length), attempts.length]);
    expect(saved(box, "after")).toEqual(saved(box, "before"));
  });

  test("the hook keeps a project, with its mark, if it cannot unload all of it", async () => {
    const box = project();
    writeRc(box, shell, initLine(shell));
    const prompt = new Prompt(box, [shell.name]);
    await prompt.run("cd demo");
    const loaded = await prompt.environment();
    expect(await prompt.run("readonly COLOUR; cd ..")).toMatch(new RegExp(`^${REFUSAL}.*\n.*\n\\(tool\\) ready>$`));
    expect(await prompt.environment()).toEqual(loaded);
  });

  testWith(
    shell.name,
    "fish",
    "tmux",
  )("under set -a, a child still gets the aliases, and none of the shell's own notes", async () => {
    const box = project();
    const child = SHELLS[2];
    writeRc(box, child, initLine(child));
    writeRc(box, shell, "set -a", 'eval "$(wiz env tool)"', "AFTER=1");
    const prompt = new Prompt(box, [shell.name]);
    const names = Object.keys(await prompt.environment());
    expect(names.filter((name) => /_wiz_|AFTER/.test(name))).toEqual(["AFTER"]);
    await prompt.run(child.name);
    expect(await prompt.run("hi")).toBe("hi\n(tool) ready>");
  });

  test("the hook, a child and Tab work under set -eu with another IFS", async () => {
    const box = project();
    writeRc(box, shell, "set -euo pipefail; IFS=:", initLine(shell));
    const prompt = new Prompt(box, [shell.name]);
    for (const line of ["cd demo", shell.name]) await prompt.run(line);
    expect(await prompt.run("hi; cd ..")).toBe("hi\nwiz: unloaded tool\nready>");
    prompt.type("wiz use nothing");
    prompt.press("Tab", "C-u");
    prompt.type("wiz activate ot");
    prompt.press("Tab", "Enter");
    await prompt.waitFor(/\n\(other\) ready>$/);
  });
});

testWith("zsh")("a project is unloaded by wiz itself if the shell cannot make a temporary file", () => {
  const box = project();
  const lines = [initLine(SHELLS[1]), snapshot(box, "before"), "cd demo; _wiz_hook", "printenv COLOUR"];
  const leave = ["TMPPREFIX=/nowhere/zsh", "cd ..; _wiz_hook", snapshot(box, "after")];
  expect(runScript(box, SHELLS[1], [...lines, ...leave]).stdout).toBe("package\n");
  expect(saved(box, "after")).toEqual(saved(box, "before"));
});

describe.each(SHELLS)("the mark in $name", (shell) => {
  testWith(shell.name, "tmux")("takes an empty variable for none, and outlasts a new prompt", async () => {
    const box = project();
    const rc = `source ${box.path(shell.rc)}`;
    writeRc(box, shell, initLine(shell));
    const prompt = new Prompt(box, [shell.name], { env: { WIZ_PROMPT: "", WIZ_NO_PROMPT: "" } });
    expect(await prompt.run("")).toBe("ready>");
    for (const line of ["wiz activate tool", rc, shell.prompt]) expect(await prompt.run(line)).toBe("(tool) ready>");
    expect(await prompt.run("wiz deactivate")).toBe("ready>");
  });
});

testWith("fish", "tmux")("fish shows one mark after another tool has wrapped the prompt", async () => {
  const box = project();
  writeRc(box, SHELLS[2], initLine(SHELLS[2]));
  const prompt = new Prompt(box, ["fish"]);
  await prompt.run("wiz activate tool");
  const wrap = "functions -c fish_prompt old; function fish_prompt; printf '(venv) '; old; end";
  expect(await prompt.run(wrap)).toBe("(venv) (tool) ready>");
  expect(await prompt.run("wiz deactivate")).toBe("(venv) ready>");
});
