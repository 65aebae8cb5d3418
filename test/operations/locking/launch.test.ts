import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { CountingSandbox } from "../../harness/counting.ts";
import { Sandbox } from "../../harness/sandbox.ts";

const DEFINITIONS = [
  { identifier: "site", "auto-use": true, environ: { SITE_HOME: "${HOME}/site" } },
  { identifier: "lib", version: "1.0", environ: { LIB_PATH: "/lib1:${LIB_PATH}" } },
  { identifier: "lib", version: "2.0", environ: { LIB_PATH: "/lib2:${LIB_PATH}" } },
  {
    identifier: "app",
    namespace: "tools",
    version: "3.1",
    "install-location": "../soft",
    environ: { LIB_PATH: "${INSTALL_LOCATION}/lib:${LIB_PATH}" },
    command: { show: "printf [%s] 'two words' ${INSTALL_LOCATION}" },
    variants: [{ identifier: "old", requirements: ["lib <2"], environ: { LIB_PATH: "/old:${LIB_PATH}" } }],
  },
];

function locked<Box extends Sandbox>(box: Box, ...options: string[]) {
  box.folder("soft");
  const lock = box.path("job.lock");
  expect(box.wiz(["lock", "app", "-o", lock, ...options])).toMatchObject({ status: 0, stdout: "" });
  return { box, lock };
}

test("a lock gives the same environment with no registry, from another folder, with another HOME", () => {
  const { box, lock } = locked(new Sandbox(...DEFINITIONS));
  const elsewhere = { cwd: box.folder("elsewhere"), env: { HOME: box.folder("other-home") } };
  const solved = box.environment(["use", "app"], elsewhere);
  fs.rmSync(box.registry, { recursive: true });
  fs.renameSync(lock, box.path("elsewhere/moved.lock"));

  expect(box.environment(["use", "--lock", "moved.lock"], elsewhere)).toEqual(solved);
  expect(solved).toMatchObject({
    LIB_PATH: `/old:${box.root}/soft/lib:/lib1`,
    SITE_HOME: `${box.root}/other-home/site`,
  });
  expect(box.wiz(["use", "--lock", "moved.lock", "--", "true"], elsewhere).stderr).toBe("");
});

test("locking again gives the same bytes, whoever the caller is", () => {
  const { box, lock } = locked(new Sandbox(...DEFINITIONS));
  const env = { HOME: box.folder("other-home"), USER: "other", LIB_PATH: "/mine", TZ: "Asia/Tokyo" };
  expect(box.wiz(["lock", "app", "-o", "-"], { cwd: box.folder("elsewhere"), env }).stdout).toBe(box.read(lock));
  expect(box.wiz(["lock", "app", "-o", lock]).stderr).toBe(`${lock} is unchanged.\n`);
});

test("the settings' start and --init travel with a lock, and passed-through values do not", () => {
  const box = new Sandbox(...DEFINITIONS);
  box.write("home/.wiz/config.toml", '[environ]\npassthrough = ["TOKEN"]\ninitial = { ROOT = "/studio" }\n');
  box.env.TOKEN = "secret-at-submission";
  const { lock } = locked(box, "--init", "SHOT=${ROOT}/010", "--init", "TAKE=1");
  expect(box.read(lock)).not.toContain("secret-at-submission");

  const env = { HOME: box.folder("node"), TOKEN: "on-the-node" };
  expect(box.environment(["use", "--lock", lock, "--init", "TAKE=2"], { env })).toMatchObject({
    ROOT: "/studio",
    SHOT: "/studio/010",
    TAKE: "2",
    TOKEN: "on-the-node",
  });
});

test("a $ in a folder's name stays data", () => {
  const box = new Sandbox();
  box.write("$HOME/a.json", { identifier: "a", "install-location": ".", environ: { A: "${INSTALL_LOCATION}" } });
  box.wiz(["-r", box.path("$HOME"), "lock", "a"]);
  expect(box.environment(["use", "--lock", "wiz.lock"]).A).toBe(box.path("$HOME"));
});

test("run takes an alias from the lock, and checks what is asked of it", () => {
  const { box, lock } = locked(new Sandbox(...DEFINITIONS));
  fs.rmSync(box.registry, { recursive: true });
  const run = (alias: string) => box.wiz(["run", "--lock", lock, alias, "--", "", "$X"]);
  expect(run("tools::show[old] >=3")).toEqual({ status: 0, stdout: `[two words][${box.root}/soft][][$X]`, stderr: "" });
  for (const alias of ["show<3", "show[new]", "other::show"]) {
    expect(run(alias)).toMatchObject({ status: 1, stderr: expect.stringContaining("alias of tools::app[old]==3.1") });
  }
  expect(run("shwo")).toMatchObject({ status: 1, stderr: expect.stringContaining('Did you mean "show"?') });
});

test("env prints shell code for a lock", () => {
  const { box, lock } = locked(new Sandbox(...DEFINITIONS));
  fs.rmSync(box.registry, { recursive: true });
  const code = 'eval "$(wiz env --lock "$1")" && printenv LIB_PATH';
  expect(box.run("sh", ["-c", code, "sh", lock], { env: { SHELL: "/bin/sh" } })).toEqual({
    status: 0,
    stdout: `/old:${box.root}/soft/lib:/lib1\n`,
    stderr: "",
  });
});

test("a lock for another platform or architecture is refused by name", () => {
  const { box, lock } = locked(new Sandbox(...DEFINITIONS), "--platform", "windows", "--architecture", "sparc");
  const { status, stdout, stderr } = box.wiz(["use", "--lock", lock, "--", "echo", "ran"]);
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toContain(`${lock} is for windows sparc, and this system is `);
});

test("the operating system counts only where a package names one", () => {
  const box = new Sandbox({ identifier: "app", system: { os: "el >=9, <10" } }, { identifier: "plain" });
  const on = (name: string, version: string) => ["--os-name", name, "--os-version", version];
  const { lock } = locked(box, ...on("rocky", "9.3"));
  expect(box.wiz([...on("almalinux", "9.4"), "use", "--lock", lock, "--", "true"]).status).toBe(0);
  expect(box.wiz([...on("rocky", "8.9"), "use", "--lock", lock, "--", "true"])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/holds app, which is for el >=9, <10, and this system is .* rocky 8.9/),
  });
});

test("a launch is replayed without Node until the lock or an install location changes", async () => {
  const { box, lock } = locked(new CountingSandbox(...DEFINITIONS));
  const args = ["use", "--lock", lock, "--", "printenv", "LIB_PATH"];
  await box.warm(args);
  box.define({ identifier: "lib", version: "1.5" });
  expect(box.launch(args)).toMatchObject({ replayed: true, stderr: "" });

  fs.rmdirSync(box.path("soft"));
  const warning = `wiz: warning: the install location of tools::app[old]==3.1 is missing: ${box.root}/soft\n`;
  expect(box.launch(args)).toMatchObject({ status: 0, stderr: warning });
  expect((await box.warm(args)).stderr).toBe(warning);

  box.wiz(["lock", "lib", "-o", lock]);
  expect(box.launch(args)).toMatchObject({ stdout: "/lib2\n", stderr: "" });
});

test("many missing locations are counted, and one with an unknown variable is not judged", () => {
  const names = [..."abcdefghijkl"];
  const box = new Sandbox(...names.map((identifier) => ({ identifier, "install-location": `/no/${identifier}` })), {
    identifier: "app",
    "install-location": "/no/${UNKNOWN}",
    requirements: names,
  });
  const lines = box
    .wiz(["use", "--lock", locked(box).lock, "--", "true"])
    .stderr.trimEnd()
    .split("\n");
  expect(lines).toHaveLength(9);
  expect(lines.at(-1)).toBe("wiz: warning: the install locations of 4 more packages are missing");
});

test("wrong usage is refused, and nothing is written", () => {
  const { box, lock } = locked(new Sandbox(...DEFINITIONS));
  const before = box.read(lock);
  for (const args of [
    ["use", "--lock", lock, "lib", "--", "true"],
    ["use", "--lock", lock, "--no-lock", "--", "true"],
    ["lock"],
    ["lock", "--check", lock],
    ["lock", "--check", "-o", "-"],
    ["lock", "app", "-o", box.cwd],
  ]) {
    expect([args, box.wiz(args).status]).toEqual([args, 2]);
  }
  expect(box.wiz(["lock", "app", "lib==2", "-o", lock]).status).toBe(1);
  expect(box.read(lock)).toBe(before);
  expect(fs.readdirSync(box.cwd)).toEqual([]);
});
