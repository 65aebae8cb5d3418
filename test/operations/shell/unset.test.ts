import { describe, expect, test } from "@jest/globals";
import { Sandbox, WIZ, testWith } from "../../harness/sandbox.ts";
import { HOSTILE, Prompt, SHELLS, pathOf, runScript, saved, snapshot, writeRc } from "./shells.ts";

const TOOL = {
  identifier: "tool",
  environ: { TEXT: { literal: HOSTILE } },
  unset: ["OLD", "OLD_PATH", "WAS_EMPTY", "NEVER_SET"],
  command: { say: { literal: "printf %s $HOME" } },
};
const CALLER = { env: { OLD: HOSTILE, OLD_PATH: "/a::/b", WAS_EMPTY: "" } };

function expectTool(environment: Record<string, string>) {
  expect(environment.TEXT).toBe(HOSTILE);
  expect(TOOL.unset.filter((name) => name in environment)).toEqual([]);
}

describe.each(SHELLS)("in $name", (shell) => {
  testWith(shell.name)("a load removes variables and keeps literal text, and unloading puts them back", () => {
    const box = new Sandbox(TOOL);
    const env = (words) => shell.evaluate(`wiz env --shell ${shell.name} ${words}`);
    const lines = [snapshot(box, "before"), env("tool"), snapshot(box, "loaded"), "say", env("--unload")];
    const result = runScript(box, shell, [...lines, snapshot(box, "after")], CALLER);
    expect(result).toEqual({ status: 0, stdout: "$HOME", stderr: "" });
    expectTool(saved(box, "loaded"));
    expect(saved(box, "after")).toEqual(saved(box, "before"));
  });

  testWith(shell.name, "tmux")("a subshell removes what a start-up file sets again", async () => {
    const box = new Sandbox(TOOL);
    writeRc(box, shell, shell.setenv("OLD", "from the rc file"));
    const env = { OLD_PATH: "/a", SHELL: pathOf(shell.name) };
    expectTool(await new Prompt(box, [WIZ, "use", "--inherit", "tool"], { env }).environment());
  });
});

test("JSON lists the removed variables, and a format that cannot gets a warning", () => {
  const box = new Sandbox(TOOL, { identifier: "plain" });
  const print = (format: string, name = "tool") => box.wiz(["env", "--format", format, name], CALLER);
  const { environ, unset } = JSON.parse(print("json").stdout);
  expectTool(environ);
  expect(unset.sort()).toEqual(TOOL.unset.toSorted());
  expect(JSON.parse(print("json", "plain").stdout)).not.toHaveProperty("unset");
  for (const { stdout, stderr } of [print("dotenv"), print("github")]) {
    expect([stdout.includes("OLD_PATH"), stderr.includes("OLD_PATH")]).toEqual([false, true]);
  }
});
