import { expect } from "@jest/globals";
import { Sandbox, WIZ, testWith } from "../../harness/sandbox.ts";
import { Terminal } from "../../harness/terminal.ts";

/** More pigeons than holes: no search by clause learning refutes this in any reasonable time. */
function pigeons(holes: number) {
  const numbers = (count: number) => Array.from({ length: count }, (_, n) => n + 1);
  return [
    { identifier: "flock", requirements: numbers(holes + 1).map((n) => `pigeon${n}`) },
    ...numbers(holes + 1).flatMap((n) =>
      numbers(holes).flatMap((hole) => [
        { identifier: `pigeon${n}`, version: `${hole}`, requirements: [`hole${hole}==${n}`] },
        { identifier: `hole${hole}`, version: `${n}` },
      ]),
    ),
  ];
}

testWith("tmux")("a slow solve says so, and Ctrl-C ends it", async () => {
  const box = new Sandbox(...pigeons(24));
  const terminal = new Terminal(box, ["sh", "-c", 'trap : INT; "$0" use flock -- true; echo "status $?"', WIZ]);
  await terminal.waitFor("still solving");
  terminal.press("C-c");
  expect(await terminal.waitFor(/status \d+/)).toContain("status 130");
});
