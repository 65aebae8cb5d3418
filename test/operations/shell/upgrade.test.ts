// What may happen to wiz itself while a shell is open.
import fs from "node:fs";
import { describe, expect } from "@jest/globals";
import { testWith } from "../../harness/sandbox.ts";
import { OwnWizSandbox } from "./installation.ts";
import { Prompt, SHELLS, initLine, writeRc } from "./shells.ts";

describe.each(SHELLS)("an open $name", (shell) => {
  testWith(shell.name, "tmux")("outlives a cleared cache, and follows wiz to another folder", async () => {
    const box = new OwnWizSandbox({ identifier: "tool", environ: { TOOL: "1" }, command: { hi: "echo hi" } });
    box.write("work/demo/wiz.toml", 'use = ["tool"]');
    box.wiz(["allow", "demo"]);
    let folder = "wiz";
    const moveTo = (name: string) => {
      fs.renameSync(box.path(folder), box.path((folder = name)));
      fs.rmSync(box.path("bin/wiz"), { force: true });
      fs.symlinkSync(box.path(`${name}/bin/wiz`), `${box.folder("bin")}/wiz`);
    };
    moveTo("it's 1");
    writeRc(box, shell, initLine(shell, "--no-prompt"));
    const prompt = new Prompt(box, [shell.name], { env: { PATH: `${box.path("bin")}:${box.env.PATH}` } });
    const before = await prompt.environment();

    await prompt.run("cd demo");
    expect(await prompt.run("wiz cache clear")).toMatch(/^Cleared .*\nready>$/);
    moveTo("it's 2");
    expect(await prompt.run("cd ..")).toBe("wiz: unloaded tool\nready>");
    moveTo("it's 3");
    // tcsh's alias is a file of wiz's, so it takes a prompt to find the new one.
    if (shell.name === "tcsh") await prompt.run("");
    expect(await prompt.run("wiz activate tool")).toBe("ready>");
    expect(await prompt.run("hi; wiz deactivate")).toBe("hi\nready>");
    expect(await prompt.environment()).toEqual(before);
  });
});
