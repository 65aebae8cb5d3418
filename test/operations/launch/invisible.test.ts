import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, test } from "@jest/globals";
import { CountingSandbox } from "../../harness/counting.ts";
import { WIZ } from "../../harness/sandbox.ts";

const AWKWARD = `it's "quoted"\n\\ $(id) \`id\` !! * é 日本\n`;
const ARGS = ["[%s]", "a b", "", "$HOME", "*", "--", "--help", "007", "1e3", "--version", "two\nlines"];

const box = new CountingSandbox(
  {
    identifier: "tool",
    environ: { AWKWARD, GREETING: "hello there", "odd.name": "kept" },
    command: { show: `printf '<%s>' "$GREETING" 'b c'`, printf: "printf", broken: "echo 'open" },
  },
  { identifier: "other", environ: { OTHER: "1" } },
);

describe.each([
  ["a new plan", ["--no-cache", "use", "tool", "--"]],
  ["a kept plan", ["use", "tool", "--"]],
])("from %s", (kind, use) => {
  const ready = async () => kind === "a new plan" || (await box.warm([...use, "true"]));
  const start = (...command: string[]) => spawn(WIZ, [...use, ...command], { cwd: box.cwd, env: box.env });

  test("arguments arrive as they do without wiz", async () => {
    await ready();
    const replayed = kind === "a kept plan";
    expect(box.launch([...use, "printf", ...ARGS])).toEqual({ ...box.run("printf", ARGS), replayed });
  });

  test("bytes that are not UTF-8 arrive unchanged", () => {
    const script = `"$@" printf %s "$(printf '\\377\\376')" | od -An -tx1`;
    expect(box.run("sh", ["-c", script, "sh", WIZ, ...use]).stdout.trim()).toMatch(/^ff +fe$/);
  });

  test("the exit status is the command's", () => {
    expect(box.wiz([...use, "sh", "-c", "exit 42"])).toEqual({ status: 42, stdout: "", stderr: "" });
  });

  test("the command has the launcher's pid, no child, and its SIGTERM", async () => {
    const child = start("sh", "-c", "echo $$; exec sleep 600");
    const [pid] = await once(child.stdout, "data");
    expect(Number(pid)).toBe(child.pid);
    expect(box.run("ps", ["-A", "-o", "ppid="]).stdout.split(/\s+/)).not.toContain(String(child.pid));
    child.kill("SIGTERM");
    expect(await once(child, "exit")).toEqual([null, "SIGTERM"]);
  });

  test("a pipe streams both ways", async () => {
    const child = start("cat");
    for (const line of ["one\n", "two\n"]) {
      child.stdin.write(line);
      expect(String(await once(child.stdout, "data"))).toBe(line);
    }
    child.stdin.end();
    expect(await once(child, "exit")).toEqual([0, null]);
  });

  test("open descriptors stay open, closed ones stay closed, and ignored signals stay ignored", () => {
    const inner = "echo 3 >&3; echo 8 >&8; echo 9 >&9; echo 1 2>&- || echo closed >&3; kill -HUP $$; echo alive >&3";
    const script = `trap '' HUP; "$@" sh -c '${inner}' 3>&1 8>&1 9>&1 >&-`;
    expect(box.run("sh", ["-c", script, "sh", WIZ, ...use]).stdout).toBe("3\n8\n9\nclosed\nalive\n");
  });

  test("values and names arrive unchanged", () => {
    expect(box.environment(use.slice(0, -1))).toMatchObject({ AWKWARD, "odd.name": "kept" });
  });

  test("an alias is split into words, and then its variables are expanded", () => {
    expect(box.wiz([...use, "show", "$GREETING"]).stdout).toBe("<hello there><b c><$GREETING>");
  });

  test("a variable in the command is expanded", () => {
    box.write("home/mine", "#!/bin/sh\necho mine\n");
    expect(box.wiz([...use, "${HOME}/mine"]).stdout).toBe("mine\n");
  });

  test("a program may have = in its name", () => {
    expect(box.wiz([...use, box.write("a=b", '#!/bin/sh\necho "$1"\n'), "c=d"]).stdout).toBe("c=d\n");
  });

  test("a command that cannot run gives a shell's status, and a next step", () => {
    const missing = box.wiz([...use, "absent\x1b[2J"]);
    expect(missing).toMatchObject({ status: 127, stdout: "" });
    expect(missing.stderr).toMatch(/absent\?\[2J: command not found\nThe aliases here are show/);
    const plain = box.wiz([...use, box.write("plain.txt", "text")]);
    expect(plain).toMatchObject({ status: 126, stderr: expect.stringContaining("chmod +x") });
    expect(box.wiz([...use, box.home]).status).toBe(126);
    expect(box.wiz([...use, "./absent"]).status).toBe(127);
  });

  test("an alias with an open quote names its file", () => {
    const { status, stderr } = box.wiz([...use, "broken"]);
    expect(status).toBe(1);
    expect(stderr).toContain(`has a quote that is not closed\nCorrect it in ${box.registry}/001.json`);
  });

  test("an environment inside another inherits none of its packages", () => {
    const inner = box.environment([...use, WIZ, "use", "other"]);
    expect(inner.OTHER).toBe("1");
    expect(inner).not.toHaveProperty("GREETING");
  });
});

test("--expand substitutes variables in the arguments", () => {
  const args = ["$GREETING!", "", "${UNKNOWN}"];
  const expected = "[hello there!][][${UNKNOWN}]";
  expect(box.wiz(["use", "--expand", "tool", "--", "printf", "[%s]", ...args]).stdout).toBe(expected);
  expect(box.wiz(["run", "--expand", "printf", "--", "[%s]", ...args]).stdout).toBe(expected);
});

test("the front works where sh is bash", async () => {
  const args = ["--posix", WIZ, "use", "tool", "--", "/usr/bin/env"];
  await box.warm(args.slice(2));
  const starts = box.read("node.log");
  const lines = (text: string) => text.split("\n").sort();
  expect(lines(box.run("bash", args).stdout)).toEqual(lines(box.wiz(args.slice(2)).stdout));
  expect(box.read("node.log")).toBe(starts);
  expect(box.run("bash", args.toSpliced(2, 0, "--no-cache")).stdout).toContain("GREETING=hello there");
});
