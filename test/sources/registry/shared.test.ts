import fs from "node:fs";
import { hostname } from "node:os";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "@jest/globals";
import { CountingSandbox } from "../../harness/counting.ts";
import { Sandbox } from "../../harness/sandbox.ts";
import { ANNA, BORIS, GUEST, TEAM, TeamSandbox, testAsUsers } from "../../harness/team.ts";

const tool = (version: string, TOOL = version) => ({ identifier: "tool", version, environ: { TOOL } });
const USE = ["use", "tool", "--", "printenv", "TOOL"];
const setTool = (file: string, text: string) => ["edit", file, "--set", "environ.TOOL", text];
const SEAL = "registry/.wiz-index";

describe("a write", () => {
  testAsUsers("keeps owner, group and mode, whoever makes it and however the size changes", () => {
    const box = new TeamSandbox(0o770);
    const file = box.give(box.write("registry/tool.json", tool("1")), 0o660);
    for (const [user, text] of [
      [BORIS, "long".repeat(5000)],
      [BORIS, "s"],
      [ANNA, "own"],
      [0, "root"],
    ] as const) {
      expect((user ? box.as(user, setTool(file, text)) : box.wiz(setTool(file, text))).status).toBe(0);
      expect(box.read(file)).toBe(JSON.stringify(tool("1", text), null, 2));
      expect(box.access(file)).toBe(`${ANNA}:${TEAM} 660`);
    }
    expect(fs.readdirSync(box.registry)).toEqual(["tool.json"]);
  });

  testAsUsers.each([
    ["a colleague's", BORIS, 0o644, "is read-only to you", "chmod g+w"],
    ["one's own", ANNA, 0o444, "is read-only", "chmod u+w"],
    ["root's to force", 0, 0o444, "is read-only", "chmod u+w"],
  ])("refuses a read-only file that is %s, before it changes any other", (_, user, mode, cause, cure) => {
    const box = new TeamSandbox();
    const first = box.give(box.write("registry/a.json", tool("1")), 0o664);
    const second = box.give(box.write("registry/b.json", tool("2")), mode);
    const updates = ["1", "2"].map((version) => box.write(`${version}.json`, tool(version, "new")));
    for (const args of [
      ["edit", first, second, "--set", "description", "new"],
      ["install", "-f", "-o", box.registry, ...updates],
    ]) {
      const { status, stderr } = user ? box.as(user, args) : box.wiz(args);
      expect([status, stderr]).toEqual([1, expect.stringContaining(`cannot write ${second}: it ${cause}\n`)]);
      expect(stderr).toContain(cure);
    }
    expect(box.read(first) + box.read(second)).not.toContain("new");
  });

  testAsUsers.each([
    ["folder", "registry", 0o755, "cannot seal"],
    ["seal", SEAL, 0o444, "is read-only"],
    ["sticky folder's seal", "registry", 0o3775, "sticky bit"],
  ])("is refused if the registry's %s is read-only, since nobody would see it", (_, path, mode, cause) => {
    const box = new TeamSandbox();
    const file = box.give(box.write("registry/open/tool.json", tool("1")), 0o664);
    box.give("registry/open", 0o775);
    box.wiz(["index", box.registry]);
    box.give(path, mode);
    expect(box.as(BORIS, setTool(file, "new"))).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
    expect(box.read(file)).not.toContain("new");
  });

  testAsUsers.each([
    [0o2775, "077", true],
    [0o775, "007", true],
    [0o2770, "007", false],
  ])("of a new file warns if the team cannot read it (case %#)", (mode, umask, warns) => {
    const box = new TeamSandbox(mode);
    const { status, stderr } = box.as(BORIS, ["new", "tool", "-o", box.registry], umask);
    expect([status, stderr.includes(`cannot read ${box.registry}/tool.json`)]).toEqual([0, warns]);
  });

  test.each<[string, string, Record<string, string>, string]>([
    ["a link to the file", "registry/tool.json", { "mine.json": "registry/tool.json" }, "mine.json"],
    ["a link to a folder in it", "registry/sub/tool.json", { sub: "registry/sub" }, "sub/tool.json"],
    [
      "a chain that only passes through it",
      "far/tool.json",
      { "registry/t.json": "far/tool.json", "mine.json": "registry/t.json" },
      "mine.json",
    ],
    ["the file that it links to", "far/tool.json", { "registry/t.json": "far/tool.json" }, "far/tool.json"],
    ["the folder that it links to", "far/tool.json", { "registry/sub": "far" }, "far/tool.json"],
    [
      "a hidden folder that it links to",
      "registry/.all/tool.json",
      { "registry/t.json": "registry/.all/tool.json" },
      "registry/.all/tool.json",
    ],
  ])("through %s seals the registry again", (_, real, links, edited) => {
    const box = new Sandbox({ identifier: "other" });
    box.write(real, tool("1"));
    for (const [link, target] of Object.entries(links)) fs.symlinkSync(box.path(target), box.path(link));
    box.wiz(["index", box.registry]);
    expect(box.wiz(setTool(box.path(edited), "new")).status).toBe(0);
    expect(box.wiz(USE).stdout).toBe("new\n");
    for (const link of Object.keys(links)) expect(fs.lstatSync(box.path(link)).isSymbolicLink()).toBe(true);
  });
});

describe("a seal", () => {
  testAsUsers.each<[string, (box: TeamSandbox) => void, string]>([
    ["file", (box) => box.give(box.write("registry/2.json", tool("2", "secret")), 0o600), "1"],
    ["team's file", (box) => box.give(box.write("registry/2.json", tool("2", "secret")), 0o640), "secret"],
    [
      "folder",
      (box) => [box.write("registry/own/secret.json", tool("2", "secret")), box.give("registry/own", 0o700)],
      "1",
    ],
    [
      "link's target",
      (box) => [
        fs.symlinkSync(box.write("own/2.json", tool("2", "secret")), box.path("registry/2.json")),
        box.give("own", 0o700),
      ],
      "1",
    ],
  ])("neither shows a private %s, nor loses it when a colleague writes", (_, hide, forBoris) => {
    const box = new TeamSandbox();
    box.write("registry/1.json", tool("1"));
    hide(box);
    expect(box.as(ANNA, ["index", box.registry]).stderr).toContain("the seal leaves out");
    expect(box.read(SEAL)).not.toContain("secret");
    expect(box.as(BORIS, ["install", box.write("new.json", { identifier: "new" }), "-o", box.registry]).status).toBe(0);
    expect(box.read(SEAL)).not.toContain("secret");
    expect(box.as(ANNA, ["use", "new", ...USE.slice(1)])).toEqual({ status: 0, stdout: "secret\n", stderr: "" });
    expect(box.as(BORIS, USE).stdout).toBe(`${forBoris}\n`);
    expect(box.as(GUEST, USE)).toMatchObject({ stdout: "1\n", stderr: expect.stringContaining("warning: skipped") });
    expect(box.as(ANNA, ["index", "--check", box.registry]).status).toBe(0);
  });

  testAsUsers("of a registry that only a team can enter holds the team's files, and stays the team's", () => {
    const box = new TeamSandbox(0o770);
    const file = box.write("registry/tool.json", tool("1"));
    box.as(ANNA, ["index", box.registry], "077");
    expect(box.access(SEAL)).toBe(`${ANNA}:${TEAM} 664`);
    box.give(file, 0o660);
    expect(box.as(BORIS, ["index", "--check", box.registry]).status).toBe(0);
    expect(box.as(BORIS, setTool(file, "new"), "077").status).toBe(0);
    expect(box.access(SEAL)).toBe(`${BORIS}:${TEAM} 660`);
    expect(box.read(SEAL)).toMatch(/^wiz-index 1 [^]*"new"/);
    expect(box.as(ANNA, USE)).toEqual({ status: 0, stdout: "new\n", stderr: "" });
  });

  test("is out of date once a file in it is made private", () => {
    const box = new Sandbox(tool("1"));
    box.wiz(["index", box.registry]);
    fs.chmodSync(box.path("registry/001.json"), 0o600);
    expect(box.wiz(["index", "--check", box.registry])).toMatchObject({
      status: 1,
      stdout: `changed ${box.registry}/001.json\n`,
    });
  });

  test("leaves a private file and an absent mount to each launch, whose plan watches them", async () => {
    const box = new CountingSandbox(tool("1"), tool("2"));
    fs.chmodSync(box.path("registry/002.json"), 0o600);
    fs.symlinkSync(box.path("mount"), box.path("registry/more"));
    box.wiz(["index", box.registry]);
    expect((await box.warm(USE)).stdout).toBe("2\n");
    box.write("registry/002.json", tool("2", "edited"));
    expect((await box.warm(USE)).stdout).toBe("edited\n");
    box.write("mount/3.json", tool("3"));
    expect(box.wiz(USE)).toEqual({ status: 0, stdout: "3\n", stderr: "" });
  });

  test.each(["../far/x.json", ".hidden/x.json", "/far/x.json"])("cannot send a reader to %s", (path) => {
    const box = new Sandbox(tool("1"));
    const name = "p".repeat(path.length - 5) + ".json";
    fs.chmodSync(box.write(`registry/${name}`, { identifier: "other" }), 0o600);
    box.wiz(["index", box.registry]);
    box.write(`registry/${path}`, tool("2"));
    box.write(SEAL, box.read(SEAL).replace(name, path));
    expect(box.wiz(USE).stdout).toBe("1\n");
  });
});

describe("the lock", () => {
  /** Sends wiz a signal at the moment when it has put a definition in place. */
  const signalling = (signal: string) => `
    const fs = require("node:fs"), { renameSync } = fs;
    fs.renameSync = (from, to) => (renameSync(from, to), to.endsWith(".json") && process.kill(process.pid, "${signal}"));`;

  test.each(["SIGINT", "SIGTERM", "SIGHUP"])(
    "is gone after %s, which ends wiz once the seal equals the files",
    (signal) => {
      const box = new Sandbox(tool("1"));
      box.wiz(["index", box.registry]);
      const node = `#!/bin/sh\nexec '${process.execPath}' -r '${box.write("signal.cjs", signalling(signal))}' "$@"\n`;
      const args = setTool(box.path("registry/001.json"), "new");
      expect(box.wiz(args, { env: { _WIZ_NODE: box.write("node", node) } }).status).toBeNull();
      expect(fs.readdirSync(box.registry).sort()).toEqual([".wiz-index", "001.json"]);
      expect(box.wiz(USE).stdout).toBe("new\n");
    },
  );

  test("of a process that was killed on this host is taken over", () => {
    const box = new Sandbox(tool("1"));
    fs.symlinkSync(`${box.run("sh", ["-c", "echo $$"]).stdout.trim()}@${hostname()}`, box.path(`${SEAL}.lock`));
    expect(box.wiz(["index", box.registry]).status).toBe(0);
    expect(fs.readdirSync(box.registry).sort()).toEqual([".wiz-index", "001.json"]);
  });

  testAsUsers("is named with its holder to whoever waits, who can give up or go on", async () => {
    const box = new TeamSandbox();
    const file = box.give(box.write("registry/tool.json", tool("1")), 0o664);
    fs.symlinkSync("77@farm-3@chen", box.path(`${SEAL}.lock`));
    const [patient, hasty] = [box.start(ANNA, setTool(file, "new")), box.start(BORIS, ["index", box.registry])];
    while (!patient.said() || !hasty.said()) await setTimeout(20);
    for (const { said } of [patient, hasty]) expect(said()).toContain("Waiting for process 77@farm-3 (user chen)");
    hasty.child.kill("SIGINT");
    expect((await hasty.ended).signal).toBe("SIGINT");
    box.write(file, { ...tool("1"), description: "from chen" });
    fs.rmSync(box.path(`${SEAL}.lock`));
    expect((await patient.ended).status).toBe(0);
    expect(JSON.parse(box.read(file))).toEqual({ ...tool("1", "new"), description: "from chen" });
  });
});
