import fs from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { SYSTEM_PATH } from "../../../../src/core/environ/start.ts";
import { Sandbox, testWith } from "../../../harness/sandbox.ts";

const LMOD = "/usr/share/lmod/lmod/libexec/lmod";
const SHELLS = ["bash", "zsh", "tcsh"] as const;
type Shell = (typeof SHELLS)[number];

const NOT_COMPARED =
  /^(_.*|PWD|OLDPWD|SHLVL|PS1|WIZ_.*|HOST.*|(OS|MACH)TYPE|VENDOR|GROUP|REMOTEHOST|LOGNAME|LMOD_.*|MODULE.*|LOADEDMODULES|BASH_(ENV|FUNC_.*)|FPATH|NLSPATH|TARG_.*)$/;

/** An empty entry, which means the working folder, is what a script leaves by accident. */
function comparable(variables: Record<string, string>) {
  const kept = Object.entries(variables).filter(([name]) => !NOT_COMPARED.test(name));
  return Object.fromEntries(kept.map(([name, text]) => [name, /PATH$/.test(name) ? text.replace(/^:|:$/, "") : text]));
}

/** Captures as one user, and compares the package with the code for that user and for another, whose lists are set. */
function expectSameAsRunning(box: Sandbox, shell: Shell, code: string, lists: string[], before = "", profile = "") {
  const options = ["--capture-shell", shell, "--before", before, "--capture", code];
  const result = box.wiz(["new", "tool", "-o", box.registry, ...options]);
  expect(result).toMatchObject({ status: 0, stdout: "" });
  const other = {
    HOME: box.folder("other"),
    USER: "other",
    ...Object.fromEntries(lists.map((name) => [name, "/old"])),
  };
  for (const [env, mode] of [
    [{}, []],
    [other, ["--inherit"]],
  ] as const) {
    const script = box.write("direct", [profile, before, code, "/usr/bin/env -0 > ../direct.env", ""].join("\n"));
    const start = { ...box.env, ...env, PATH: SYSTEM_PATH, _WIZ_NODE: process.execPath };
    expect(box.run(shell, ["-f", script].slice(shell === "bash" ? 1 : 0), { env: start }).status).toBe(0);
    const entries = box.read("direct.env").split("\0").slice(0, -1);
    const direct = Object.fromEntries(entries.map((entry) => entry.split(/=([^]*)/).slice(0, 2)));
    const launched = box.environment(["-r", box.registry, "use", ...mode, "tool"], { env: start });
    expect(comparable(launched)).toEqual(comparable(direct));
  }
  return { definition: JSON.parse(box.read("registry/tool.json")), stderr: result.stderr };
}

function written(box: Sandbox) {
  return fs.readdirSync(box.home).filter((name) => name !== ".cache");
}

const VENDOR_SH = `
if [ ! -f tool_setup ]; then echo "cd to the tool's folder first"; return 1; fi
export TOOL="$PWD"
export PATH="$TOOL/bin:$PATH"
export LD_LIBRARY_PATH="$TOOL/lib\${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
export PYTHONPATH="$PYTHONPATH:$TOOL/python"
. "$TOOL/more"
export TOOL_PREFS="$HOME/.tool" TOOL_CACHE="/scratch/$USER" TOOL_RPATH='$ORIGIN/../lib:$HOME' CUDA_PATH=/opt/cuda
unset TOOL_OLD
export PS1="(tool) "
alias tool='$TOOL/bin/tool --fast' toolhome='cd $TOOL'
echo "Tool 2.0 is set up."
`;
const MORE_SH = `
if [ -z "$TOOL_PLUGINS" ]; then TOOL_PLUGINS="$TOOL/plugins"; else TOOL_PLUGINS="$TOOL_PLUGINS:$TOOL/plugins"; fi
export TOOL_PLUGINS
tool_reset() { unset TOOL; }
`;
const VENDOR_CSH = `
if (! -f tool_setup) exit 1
setenv TOOL "$cwd"
set path = ("$TOOL/bin" $path)
if ($?LD_LIBRARY_PATH) then
  setenv LD_LIBRARY_PATH "$TOOL/lib:\${LD_LIBRARY_PATH}"
else
  setenv LD_LIBRARY_PATH "$TOOL/lib"
endif
if (! $?PYTHONPATH) setenv PYTHONPATH ""
setenv PYTHONPATH "\${PYTHONPATH}:$TOOL/python"
source "$TOOL/more"
setenv TOOL_PREFS ~/.tool
setenv TOOL_CACHE /scratch/$USER
setenv TOOL_RPATH '$ORIGIN/../lib:$HOME'
setenv CUDA_PATH /opt/cuda
unsetenv TOOL_OLD
set prompt = "(tool) "
alias tool '$TOOL/bin/tool --fast \\!*'
alias toolhome 'cd $TOOL'
echo "Tool 2.0 is set up."
`;
const MORE_CSH = `
if ($?TOOL_PLUGINS) then
  setenv TOOL_PLUGINS \${TOOL_PLUGINS}:$TOOL/plugins
else
  setenv TOOL_PLUGINS $TOOL/plugins
endif
`;

describe.each(SHELLS)("in %s, the package gives what running the code gives", (shell) => {
  testWith(shell)("for a vendor's script", () => {
    const box = new Sandbox();
    box.write("opt/tool/tool_setup", shell === "tcsh" ? VENDOR_CSH : VENDOR_SH);
    box.write("opt/tool/more", shell === "tcsh" ? MORE_CSH : MORE_SH);
    box.write("opt/tool/bin/tool", '#!/bin/sh\necho "$@"\n');
    const code = `cd ${box.path("opt/tool")}\nsource ./tool_setup\ncd ${box.cwd}`;
    const lists = ["LD_LIBRARY_PATH", "PYTHONPATH", "TOOL_PLUGINS", "CUDA_PATH", "TOOL_OLD"];
    const { definition, stderr } = expectSameAsRunning(box, shell, code, lists);
    expect(definition.environ).not.toHaveProperty("PS1");
    expect(stderr).toContain("Tool 2.0 is set up.\n");
    expect(stderr).toContain("the alias toolhome needs a shell");
    if (shell !== "tcsh") expect(stderr).toContain("the shell function tool_reset needs a shell");
    fs.rmSync(box.path("opt/tool/tool_setup"));
    expect(box.wiz(["-r", box.registry, "run", "tool", "--", "a b"])).toEqual({
      status: 0,
      stdout: "--fast a b\n",
      stderr: "",
    });
  });

  testWith(shell, "/usr/bin/python3")("for a venv", () => {
    const box = new Sandbox();
    expect(box.run("/usr/bin/python3", ["-m", "venv", "--without-pip", box.path("venv")]).status).toBe(0);
    const code = `source ${box.path("venv/bin/activate")}${shell === "tcsh" ? ".csh" : ""}`;
    const lists = shell === "tcsh" ? [] : ["PYTHONHOME"];
    const { stderr } = expectSameAsRunning(box, shell, code, lists, "", shell === "tcsh" ? "set prompt = '>'" : "");
    expect(stderr).toContain("deactivate needs a shell");
    const prefix = box.wiz(["-r", box.registry, "use", "tool", "--", "python", "-c", "import sys; print(sys.prefix)"]);
    expect(prefix.stdout).toBe(`${box.path("venv")}\n`);
  });

  testWith(shell, LMOD)("for a stack under Lmod", () => {
    const box = new Sandbox();
    const gcc = [
      ...['prepend_path("PATH", "/opt/gcc/bin")', 'prepend_path("LD_LIBRARY_PATH", "/opt/gcc/lib")'],
      ...['append_path("PYTHONPATH", "/opt/gcc/python")', 'setenv("CC", "gcc")', 'unsetenv("CXX")'],
      ...['setenv("CCACHE_DIR", pathJoin(os.getenv("HOME"), ".ccache"))', 'set_alias("cc2", "gcc -O2")'],
      `prepend_path("MODULEPATH", "${box.path("modules/gcc")}")`,
    ];
    box.write("modules/core/gcc/13.2.lua", gcc.join("\n"));
    const mpi = ["#%Module", "append-path LD_LIBRARY_PATH /opt/mpi/lib", "prepend-path MPI_PLUGINS /opt/mpi/plugins"];
    box.write("modules/gcc/mpi/4.1", [...mpi, "append-path PATH /opt/mpi/bin", ""].join("\n"));
    const [before, lists] = [
      `module use ${box.path("modules/core")}`,
      ["LD_LIBRARY_PATH", "PYTHONPATH", "MPI_PLUGINS", "CXX"],
    ];
    const init = `source /usr/share/lmod/lmod/init/${shell}`;
    const { definition } = expectSameAsRunning(box, shell, "module load gcc mpi", lists, before, init);
    expect(Object.keys(definition.environ)).toEqual([
      "CC",
      "CCACHE_DIR",
      "LD_LIBRARY_PATH",
      "MPI_PLUGINS",
      "PATH",
      "PYTHONPATH",
    ]);
    expect(definition.command).toEqual({ cc2: "gcc -O2" });
  });
});

describe.each(SHELLS)("%s", (shell) => {
  const set = (name: string, text: string) =>
    shell === "tcsh" ? `setenv ${name} "${text}"` : `export ${name}="${text}"`;

  testWith(shell)("loads the requirements and runs --before first, and keeps neither", () => {
    const box = new Sandbox({
      identifier: "base",
      environ: { BASE: "it's\n$5!", PATH: "/base/bin:${PATH}", GONE: "1" },
    });
    const code = [
      set("SEEN", "`printenv PATH | cut -d: -f1` $EARLY"),
      set("PATH", "/own:$PATH"),
      `unset${shell === "tcsh" ? "env" : ""} GONE`,
    ];
    const options = ["--requires", "base", "--before", set("EARLY", "early"), "--capture", code.join("; ")];
    const { stdout, stderr } = box.wiz(["new", "tool", "--dry-run", "--capture-shell", shell, ...options], {
      env: { LEAK: "1" },
    });
    expect(stderr).toBe("");
    expect(JSON.parse(stdout)).toEqual({
      identifier: "tool",
      environ: { PATH: "/own:${PATH}", SEEN: "/base/bin early" },
      unset: ["GONE"],
      requirements: ["base"],
    });
  });

  testWith(shell)("writes nothing if the code fails", () => {
    const box = new Sandbox();
    const result = box.wiz([
      "new",
      "tool",
      "--capture-shell",
      shell,
      "--capture",
      `${set("A", "1")}; source ./missing`,
    ]);
    expect(result).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/missing[^]*the code failed in .*, so nothing was written/),
    });
    expect(written(box)).toEqual([]);
  });
});

test.each([
  [["--capture", "A=1; cd /; echo hello"], 1, "the code changed nothing"],
  [["--capture", "export A=1; exit"], 1, "the code ended the shell"],
  [["--capture", "export A=1; read answer"], 1, "the code failed in bash with status 1"],
  [["--capture", "export A=$'\\xff'"], 1, "the value of A is not UTF-8"],
  [["--capture", "setenv A 1"], 1, "add --capture-shell tcsh"],
  [["--capture", "export A=1", "--before", "false"], 1, "the --before code failed"],
  [["--capture", "touch ~/ran", "--requires", "no-such-package"], 1, "no-such-package"],
  [["--capture", "touch ~/ran", "--version", "newest"], 2, "not a PEP 440 version"],
  [["--before", "export A=1"], 2, "--before needs --capture"],
])("%j writes nothing", (options, status, message) => {
  const box = new Sandbox();
  expect(box.wiz(["new", "tool", ...options])).toEqual({
    status,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
  expect(written(box)).toEqual([]);
});

test("code that hangs is ended with what it started", () => {
  const box = new Sandbox();
  // Its output stays open while any of them lives.
  const result = box.wiz(
    ["new", "tool", "--capture-timeout", "2", "--capture", "trap '' TERM; sleep 600 & sleep 600"],
    { env: { TMPDIR: box.folder("tmp") } },
  );
  expect(result).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("did not finish in 2 s, so nothing was written"),
  });
  expect([...written(box), ...fs.readdirSync(box.path("tmp"))]).toEqual([]);
});

test("the code runs once, whatever options it leaves on, and what cannot be kept safely is named", () => {
  const box = new Sandbox();
  const code = "echo >> ~/runs; export API_TOKEN=hunter22 LANG=C.UTF-8; umask 077; set -euC; PATH=/only; IFS=x";
  const { status, stderr } = box.wiz(["new", "tool", "--env", "PATH=/mine", "--capture", code]);
  expect(status).toBe(0);
  expect(stderr).toMatch(/API_TOKEN looks like a credential[^]*changes the umask/);
  expect(stderr).not.toContain("hunter22");
  expect(box.environment(["use", "tool"], { env: { LANG: "C" } })).toMatchObject({ LANG: "C.UTF-8", PATH: "/mine" });
  expect(box.read("home/runs")).toBe("\n");
});

test("conda's hooks are read for their lists, and their backups are left out", () => {
  const box = new Sandbox();
  box.write(
    "env/etc/conda/activate.d/cc.sh",
    [
      '_tc_activation() { for pair; do export "${pair%%,*}=${pair#*,}"; done; }',
      'export CC_CONDA_BACKUP="${CC:-}"',
      "_tc_activation \\",
      '  "CC,gcc" "CFLAGS,-O2${CFLAGS:+ }${CFLAGS:-}" \\',
      '  "CMAKE_PREFIX_PATH,${CMAKE_PREFIX_PATH:-}${CMAKE_PREFIX_PATH:+:}/sysroot"',
    ].join("\n"),
  );
  const code = `export CONDA_PREFIX=${box.path("env")}; eval "$(cat $CONDA_PREFIX/etc/conda/activate.d/*)"`;
  const { stdout, stderr } = box.wiz(["new", "cc", "--dry-run", "--capture", code]);
  expect(JSON.parse(stdout).environ).toEqual({
    CC: "gcc",
    CFLAGS: "-O2",
    CMAKE_PREFIX_PATH: "${CMAKE_PREFIX_PATH}:/sysroot",
    CONDA_PREFIX: box.path("env"),
  });
  expect(stderr).toContain("nothing shows how the code would extend CFLAGS, so the package replaces");
});

test("settings cannot supply the code", () => {
  const box = new Sandbox();
  box.write("home/.wiz/config.toml", '[command.new]\ncapture = "touch ~/ran"\nbefore = "touch ~/ran"\n');
  expect(box.wiz(["new", "a"]).status).toBe(0);
  expect(box.wiz(["new", "b", "--capture", "export A=1"]).status).toBe(0);
  expect(fs.existsSync(box.path("home/ran"))).toBe(false);
});
