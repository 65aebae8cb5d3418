import { describe, expect, test } from "@jest/globals";
import { Sandbox, testWith } from "../../harness/sandbox.ts";
import { Prompt, SHELLS, initLine, writeRc } from "./shells.ts";

const PACKAGES = [
  { identifier: "xmlf", namespace: "maya", version: "1.2", command: { convert: "true" } },
  { identifier: "foo", version: "3.4", variants: [{ identifier: "only" }], environ: { FOO: "chosen" } },
];

const [, zsh] = SHELLS;
const SETUPS = [
  ...SHELLS.map((shell) => ({ title: shell.name, shell, rc: [initLine(shell)] })),
  { title: "zsh with a later compinit", shell: zsh, rc: [initLine(zsh), "autoload -U compinit; compinit -u -D"] },
];

describe.each(SETUPS)("Tab in $title", ({ shell, rc }) => {
  testWith(shell.name, "tmux")("completes each part of a command line", async () => {
    const sandbox = new Sandbox(...PACKAGES);
    sandbox.write("work/some.json", "{}");
    writeRc(sandbox, shell, ...rc);
    const prompt = new Prompt(sandbox, [shell.name]);
    const completes = async (typed, expected) => {
      await prompt.waitFor(/ready>$/);
      prompt.type(typed);
      prompt.press("Tab");
      await prompt.until(() => prompt.screen().replaceAll("\\", "").endsWith(`ready> ${expected}`), expected);
    };
    for (const [typed, expected] of [
      ["wiz use maya::xm", "wiz use maya::xmlf"],
      ["wiz deac", "wiz deactivate"],
      ["wiz use --vie", "wiz use --view"],
      ["wiz use foo==", "wiz use foo==3.4"],
      ["wiz run conv", "wiz run convert"],
      ["wiz install so", "wiz install some.json"],
    ]) {
      await completes(typed, expected);
      prompt.press("C-u");
    }
    await completes("wiz use foo[", "wiz use foo[only]");
    prompt.enter(" -- printenv FOO");
    await prompt.waitFor(/\nchosen\nready>$/);
  });
});

describe.each(SHELLS)("wiz completion $name", (shell) => {
  testWith(shell.name, "tmux")("works without the rest", async () => {
    const sandbox = new Sandbox(...PACKAGES);
    writeRc(sandbox, shell, shell.evaluate(`wiz completion ${shell.name}`));
    const prompt = new Prompt(sandbox, [shell.name]);
    await prompt.waitFor(/ready>$/);
    prompt.type("wiz env maya::");
    prompt.press("Tab");
    expect(await prompt.waitFor("maya::xmlf")).toMatch(/^\n?ready> wiz env maya::xmlf$/);
  });
});

testWith("zsh", "tmux")("zsh's completion also works as a file on fpath", async () => {
  const sandbox = new Sandbox(...PACKAGES);
  sandbox.write("home/functions/_wiz", sandbox.wiz(["completion", "zsh"]).stdout);
  writeRc(sandbox, zsh, "fpath=(~/functions $fpath); autoload -U compinit; compinit -u -D");
  const prompt = new Prompt(sandbox, ["zsh"]);
  await prompt.waitFor(/ready>$/);
  prompt.type("wiz use maya::xm");
  prompt.press("Tab");
  expect(await prompt.waitFor("xmlf")).toMatch(/ready> wiz use maya::xmlf$/);
});

test.each([
  ["wiz use ma", ["maya::xmlf"]],
  ["wiz use xm", ["xmlf"]],
  ["wiz use ::", ["::foo"]],
  ["wiz use 'foo[only] >=1, <", ["foo[only] >=1, <3.4"]],
  ["wiz use xmlf=", ["xmlf==1.2"]],
  ["wiz run maya::", ["maya::convert"]],
  ["wiz run convert==", ["convert==1.2"]],
  ["wiz use foo -- con", ["convert"]],
  ["wiz cache c", ["clear"]],
  ["wiz _", []],
  ["wiz env --format=d", ["--format=dotenv"]],
  ["true; wiz -v w", ["warning"]],
  ["wiz init f", ["fish"]],
  ["wiz -r ~/own use ", ["mine"]],
  ["wiz -r../home/own use ", ["mine"]],
  ["wiz run convert --vi", ["--view"]],
  ["wiz run convert scene --vi", []],
  ["wiz use comp::gizmos::", ["comp::gizmos::glow"]],
  ["wiz use glow=", ["glow==2"]],
])("%s", (line, expected) => {
  const sandbox = new Sandbox(...PACKAGES);
  sandbox.write("home/own/a.json", { identifier: "mine" });
  sandbox.define({ identifier: "glow", namespace: "comp::gizmos", version: "2" });
  sandbox.write("registry/broken.json", "{");
  const { stdout, stderr } = sandbox.wiz(["_shell-complete", "fish", "--", line]);
  const replies = stdout.trimEnd().split("\n").slice(1);
  expect([replies.map((reply) => reply.split("\t")[0]), stderr]).toEqual([expected, ""]);
});
