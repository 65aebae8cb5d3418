import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { CountingSandbox } from "../../harness/counting.ts";
import { WIZ, testWith, type RunOptions } from "../../harness/sandbox.ts";

const SECRET = `s3cret 'it' "is" \\ $HOME\nexport FAKE=1\n`;
const FUNCTION = { "BASH_FUNC_module%%": "() {  echo 'it is s3cret'\n}" };

const box = new CountingSandbox({
  identifier: "tool",
  environ: {
    AUTH: "Bearer ${TOKEN}",
    "odd.name": "<${TOKEN}>",
    LIST: "/a:${LIST}",
    XDG_CONFIG_DIRS: "/a:${XDG_CONFIG_DIRS}",
    MANPATH: "/a:${MANPATH}",
  },
});
box.write(
  "home/.wiz/config.toml",
  `environ.passthrough = ["TOKEN", "LIST", "MANPATH", "FARM_JOB*", "JOB"]
environ.initial = { JOB = "none", FARM_JOB_ID = "0" }`,
);

/** The variables that a command gets, through a new plan and a kept one, which must agree. */
async function variables(sh: string[], flags: string[], env: RunOptions["env"]) {
  const args = ["use", ...flags, "tool", "--", "/usr/bin/env", "-0"];
  const read = (...more: string[]) => {
    const { status, stdout, stderr } = box.run(sh[0], [...sh.slice(1), WIZ, ...more, ...args], { env });
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    const entries = stdout.split("\0").slice(0, -1);
    return Object.fromEntries(entries.map((entry) => entry.split(/=([^]*)/).slice(0, 2)));
  };
  await box.warm(args, { env });
  const starts = box.read("node.log");
  const kept = read();
  expect(box.read("node.log")).toBe(starts);
  expect(read("--no-cache")).toEqual(kept);
  return kept;
}

describe.each([[["sh"]], [["bash", "--posix"]]])("where sh is %s", (sh) => {
  test("a task keeps its place, and nothing else comes with it", async () => {
    const names = `SLURM_PROCID SLURMD_NODENAME PBS_NODEFILE NCPUS LSB_JOBINDEX SGE_TASK_ID NSLOTS PMI_FD PMIX_RANK
      OMPI_COMM_WORLD_RANK MPI_LOCALRANKID ROCR_VISIBLE_DEVICES KRB5CCNAME TERMINFO XDG_STATE_HOME`.split(/\s+/);
    const task = { ...Object.fromEntries(names.map((name) => [name, SECRET])), CUDA_VISIBLE_DEVICES: "" };
    const others = { SLURMISH: "1", LS_COLORS: "1", "a.b": "1", FARM_OTHER: "1", ...FUNCTION };
    const asked = { FARM_JOB_ID: "7", FARM_JOBS: SECRET };
    const pure = await variables(sh, ["--pure"], { ...task, ...others, ...asked });
    expect(pure).toMatchObject(asked);
    expect(Object.keys(pure).filter((name) => name in { ...task, ...others, FAKE: 1, PWD: 1, SHLVL: 1 })).toEqual([]);
    expect(await variables(sh, [], { ...task, ...others, ...asked })).toEqual({ ...pure, ...task, LANG: box.env.LANG });
  });

  (process.platform === "linux" ? test : test.skip)("--inherit passes what sh drops or resets", async () => {
    const env = { ...FUNCTION, "a.b": SECRET, "it's": "", IFS: "x", PS1: "$ ", OPTIND: "5", TOKEN: SECRET };
    const got = await variables(sh, ["--inherit"], { ...env, "odd.name": "old" });
    expect(got).toMatchObject({ ...env, AUTH: `Bearer ${SECRET}`, "odd.name": `<${SECRET}>` });
    expect(Object.keys(got).filter((name) => name.startsWith("_wiz"))).toEqual([]);
  });

  test("what is too large only with its arguments gets a clear error", () => {
    const large = new CountingSandbox({ identifier: "big", environ: { BIG: "x".repeat(100_000) } });
    const script = `ulimit -s 1024; exec "$@" ${"$W ".repeat(20)}`;
    const args = ["-c", script, "sh", ...sh, WIZ, "use", "big", "--", "true"];
    const { status, stderr } = large.run("sh", args, { env: { W: "y".repeat(10_000) } });
    expect(status).toBe(1);
    expect(stderr).toMatch(/too large for the kernel\n.*BIG, from big\.\n$/);
  });

  test("any words reach Node whole, however many and long", () => {
    const odd = ["", " ", ",", "a b,c", "\n", "$X `id` \\", "\x01\x7f", "ā\u0081Ă日本😀", "--env-file=none"];
    for (const words of [odd, [...odd, ...Array.from({ length: 3000 }, (_, n) => `${n} ${"z".repeat(50)}`), ""]]) {
      const marked = words.map((word) => `${word}$JOB`);
      const args = [...sh.slice(1), WIZ, "use", "--expand", "tool", "--", "printf", "[%s]", ...marked];
      expect(box.run(sh[0], args).stdout).toBe(words.map((word) => `[${word}none]`).join(""));
    }
  });
});

test("an empty variable adds no empty entry, hides no default, and leaves an initial value", async () => {
  const lists = (text: string | undefined) => ({ LIST: text, XDG_CONFIG_DIRS: text, MANPATH: text, JOB: text });
  const unset = { LIST: "/a", XDG_CONFIG_DIRS: "/a:/etc/xdg", MANPATH: "/a:", JOB: "none" };
  expect(await variables(["sh"], [], lists("/b"))).toMatchObject({ ...lists("/a:/b"), JOB: "/b" });
  for (const text of ["", undefined]) {
    expect(box.environment(["use", "tool"], { env: lists(text) })).toMatchObject(unset);
    expect(await variables(["sh"], [], lists(text))).toMatchObject(unset);
  }
});

testWith("strace")("no value of the caller's is in the cache, or in any program's arguments", async () => {
  const env = { TOKEN: "s3cret", LIST: "s3cret", SLURM_JWT: "s3cret", LD_LIBRARY_PATH: "/s3cret", ...FUNCTION };
  const log = box.path("calls");
  for (const flags of [[], ["--inherit"]]) {
    const args = ["use", ...flags, "tool", "--", "printenv", "AUTH", "_WIZ_NODE_LIBRARIES"];
    await box.warm(args, { env });
    for (const more of [[], ["--no-cache"]]) {
      const traced = ["-f", "-s", "99999", "-e", "trace=execve", "-o", log, WIZ, ...more, ...args];
      expect(box.run("strace", traced, { env }).stdout).toBe("Bearer s3cret\n/s3cret\n");
      expect(box.read(log)).toContain('execve("/usr/bin/env"');
      expect(box.read(log)).not.toContain("s3cret");
    }
  }
  expect(box.run("grep", ["-rl", "s3cret", box.cache]).stdout).toBe("");
});

const canMount = spawnSync("unshare", ["-rm", "true"]).status === 0;

(canMount ? testWith("busybox") : test.skip)("an env that has no -S gives the same variables", () => {
  const plain = new CountingSandbox({
    identifier: "tool",
    environ: { AUTH: "<${TZ}>", TZ: "${TZ}!", "odd.name": "1" },
  });
  const env = { TZ: SECRET, SLURM_PROCID: "3", OTHER: "1" };
  const lines = (...start: string[]) => {
    const script = '"$@" && for mode in --pure --inherit ""; do wiz use $mode tool -- printenv; done';
    return plain
      .run("unshare", ["-rm", "sh", "-c", script, "sh", ...start], { env })
      .stdout.split("\n")
      .sort();
  };
  const usual = lines("true");
  expect(usual).toContain("SLURM_PROCID=3");
  expect(lines("sh", "-c", 'mount --bind "$(command -v busybox)" /usr/bin/env')).toEqual(usual);
});

test("an environment that nearly fills the kernel's limit launches from inside itself", () => {
  const environ = Object.fromEntries(Array.from({ length: 7 }, (_, n) => [`V${n}`, "y".repeat(100_000)]));
  const large = new CountingSandbox({ identifier: "big", environ });
  const use = [WIZ, "use", "big", "--"];
  const nested = [...use, ...use, ...use.toSpliced(2, 0, "--inherit"), "printenv", "V6"];
  const { stdout } = large.run("sh", ["-c", 'ulimit -s 4096; exec "$@"', "sh", ...nested]);
  expect(stdout).toHaveLength(100_001);
});

(process.platform === "linux" ? test : test.skip)(
  "a kept plan names a value that the caller made too large",
  async () => {
    const args = ["use", "tool", "--", "true"];
    await box.warm(args, { env: { TOKEN: "short" } });
    const { status, stderr } = box.wiz(args, { env: { TOKEN: "x".repeat(131_064) } });
    expect(status).toBe(1);
    expect(stderr).toMatch(/AUTH is too large: .* It comes from the caller, tool\n/);
  },
);

test("a script whose first line ends in CRLF is told so, unless its interpreter takes that", () => {
  const run = (line: string) => box.wiz(["use", "tool", "--", box.write("script", `${line}\r\nexit 0\n`)]);
  for (const line of ["#!/bin/sh", "#!/usr/bin/env sh", "#! /bin/sh -e"]) {
    expect(run(line)).toMatchObject({
      status: 126,
      stderr: expect.stringContaining("script: its first line ends in CRLF"),
    });
  }
  fs.rmSync(box.path("script"));
  expect(run("#!/bin/echo -n").status).toBe(0);
});
