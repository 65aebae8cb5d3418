import fs from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { PROJECT_FILES } from "../../../src/sources/settings/project.ts";
import { ROOT, Sandbox, testWith } from "../../harness/sandbox.ts";
import { Prompt, SHELLS, countNodeStarts, initLine, writeRc } from "./shells.ts";

const PROJECT = "my project (1)";

/** A hook of the user's own that shows the status which it gets. */
const OWN_HOOK = {
  bash: `PROMPT_COMMAND='echo "status $?";'`,
  zsh: 'mine() { echo "status $?" }; precmd_functions=(mine)',
  fish: "function fish_prompt; echo status $status; echo 'ready> '; end",
  tcsh: `alias precmd 'echo "status $status"'`,
};

/** Files are dated in the past, as a project's are when somebody enters it. */
function write(sandbox, path, content, age = 100) {
  const file = sandbox.write(`${PROJECT}/${path}`, content);
  const time = Date.now() / 1000 - age;
  for (const each of [file, sandbox.folder(`${PROJECT}/.wiz/registry`)]) fs.utimesSync(each, time, time);
  return file;
}

function project() {
  const sandbox = new Sandbox({ identifier: "base", environ: { BASE: "1" } }, { identifier: "more" });
  write(sandbox, "wiz.toml", 'use = ["tool"]\n');
  write(sandbox, ".wiz/registry/tool.json", { identifier: "tool", environ: { TOOL: "1" }, command: { hi: "echo hi" } });
  fs.symlinkSync(sandbox.folder(`${PROJECT}/deep/er`), sandbox.path("link"));
  return sandbox;
}

describe.each(SHELLS)("the folder hook in $name", (shell) => {
  const test = testWith(shell.name, "tmux");
  const enter = (sandbox) => `cd '${sandbox.path(PROJECT)}'`;

  test("loads only what is allowed, follows changes, and unloads", async () => {
    const sandbox = project();
    writeRc(sandbox, shell, shell.evaluate(`wiz env --shell ${shell.name} base`), initLine(shell));
    const prompt = new Prompt(sandbox, [shell.name]);
    const before = await prompt.environment();
    const file = sandbox.path(`${PROJECT}/wiz.toml`);

    expect(await prompt.run("cd ../link")).toBe(
      `wiz: ${file} is not allowed yet. To load it, run: wiz allow\n(base) ready>`,
    );
    expect(await prompt.environment()).toEqual(before);
    expect(await prompt.run("wiz allow")).toMatch(/\nTOOL +1\n[^]*\nwiz: loaded tool from .*\n\(tool\) ready>$/);
    expect(await prompt.run(`${enter(sandbox)}; hi; echo $TOOL $BASE`)).toBe("hi\n1 1\n(tool) ready>");

    write(sandbox, "wiz.toml", 'use = ["tool", "more"]\n', 200);
    expect(await prompt.run("")).toContain(
      `changed ${file}\n    - use = ["tool"]\n    + use = ["tool", "more"]\n(base)`,
    );
    expect(await prompt.run("")).toBe("(base) ready>");
    expect(await prompt.environment()).toEqual(before);
    sandbox.wiz(["allow", sandbox.path("link")]);
    expect(await prompt.run("")).toMatch(/\(tool more\) ready>$/);

    write(sandbox, ".wiz/registry/tool.json", { identifier: "tool", environ: { TOOL: "2" } }, -5);
    expect(await prompt.run("")).toMatch(/changed .*tool\.json\n[^]*\(base\) ready>$/);
    await prompt.run("wiz allow");
    expect(await prompt.environment()).toMatchObject({ TOOL: "2", BASE: "1" });
    expect(await prompt.run("cd /")).toBe("wiz: unloaded tool more\n(base) ready>");
    expect(await prompt.environment()).toEqual(before);

    expect(await prompt.run(enter(sandbox))).toMatch(/\(tool more\) ready>$/);
    expect(await prompt.run("wiz deny ../link")).toBe(`Denied ${file}.\nwiz: unloaded tool more\n(base) ready>`);
    expect(await prompt.environment()).toEqual(before);
  });

  test("keeps the status and the user's hook, can be installed twice, and is silent in a deleted folder", async () => {
    const sandbox = project();
    sandbox.wiz(["allow", sandbox.path(PROJECT)]);
    writeRc(sandbox, shell, OWN_HOOK[shell.name], initLine(shell), initLine(shell));
    const prompt = new Prompt(sandbox, [shell.name]);
    const withoutMark = async (line) => (await prompt.run(line)).replace("(tool) ", "");
    expect(await prompt.run("sh -c 'exit 7'")).toBe("status 7\nready>");
    expect(await withoutMark(`${enter(sandbox)}; sh -c 'exit 8'`)).toMatch(/^wiz: loaded [^\n]*\nstatus 8\nready>$/);
    await prompt.run(shell.name);
    expect(await withoutMark("sh -c 'exit 9'")).toBe("status 9\nready>");
    await prompt.run("exit");
    expect(await withoutMark(`rm -r '${sandbox.path(PROJECT)}'`)).toBe("status 0\nready>");
    expect(await withoutMark("false")).toBe("status 1\nready>");
    expect(await prompt.run("cd /")).toBe("wiz: unloaded tool\nstatus 0\nready>");
  });

  test("starts wiz only when something has changed", async () => {
    const sandbox = project();
    sandbox.wiz(["allow", sandbox.path(PROJECT)]);
    const starts = countNodeStarts(sandbox);
    writeRc(sandbox, shell, initLine(shell));
    const prompt = new Prompt(sandbox, [shell.name]);
    for (const line of ["", "cd /", ""]) await prompt.run(line);
    expect(starts()).toBe(1);
    await prompt.run(enter(sandbox));
    expect(starts()).toBe(2);
    await prompt.run(shell.setenv("_WIZ_NODE", sandbox.env._WIZ_NODE));
    for (const line of ["", "touch new", "cd deep", ""]) await prompt.run(line);
    expect(starts()).toBe(2);
    sandbox.write(`${PROJECT}/wiz.lock`, "{}");
    expect(await prompt.run("")).toMatch(/added .*wiz\.lock/);
    expect(starts()).toBe(3);
    sandbox.write(`${PROJECT}/wiz.lock`, "[]");
    expect(await prompt.run("")).toContain("+ []");
    expect(await prompt.run("")).toBe("ready>");
  });

  test("sees a change to any file, to an older time too, beside a file from the future", async () => {
    const sandbox = project();
    write(sandbox, ".wiz/registry/skewed.json", { identifier: "skewed" }, -1e7);
    writeRc(sandbox, shell, initLine(shell));
    const prompt = new Prompt(sandbox, [shell.name], { cwd: sandbox.path(PROJECT) });
    for (const [name, age] of [
      ["tool", 5000],
      ["tool", 50],
      ["skewed", -1e6],
      ["skewed", 60],
    ] as const) {
      expect(await prompt.run("wiz allow")).toMatch(/\(tool\) ready>$/);
      const file = sandbox.write(`${PROJECT}/.wiz/registry/${name}.json`, { identifier: name, description: `${age}` });
      fs.utimesSync(file, Date.now() / 1000 - age, Date.now() / 1000 - age);
      expect(await prompt.run("")).toMatch(/has changed[^]*\nready>$/);
    }
  });

  test("is left out by --no-hook", async () => {
    const sandbox = project();
    sandbox.wiz(["allow", sandbox.path(PROJECT)]);
    writeRc(sandbox, shell, initLine(shell, "--no-hook"));
    const prompt = new Prompt(sandbox, [shell.name]);
    expect(await prompt.run(enter(sandbox))).toBe("ready>");
    expect(await prompt.run("wiz activate")).toBe("(tool) ready>");
  });
});

testWith("bash", "tmux")("a request wins over the folder's environment until it is deactivated", async () => {
  const sandbox = project();
  sandbox.wiz(["allow", sandbox.path(PROJECT)]);
  writeRc(sandbox, SHELLS[0], initLine(SHELLS[0]));
  const prompt = new Prompt(sandbox, ["bash"], { cwd: sandbox.path(PROJECT), env: { SHELL: "bash" } });
  expect(await prompt.run("wiz use base")).toBe("(base) ready>");
  await prompt.run("exit");
  expect(await prompt.run("wiz activate --add more")).toBe("(tool more) ready>");
  expect(await prompt.run("wiz deactivate")).toMatch(/\n\(tool\) ready>$/);
  expect(await prompt.run("wiz deactivate")).toBe("ready>");
});

test("bin/wiz looks for the same project files as the hook and the settings", () => {
  const [, names] = /for _wiz_name in \.wiz (.*); do/.exec(fs.readFileSync(`${ROOT}/bin/wiz`, "utf8"));
  expect(names.split(" ")).toEqual(PROJECT_FILES);
});

test("tcsh passes over only those folders that have none of the project files", () => {
  const code = fs.readFileSync(`${ROOT}/shell/tcsh/check-folder.tcsh`, "utf8");
  const names = [...code.matchAll(/-e "\$_wiz_folder:q\/(.*?)"/g)].map(([, name]) => name);
  expect(names).toEqual([".wiz", ...PROJECT_FILES]);
});

test.each([
  ["has changed", (sandbox) => write(sandbox, "wiz.toml", 'use = ["more"]\n', 200)],
  ["is not allowed yet", (_, folder) => fs.rmSync(`${folder}/${fs.readdirSync(folder)[0]}`)],
])("tcsh asks again if a project that %s could be allowed within the same second", (notice, change) => {
  const sandbox = project();
  const env = { XDG_DATA_HOME: sandbox.path("data") };
  sandbox.wiz(["allow", sandbox.path(PROJECT)], { env });
  const folder = sandbox.path(`data/wiz/trust/${fs.readdirSync(sandbox.path("data/wiz/trust"))[0]}`);
  change(sandbox, folder);
  const hookAfterAnswerAt = (second) => {
    fs.utimesSync(folder, second, second);
    return sandbox.wiz(["_shell-hook", "tcsh", "--", ""], { env, cwd: sandbox.path(PROJECT) });
  };
  const now = () => Math.floor(Date.now() / 1000);
  expect(hookAfterAnswerAt(now() - 100).stdout).toContain("set _wiz_again = ''");
  // A run that starts in the next second shows nothing.
  const runs = Array.from({ length: 5 }, () => hookAfterAnswerAt(now()));
  expect(runs[0].stderr).toContain(notice);
  expect(runs.map(({ stdout }) => stdout).join("")).toContain("set _wiz_again = '1'");
});
