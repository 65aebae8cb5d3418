// A shell that an earlier release loaded or set up, and that is still open.
import fs from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { ROOT, Sandbox, testWith } from "../../harness/sandbox.ts";
import { SHELLS, initLine, runScript, saved, snapshot } from "./shells.ts";

const FIXTURE = `${ROOT}/test/fixtures/loaded-1`;
const FORMATS = [1, 2];

/** It has "base" activated, and above that a project's "tool". */
function callerWith(format: number) {
  const state = JSON.parse(fs.readFileSync(`${ROOT}/test/fixtures/loaded-${format}/environment.json`, "utf8"));
  return { env: { ...state, _WIZ_NODE: process.execPath } };
}

const withPath = (line: string) => line.replace(/\bwiz /, `${ROOT}/bin/wiz `);

const CASES = FORMATS.flatMap((format) => SHELLS.map((shell) => ({ format, shell })));

describe.each(CASES)("state of format $format in $shell.name", ({ format, shell }) => {
  testWith(shell.name)("gives a child its entries and aliases, and unloads", () => {
    const box = new Sandbox();
    const lines = [shell.prepend("PATH", "/rc"), withPath(initLine(shell)), "hi", snapshot(box, "child")];
    lines.push("wiz deactivate", snapshot(box, "lower"), shell.setenv("_WIZ_NODE", process.execPath), "wiz deactivate");
    const result = runScript(box, shell, [...lines, snapshot(box, "after")], callerWith(format));
    expect(result).toEqual({ status: 0, stdout: "hi\n", stderr: "" });
    expect(saved(box, "child").PATH).toBe("/opt/tool/bin:/opt/base/bin:/rc:/usr/bin:/bin");
    expect(saved(box, "lower")).toMatchObject({ PATH: "/opt/base/bin:/rc:/usr/bin:/bin", WIZ_PROMPT: "base" });
    expect(saved(box, "after")).toMatchObject({ PATH: "/rc:/usr/bin:/bin", WAS_SET: "old" });
    for (const name of ["BASE", "TOOL", "_WIZ_LOADED", "_WIZ_ASKED"])
      expect(saved(box, "after")).not.toHaveProperty(name);
  });
});

test.each(FORMATS)("the requests of format %i can be added to", (format) => {
  const box = new Sandbox({ identifier: "tool" }, { identifier: "more" });
  const lines = [withPath(initLine(SHELLS[0])), "wiz activate --add more", 'echo "$WIZ_PROMPT ${BASE-gone}"'];
  expect(runScript(box, SHELLS[0], lines, callerWith(format)).stdout).toBe("tool more gone\n");
});

for (const shell of SHELLS.slice(0, 2)) {
  testWith(shell.name)(`the hook of format 1 goes on following a project in ${shell.name}`, () => {
    const box = new Sandbox({ identifier: "tool", environ: { TOOL: "1" } });
    box.write("work/wiz.toml", 'use = ["tool"]');
    box.wiz(["allow"]);
    const step = "_wiz_hook; _wiz_hook; echo ${TOOL-unloaded}";
    const lines = [initLine(shell), `. ${FIXTURE}/hook.txt`, step, "echo >> wiz.toml", step];
    const { stdout, stderr } = runScript(box, shell, lines);
    expect(stdout).toBe("1\nunloaded\n");
    expect(stderr).toMatch(/^wiz: loaded tool .*\nwiz: .* the project has changed[^]*$/);
  });
}
