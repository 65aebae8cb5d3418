import fs from "node:fs";
import { hostname } from "node:os";
import { describe, expect, test } from "@jest/globals";
import { Sandbox, WIZ, testWith } from "../../harness/sandbox.ts";
import { Terminal } from "../../harness/terminal.ts";

const AWKWARD = `a  b 'c' "d" $UNSET \${UNSET} $(id) \`id\` !x \\ * ~ {a,b} ; # é\nsecond line\\\n`;
const ARGUMENTS = ["a  b", "'", '"', "$HOME", "*", "!!", "`id`", "x\ny", "\\", "-c", "--", "~", "{a,b}", "é"];

const bracketed = (words: string[]) => words.map((word) => `[${word}]`).join("");

function studio() {
  const box = new Sandbox(
    {
      identifier: "base",
      version: "1",
      "install-location": "../it's here",
      environ: {
        PATH: "${INSTALL_LOCATION}/bin:${PATH}",
        LIST: "base:${LIST}",
        LATE: "${OWN}x",
        MANPATH: "/m:$MANPATH",
      },
      command: { show: `\${INSTALL_LOCATION}/bin/show '' "$OWN" '\${HOME}/a b'` },
    },
    {
      identifier: "app",
      requirements: ["base"],
      environ: { OWN: AWKWARD, EMPTY: "", CONFIG: "${HOME}/.app on ${HOSTNAME}", "odd.name": "odd", UID: "7" },
      variants: [{ identifier: "v", environ: { LIST: "${LIST}:app", LANG: "C", WAS: "$LANG" } }],
    },
    { identifier: "shelf", "auto-use": true, conditions: ["app"], environ: { LIST: "shelf:${LIST}" } },
  );
  box.write("it's here/bin/show", `#!/bin/sh\nprintf '[%s]' "$@"\n`);
  return box;
}

describe("a frozen definition", () => {
  const environment = (box: Sandbox, args: string[], env = {}) => ({
    ...box.environment(args, { env }),
    WIZ_CONTEXT: "",
  });

  test("gives the same environment and aliases as its requests, to any user and from any start", () => {
    const box = studio();
    const init = ["--init", "LIST=init:${LIST}"];
    expect(box.wiz([...init, "freeze", "app", "--identifier", "all", "--output", "out"]).status).toBe(0);
    expect(box.read("work/out/all-0.1.0.json")).not.toContain(box.home);
    const other = { HOME: box.folder("other"), LIST: "mine", MANPATH: "/mine" };
    for (const [start, env] of [[[], {}] as const, [["--pure"], other] as const, [["--inherit"], other] as const]) {
      const original = environment(box, [...init, "use", ...start, "app"], env);
      expect(environment(box, ["-r", "out", "use", ...start, "all"], env)).toEqual(original);
      expect(environment(box, ["-add", "out", "use", ...start, "all"], env)).toEqual(original);
    }
    expect(box.wiz(["-r", "out", "run", "show"]).stdout).toBe(bracketed(["", AWKWARD, `${box.home}/a b`]));
  });

  test("does so for the examples, and keeps nothing to resolve", () => {
    const box = new Sandbox();
    box.wiz(["freeze", "maya::xmlf", "--identifier", "shot", "--version", "2.10", "--description", "Shot 10"]);
    const { environ, command, ...rest } = JSON.parse(box.read("work/shot-2.10.json"));
    expect(rest).toEqual({ identifier: "shot", version: "2.10", description: "Shot 10" });
    expect([environ.MAYA_SHELF, command.app]).toEqual(["show-tools", "example-app maya"]);
    expect(environment(box, ["-r", ".", "use", "shot"])).toEqual(environment(box, ["use", "maya::xmlf"]));
  });

  test("tells of an auto-use package that would be applied twice", () => {
    const box = studio();
    box.define({ identifier: "site", "auto-use": true, environ: { LIST: "site:${LIST}" } });
    expect(box.wiz(["freeze", "app", "--identifier", "all"]).stderr).toMatch(/auto-use site\..*--ignore-implicit/);
    expect(environment(box, ["-add", ".", "--ignore-implicit", "use", "all"])).toEqual(
      environment(box, ["use", "app"]),
    );
  });

  test("keeps a $ in the name of a folder", () => {
    const box = new Sandbox();
    box.write("$HOME/a.json", { identifier: "a", "install-location": ".", environ: { AT: "${INSTALL_LOCATION}" } });
    expect(box.wiz(["-r", "../$HOME", "freeze", "a", "--identifier", "all"]).status).toBe(0);
    expect(box.environment(["-r", ".", "use", "all"]).AT).toBe(box.path("$HOME"));
  });

  test("takes its answers from a pipe, and replaces a file only with --overwrite", () => {
    const box = studio();
    expect(box.wiz(["freeze", "app"], { input: "piped\nFrom a pipe\n3.0\n" }).status).toBe(0);
    expect(box.wiz(["freeze", "app"], { input: "piped\nAgain\n3.0\n" }).status).toBe(1);
    expect(JSON.parse(box.read("work/piped-3.0.json")).description).toBe("From a pipe");
    expect(box.wiz(["freeze", "app", "--overwrite"], { input: "piped\nAgain\n3.0" }).status).toBe(0);
    expect(JSON.parse(box.read("work/piped-3.0.json")).description).toBe("Again");
  });

  testWith("tmux")("asks again in a terminal after a wrong answer", async () => {
    const box = studio();
    const terminal = new Terminal(box, [WIZ, "freeze", "app"]);
    const dialogue = [
      ["Identifier:", "a b"],
      ["cannot be", "asked"],
      ["Description [Frozen from app]:", ""],
      ["Version [0.1.0]:", ""],
    ];
    for (const [question, reply] of dialogue) {
      await terminal.waitFor(question!);
      terminal.enter(reply!);
    }
    expect(await terminal.exitStatus()).toBe(0);
    expect(fs.readdirSync(box.cwd)).toEqual(["asked-0.1.0.json"]);
  });
});

test.each([
  [["app"], 2, "--identifier NAME"],
  [["nope", "--identifier", "x"], 1, "nope"],
  [["app", "-F", "bash", "--identifier", "../x"], 2, 'cannot be "../x"'],
  [["app", "-F", "bash", "--identifier", "x", "--command", "a 'b"], 2, "not closed"],
  [["app", "--identifier", "x", "--command", "show"], 2, "does not apply"],
  [["app", "--format", "zsh"], 2, "wiz, bash or tcsh"],
])("%j is refused", (args, status, message) => {
  const box = studio();
  expect(box.wiz(["freeze", ...args])).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(fs.readdirSync(box.cwd)).toEqual([]);
});

describe.each(["bash", "tcsh"])("a frozen %s script", (shell) => {
  const box = studio();
  const env = { HOME: box.folder("the $other's *"), PATH: "/usr/bin:/bin" };
  const script = (name: string, ...more: string[]) => {
    expect(box.wiz(["freeze", "app", "-F", shell, "--identifier", name, ...more]).status).toBe(0);
    return box.path(`work/${name}`);
  };

  testWith(shell)("passes values and arguments unchanged", () => {
    const file = script("show-it", "--command", "show 'fixed  word'");
    const fixed = ["", AWKWARD, `${env.HOME}/a b`, "fixed  word"];
    for (const args of [[], ARGUMENTS, ["", ...ARGUMENTS, ""]]) {
      expect(box.run(file, args, { env })).toEqual({ status: 0, stdout: bracketed([...fixed, ...args]), stderr: "" });
    }
  });

  testWith(shell)("without a command, runs its arguments in the environment of its requests", () => {
    const file = script("any");
    const entries = box.run(file, ["/usr/bin/env", "-0"], { env }).stdout.split("\0");
    const got = Object.fromEntries(entries.map((entry) => entry.split(/=([^]*)/)));
    const { HOSTNAME, ...wanted } = box.environment(["use", "app"], { env: { HOME: env.HOME } });
    expect(HOSTNAME).toBe(hostname());
    expect(got).toMatchObject(Object.fromEntries(Object.entries(wanted).filter(([name]) => !name.startsWith("_"))));
    expect(box.run(file, ["sh", "-c", "exit 42"]).status).toBe(42);
  });

  testWith(shell)("without a command, can be sourced by a script that has arguments", () => {
    const outer = box.write("outer", `source ${script("sourced")}\nprintenv LIST\n`);
    expect(box.run(shell, [outer, "false"])).toEqual({ status: 0, stdout: "shelf:base:app\n", stderr: "" });
    expect(box.run(shell, ["-c", `source ${outer}`])).toEqual({ status: 0, stdout: "shelf:base:app\n", stderr: "" });
  });
});
