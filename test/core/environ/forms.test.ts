// `unset`, `literal` and `join`, wherever a definition's variables go.
import fs from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { readLock } from "../../../src/sources/lock/read.ts";
import { lockText } from "../../../src/sources/lock/write.ts";
import { Inputs } from "../../../src/support/files/inputs.ts";
import { CountingSandbox } from "../../harness/counting.ts";
import { ROOT, Sandbox, testWith } from "../../harness/sandbox.ts";

const BASE = { identifier: "base", environ: { EARLIER: "1", LIST: "/base" } };
const TOOL = {
  identifier: "tool",
  requirements: ["base"],
  environ: {
    TEXT: { literal: "$HOME ${LIST}" },
    COPY: "${TEXT}",
    LIST: { join: [{ literal: "$ORIGIN" }, ":${LIST}"] },
    SAVED: "${TERM}",
  },
  unset: ["CALLERS", "EARLIER", "LC_TIME", "TERM"],
  command: { say: { literal: "echo '$HOME' $USER" } },
  variants: [{ identifier: "v", unset: ["TZ"] }],
};
const CALLER = { env: { CALLERS: "1", LC_TIME: "C", TERM: "xterm", TZ: "UTC" } };
const GIVEN = { TEXT: "$HOME ${LIST}", COPY: "$HOME ${LIST}", LIST: "$ORIGIN:/base" };
const GONE = [...TOOL.unset, "TZ"];

function expectTool(environment: Record<string, string>) {
  expect(environment).toMatchObject(GIVEN);
  expect(GONE.filter((name) => name in environment)).toEqual([]);
}

function parsed(listing: string) {
  return Object.fromEntries(listing.split("\0").map((entry) => entry.split(/=([^]*)/).slice(0, 2)));
}

test.each([[[]], [["--pure"]], [["--inherit"]]])(
  "a launch with %j has them, from a new plan and a kept one",
  async (mode) => {
    const box = new CountingSandbox(BASE, TOOL);
    const args = ["use", ...mode, "tool", "--", "/usr/bin/env", "-0"];
    expectTool(parsed(box.wiz(args, CALLER).stdout));
    await box.warm(args, CALLER);
    const kept = box.launch(args, { env: { ...CALLER.env, TERM: "vt100" } });
    expect(kept).toMatchObject({ replayed: true, stderr: "" });
    expectTool(parsed(kept.stdout));
    expect(parsed(kept.stdout).SAVED).toBe(mode[0] === "--pure" ? "${TERM}" : "vt100");
  },
);

describe("the commands", () => {
  const box = new Sandbox(BASE, TOOL, { identifier: "again", environ: { CALLERS: "/new:${CALLERS}" } });
  const json = (...args: string[]) => JSON.parse(box.wiz([...args, "--json"], CALLER).stdout);

  test("a later package starts a removed variable anew", () => {
    expect(box.environment(["use", "--inherit", "again", "tool"], CALLER).CALLERS).toBe("/new");
  });

  test("a variant starts anew what its definition removes", () => {
    const variants = [{ identifier: "v", environ: { CALLERS: "/v:${CALLERS}", ZONE: "${TZ}" }, unset: ["OWN"] }];
    const own = new Sandbox({ identifier: "a", environ: { OWN: "1" }, unset: ["CALLERS", "TZ"], variants });
    const { CALLERS, ZONE, TZ, OWN } = own.environment(["use", "--inherit", "a"], CALLER);
    expect([CALLERS, ZONE, TZ, OWN]).toEqual(["/v", "${TZ}", undefined, undefined]);
  });

  test("run and list take a literal alias", () => {
    expect(box.wiz(["run", "say"]).stdout).toBe("$HOME $USER\n");
    expect(json("list", "command")[0].command).toBe("echo '$HOME' $USER");
  });

  test("view, why, diff and context show them", () => {
    expect(json("view", "tool")).toEqual(TOOL);
    expect(json("use", "--view", "tool")).toMatchObject({ environ: GIVEN, unset: GONE });
    expect(json("use", "--view", "base")).not.toHaveProperty("unset");
    expect(box.wiz(["why", "--var", "EARLIER", "tool"]).stdout).toBe(
      "EARLIER is not set: tool[v] removes it.\nOverridden: what base set.\n",
    );
    expect(json("why", "--var", "TEXT", "tool").parts).toEqual([{ text: GIVEN.TEXT, from: ["tool[v]"] }]);
    expect(box.wiz(["diff", "base", "tool"]).stdout).toContain("  + unset CALLERS\n");
    const current = box.wiz(["use", "tool", "--", `${ROOT}/bin/wiz`, "context", "--json"], CALLER);
    expect(JSON.parse(current.stdout).environ).toMatchObject({ ...GIVEN, TZ: null });
  });

  test("analyze finds no reference in a literal", () => {
    const literal = new Sandbox({ identifier: "a", environ: { A: { literal: "$NONE" }, B: "$UNKNOWN" } });
    const { stdout } = literal.wiz(["analyze", "--json"]);
    expect([stdout.includes("$UNKNOWN"), stdout.includes("$NONE")]).toEqual([true, false]);
  });

  test("edit writes them, and refuses a variable that is both set and unset", () => {
    const file = box.write("a.json", { identifier: "a" });
    box.wiz([
      "edit",
      file,
      "--set",
      "environ.A",
      '{"literal": "$a"}',
      "--set",
      "environ.B",
      '{"b": 1}',
      "--extend",
      "unset",
      "C",
    ]);
    expect(JSON.parse(box.read(file))).toEqual({
      identifier: "a",
      environ: { A: { literal: "$a" }, B: '{"b": 1}' },
      unset: ["C"],
    });
    expect(box.wiz(["edit", file, "--extend", "unset", "A"]).stderr).toContain('A is in both "environ" and "unset"');
  });

  test("a frozen definition has them", () => {
    expect(box.wiz(["freeze", "tool", "--identifier", "all", "-o", box.path("frozen")], CALLER).status).toBe(0);
    expectTool(box.environment(["-r", box.path("frozen"), "use", "--inherit", "all"], CALLER));
    expect(box.wiz(["-r", box.path("frozen"), "run", "say"]).stdout).toBe("$HOME $USER\n");
  });

  for (const shell of ["bash", "tcsh"]) {
    testWith(shell)(`a frozen ${shell} script has them, run or sourced`, () => {
      expect(box.wiz(["freeze", "tool", "-F", shell, "--identifier", shell], CALLER).status).toBe(0);
      expectTool(parsed(box.run(`./${shell}`, ["/usr/bin/env", "-0"], CALLER).stdout));
      expectTool(parsed(box.run(shell, ["-c", `source ./${shell}; /usr/bin/env -0`], CALLER).stdout));
    });
  }
});

describe("what is stored", () => {
  test("a lock has format 2 only if a package in it needs that, and sees a literal become a reference", () => {
    const box = new Sandbox(BASE, TOOL);
    const version = (name: string) => {
      box.wiz(["lock", name, "-o", `${name}.lock`]);
      return JSON.parse(box.read(`work/${name}.lock`))["lock-version"];
    };
    expect([version("base"), version("tool")]).toEqual([1, 2]);
    box.write("registry/002.json", { ...TOOL, environ: { ...TOOL.environ, SAVED: { literal: "${TERM}" } } });
    expect(box.wiz(["diff", "tool.lock", "tool"]).stdout).toContain("its definition differs");
  });

  test("a seal has format 2 only if a definition in it needs that", () => {
    const box = new Sandbox(BASE);
    const start = () => box.wiz(["index", box.registry]).status === 0 && box.read("registry/.wiz-index").slice(0, 11);
    expect(start()).toBe("wiz-index 1");
    box.define({ identifier: "a", variants: [{ identifier: "v", unset: ["A"] }] });
    expect(start()).toBe("wiz-index 2");
  });

  // Every later release must open these as they are.
  test("a lock of format 2 launches, and is written back to the same bytes", () => {
    const box = new Sandbox();
    const text = fs.readFileSync(`${ROOT}/test/fixtures/lock/format-2.lock`, "utf8");
    const lock = box.write("work/a.lock", text);
    expectTool(
      box.environment(["--platform", "linux", "--architecture", "x86_64", "use", "--inherit", "--lock", lock], CALLER),
    );
    expect(lockText(readLock(lock, new Inputs()), box.cwd)).toBe(text);
    expect(() => readLock(box.write("b.lock", text.replace('"TZ"', '"$(TZ)"')), new Inputs())).toThrow(
      'cannot be "$(TZ)"',
    );
  });

  test("a seal of format 2 opens", () => {
    expectTool(new Sandbox().environment(["-r", `${ROOT}/test/fixtures/sealed-2`, "use", "--inherit", "tool"], CALLER));
  });
});
