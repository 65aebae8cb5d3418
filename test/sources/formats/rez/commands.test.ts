import fs from "node:fs";
import { expect } from "@jest/globals";
import { ROOT, testWith } from "../../../harness/sandbox.ts";
import { RezSandbox, commands, settle } from "./support.ts";

const test = testWith("python3", "bash");

test("the example runs a tool", () => {
  const box = new RezSandbox();
  const { stdout } = box.wiz(["-r", `rez:${ROOT}/registries/rez`, "use", "maya-2024", "mtoa", "--", "maya"]);
  expect(stdout).toBe(`Maya 2024.2, with modules from: ${ROOT}/registries/rez/mtoa/5.4.0/maya-2024/modules\n`);
  expect(box.wiz(["-r", `rez:${ROOT}/registries/rez`, "run", "maya"]).stdout).toContain("Maya 2025.1");
});

test("a kept plan reads references anew, and gives way when what the commands looked at changes", async () => {
  const box = new RezSandbox({
    "a/1": commands(
      "import os",
      'env.LIVE = "$NOTE/x"',
      'env.SHOW = os.environ.get("SHOW", "none")',
      'env.MODE.setdefault("plain")',
      'env.PLUGINS = ",".join(sorted(os.listdir(root + "/plugins")))',
      'env.EXTRA = os.path.isdir(root + "/extra")',
      'env.TEXT = open(root + "/text").read()',
    ),
  });
  box.write("packages/a/1/plugins/p", "");
  box.write("packages/a/1/text", "one");
  const starts = box.countNode();
  box.env.NOTE = "first";
  await settle();
  expect(box.use("a")).toMatchObject({ LIVE: "first/x", SHOW: "none", MODE: "plain", PLUGINS: "p", EXTRA: "False" });
  expect([box.use("a", { env: { NOTE: "$(second)" } }).LIVE, starts()]).toEqual(["$(second)/x", 1]);
  const changes: [() => unknown, object][] = [
    [() => (box.env.SHOW = "demo"), { SHOW: "demo" }],
    [() => (box.env.MODE = "mine"), { MODE: "mine" }],
    [() => box.write("packages/a/1/plugins/q", ""), { PLUGINS: "p,q" }],
    [() => box.folder("packages/a/1/extra"), { EXTRA: "True" }],
    [() => box.write("packages/a/1/text", "two"), { TEXT: "two" }],
  ];
  for (const [change, expected] of changes) {
    change();
    await settle();
    for (let i = 0; i < 2; i++) expect(box.use("a")).toMatchObject(expected);
    expect(starts()).toBe(1);
  }
});

test.each([
  ["a write", ["with open(root + '/log', 'a') as log: log.write('x')"]],
  ["a program", ["import subprocess", "subprocess.run('printf x >>' + root + '/log', shell=True)"]],
  ["command()", ["command('printf x >>' + root + '/log')"]],
  ["a substitution", ["env.A = '$(printf x >>{root}/log)'"]],
])("%s happens at each launch", async (_, lines) => {
  const box = new RezSandbox({ "a/1": commands(...lines) });
  box.write("packages/a/1/log", "");
  await settle();
  for (let i = 0; i < 2; i++) box.use("a");
  expect(box.read("packages/a/1/log")).toBe("xx");
});

test.each([
  ["Python", "import subprocess; subprocess.Popen(['sh', '-c', WAIT])"],
  ["the shell", `command("sh -c '%s' >/dev/null 2>&1 &" % WAIT)`],
])("a program that %s leaves running does not hold up the launch", (_, line) => {
  // It ends when the command has run.
  const wait = "WAIT = 'while test -e %s/hold; do sleep 0.1; done' % root";
  const box = new RezSandbox({ "a/1": commands(wait, line) });
  const hold = box.write("packages/a/1/hold", "");
  expect(box.wiz(["--rez", "use", "a", "--", "rm", hold])).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(fs.existsSync(hold)).toBe(false);
});

test("no plan is kept of what differs from job to job, nor for another Python", async () => {
  const box = new RezSandbox({ "a/1": commands("import os", "env.A = os.umask(0)"), "b/1": commands("pass") });
  await settle();
  const masked = (mask: string) => box.run("sh", ["-c", `umask ${mask}; wiz --rez use a -- printenv A`]).stdout;
  expect([masked("022"), masked("077")]).toEqual(["18\n", "63\n"]);
  expect(box.attempt("b").status).toBe(0);
  expect(box.attempt("b", { env: { WIZ_PYTHON: "/absent" } }).status).toBe(1);
});

test("the stand-in's compiled code is kept, and made again if it is damaged", () => {
  const box = new RezSandbox({ "a/1": commands("print('ran')") });
  const folder = box.path("cache/wiz/code");
  box.env.XDG_CACHE_HOME = box.folder("cache");
  for (let i = 0; i < 2; i++) box.use("a");
  const kept = `${folder}/${fs.readdirSync(folder).find((name) => name.includes("-rez-"))}`;
  const whole = fs.readFileSync(kept);
  for (const damaged of [whole.subarray(0, 999), "N", ""]) {
    fs.writeFileSync(kept, damaged);
    expect(box.attempt("a")).toEqual({ status: 0, stdout: "a-1\n", stderr: "ran\n" });
    expect(fs.statSync(kept).size).toBeGreaterThan(999);
  }
});

test("what commands print goes to standard error, each time", async () => {
  const box = new RezSandbox({ "a/1": commands('print("one")', 'info("two {version}")') });
  await settle();
  for (let i = 0; i < 2; i++) expect(box.attempt("a")).toEqual({ status: 0, stdout: "a-1\n", stderr: "one\ntwo 1\n" });
});

test("a sourced script sets and unsets, and takes neither the input nor the output of the command", () => {
  const box = new RezSandbox({
    "a/1": commands('env.GONE = "x"', 'source("{root}/setup")', 'env.LIST.append("$FROM")'),
  });
  box.write("packages/a/1/setup", 'export FROM="it\'s $REZ_A_VERSION"; unset GONE; cd /; echo noise; read -r line');
  const { stdout, stderr } = box.wiz(["--rez", "use", "a", "--", "sh", "-c", 'echo "$LIST ${GONE-gone} $PWD"; cat'], {
    input: "in",
  });
  expect([stdout, stderr]).toEqual([`it's 1 gone ${box.cwd}\nin`, "noise\n"]);
  box.write("packages/a/1/setup", "exit 3");
  expect(box.attempt("a").stderr).toContain("the shell code of rez::a==1 ended the shell with status 3");
});

test("an alias gets its arguments as they are, with a shell only where it needs one", () => {
  const box = new RezSandbox({
    "a/1": commands(`alias("plain", "printf '%s,' {version}")`, `alias("two", "cd / && printf '%s,' $PWD")`),
  });
  const run = (name: string) => box.wiz(["--rez", "use", "a", "--", name, "a b", "$X"]).stdout;
  expect([run("plain"), run("two")]).toEqual(["1,a b,$X,", "/,a b,$X,"]);
});

test("a running shell keeps its entries behind the packages', and gets all back", () => {
  const box = new RezSandbox({
    "a/1": commands('env.PATH.append("/a/bin")', 'env.LIST.append("/a")', "env.OLD.unset()"),
  });
  const script = `eval "$(wiz init bash)"; before=$(env | sort); wiz --rez activate a
    echo "$LIST \${OLD-gone} \${PATH%%:*}"; [ "\${PATH#*:}" = "$1" ] && echo behind
    wiz deactivate; diff <(echo "$before" | grep -v ^_=) <(env | sort | grep -v ^_=)`;
  const { status, stdout } = box.run("bash", ["-c", script, "bash", box.env.PATH!], {
    env: { LIST: "/mine", OLD: "x" },
  });
  expect([status, stdout]).toEqual([0, "/a:/mine gone /a/bin\nbehind\n"]);
});

test.each([
  ["env.A = nothing", `:3: the commands of rez::a==1 failed: NameError: name 'nothing' is not defined`],
  ['stop("no %s", "licence")', ":3: the commands of rez::a==1 failed: it stops the launch: no licence"],
  ["import studio_tools", ':3: the commands of rez::a==1 failed: it imports "studio_tools"'],
  ['print "old"', ":3: the commands of rez::a==1 failed: it is not valid Python 3"],
  ["import os; os._exit(0)", ": the commands of rez::a==1 failed: it ends Python"],
])("a failure in chosen commands stops the launch: %s", (line, message) => {
  const box = new RezSandbox({ "a/1": commands("pass", line) });
  const { status, stdout, stderr } = box.attempt("a");
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toContain(`${box.repository}/a/1/package.py${message}`);
  expect(stderr).not.toContain("Traceback");
});

test("a file that is broken loses its own version, with file, line and cause", () => {
  const box = new RezSandbox({
    "a/1": "requires = [] + []",
    "a/2": "\nrequires = [",
    "a/3": "import rez.package_py_utils",
    "a/4": "import time\ntime.sleep(600)",
    "a/5": "import os\nos.kill(os.getpid(), 9)",
    "a/6": "\nrequires = [\n  'b-*']",
    "a/7": "commands = ['export A=1']",
    "a/9": "import time\nwhile True:\n  try: time.sleep(600)\n  except: pass",
  });
  box.write("packages/a/8/package.yaml", "requires: [a\n");
  const { stdout, stderr } = box.attempt("a", { env: { WIZ_REZ_TIMEOUT: "3" } });
  expect(stdout).toBe("a-1\n");
  expect(stderr.trim().split("\n")).toEqual(
    [
      "2/package.py:2: it is not valid Python 3",
      '3/package.py:1: it imports "rez.package_py_utils"',
      "4/package.py:2: it hangs",
      "5/package.py: it ends Python with SIGKILL",
      '6/package.py:3: "b-*" in "requires" has a wildcard',
      '7/package.py:1: "commands" must be a function',
      "8/package.yaml:2: it is not valid YAML",
      "9/package.py:3: it hangs",
    ].map((text) => expect.stringContaining(`skipped ${box.repository}/a/${text}`)),
  );
});

test("a file reads the same however it was saved", () => {
  const text = `description = "caf\u00e9"\r\n${commands('env.A = "{this.description}"').replaceAll("\n", "\r\n")}`;
  const box = new RezSandbox({ "mark/1": `\ufeff${text}` });
  box.write("packages/wide/1/package.py", Buffer.from(`\ufeff${text}`, "utf16le"));
  box.write("packages/latin/1/package.py", Buffer.from(`# coding: latin-1\n${text}`, "latin1"));
  for (const name of ["mark", "wide", "latin"]) expect(box.use(name).A).toBe("caf\u00e9");
});

test("Python is needed only for code, and the message names that code", () => {
  const box = new RezSandbox({ "data/1": "tools = ['x']", "code/1": commands("pass") });
  box.env.WIZ_PYTHON = box.path("absent");
  expect(box.resolve("data")).toBe("data-1");
  expect(box.attempt("code").stderr).toContain(`${box.repository}/code/1/package.py has code that needs Python 3`);
});

test("the code of a repository that a project names runs only while the project is allowed", async () => {
  const box = new RezSandbox();
  const marking = (name: string) => `open(${JSON.stringify(box.path(name))}, "w").close()`;
  box.write("work/wiz.toml", 'use = ["a"]\nregistry.paths = ["rez:packages"]');
  box.release(
    { "a/1": commands('env.A = "1"'), "b/1": marking("loaded"), "c/1": commands(marking("ran")) },
    "work/packages",
  );
  const launch = (...words: string[]) => box.wiz(["use", ...words, "--", "printenv", "A"]);
  for (const words of [["list", "package"], ["analyze"], ["diff", "a", "c"], ["allow", "--dry-run"], ["lock"]])
    box.wiz(words);
  for (const words of [[], ["b"], ["c"]])
    expect(launch(...words)).toMatchObject({ status: 1, stderr: expect.stringContaining("wiz allow") });
  expect(["loaded", "ran"].filter((name) => fs.existsSync(box.path(name)))).toEqual([]);

  expect(box.wiz(["allow"]).status).toBe(0);
  await settle();
  expect(launch().stdout).toBe("1\n");
  box.wiz(["deny"]);
  expect(launch().status).toBe(1);
  box.wiz(["allow"]);
  box.release({ "a/1": commands('env.A = "2"') }, "work/packages");
  expect(launch()).toMatchObject({ status: 1, stdout: "" });
});

test("a lock of version 2 with rez's packages opens", () => {
  const box = new RezSandbox();
  box.release({ "base/1.0": "\n", "tool/2": `variants = [['base-1']]\n${commands("env.AT = root")}` }, "work/packages");
  fs.copyFileSync(`${ROOT}/test/fixtures/rez-lock-2`, box.path("work/x.lock"));
  const system = ["--platform", "linux", "--architecture", "x86_64"];
  expect(box.wiz([...system, "use", "--lock", "x.lock", "--", "printenv", "AT", "REZ_USED_REQUEST"])).toEqual({
    status: 0,
    stdout: `${box.cwd}/packages/tool/2/base-1\ntool-2 !gone\n`,
    stderr: "",
  });
});

test("a lock keeps the versions, runs their commands, and tells of a changed file", () => {
  const box = new RezSandbox({ "a/1": `variants = [['b']]\n${commands("env.A = request.a + root")}`, "b/1": "" });
  expect(box.wiz(["--rez", "lock", "a-1+", "-o", "a.lock"]).status).toBe(0);
  box.release({ "a/2": "", "b/2": "" });
  expect(box.environment(["use", "--lock", "a.lock"])).toMatchObject({
    REZ_USED_RESOLVE: "b-1 a-1",
    A: `a-1+${box.repository}/a/1/b`,
  });
  box.release({ "b/1": "# edited" });
  expect(box.wiz(["use", "--lock", "a.lock", "--", "true"]).stderr).toContain("has changed since rez::b==1 was locked");
  fs.rmSync(box.path("packages/b/1"), { recursive: true });
  expect(box.wiz(["use", "--lock", "a.lock", "--", "true"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("is missing"),
  });
});
