import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { CountingSandbox } from "../../harness/counting.ts";

function release(identifier: string, version: string, ...requirements: string[]) {
  return { identifier, version, requirements, environ: { [identifier.toUpperCase()]: version } };
}

function project(use: string[], ...definitions: object[]) {
  const box = new CountingSandbox(...definitions);
  const ask = (...requests: string[]) => box.write("work/wiz.toml", `use = ${JSON.stringify(requests)}\n`);
  const versions = (...options: string[]) => {
    const { A, B, C, D } = box.environment(["use", ...options]);
    return [A, B, C, D].map((version) => version ?? "-").join(" ");
  };
  ask(...use);
  return { box, ask, versions, lock: box.path("work/wiz.lock") };
}

test("a project honours the lock beside it, from any folder below, until it is updated", async () => {
  const { box, versions } = project(["a"], release("a", "1"));
  const below = { cwd: box.folder("work/shots/010") };
  const args = ["use", "--", "printenv", "A"];
  box.wiz(["lock"], below);
  box.define(release("a", "2"));
  expect(await box.warm(args, below)).toMatchObject({ stdout: "1\n", stderr: "" });
  expect([versions("a"), versions("--no-lock")]).toEqual(["2 - - -", "2 - - -"]);
  expect(box.wiz(["lock"]).stderr).toContain("is unchanged");
  expect(box.wiz(["lock", "-o", "-"]).stdout).toContain('"version": "1"');

  expect(box.wiz(["lock", "--update"], below).stderr).toContain("~ a==1 -> a==2");
  expect(box.launch(args, below).stdout).toBe("2\n");
});

test("a kept plan notices a lock that appears", async () => {
  const { box, lock } = project(["a"], release("a", "1"));
  box.wiz(["lock"]);
  fs.renameSync(lock, box.path("aside"));
  box.define(release("a", "2"));
  const args = ["use", "--", "printenv", "A"];
  expect((await box.warm(args)).stdout).toBe("2\n");
  fs.renameSync(box.path("aside"), lock);
  expect(box.launch(args).stdout).toBe("1\n");
});

test("a changed list is warned of, and keeps the locked versions that still fit", () => {
  const { box, ask, versions, lock } = project(["a", "b"], release("a", "1"), release("b", "1"));
  box.wiz(["lock"]);
  box.define(release("a", "2"), release("b", "2"), release("c", "1", "b>=2"));
  ask("a", "b", "c");
  expect(box.wiz(["use", "--", "true"]).stderr).toContain(`${lock} is out of date`);
  expect(versions()).toBe("1 2 1 -");
  box.wiz(["lock"]);
  expect(box.wiz(["use", "--", "true"]).stderr).toBe("");
  expect(versions()).toBe("1 2 1 -");
});

test.each([[["a", "b", "c"]], [["c", "b", "a"]]])(
  "--update NAME moves only what it must, with the requests %j",
  (use) => {
    const { box, versions, lock } = project(use, ...["a", "b", "c", "d"].map((name) => release(name, "1")));
    box.wiz(["lock"]);
    box.define(release("a", "2"), release("b", "2", "a>=2", "d"), release("c", "2"));
    expect(box.wiz(["lock", "--update", "b"]).status).toBe(0);
    expect(versions()).toBe("2 2 1 1");

    box.wiz(["lock", "--update", "c"]);
    const stepwise = box.read(lock);
    fs.rmSync(lock);
    box.wiz(["lock"]);
    expect(box.read(lock)).toBe(stepwise);
  },
);

test("--update NAME moves the package that held it back, and never goes backwards for another's sake", () => {
  const { box, versions } = project(["a"], release("a", "1", "b<3"), release("b", "2"), release("b", "1"));
  box.wiz(["lock"]);
  box.define(release("a", "2", "b<2"));
  box.wiz(["lock", "--update", "b"]);
  expect(versions()).toBe("1 2 - -");
  box.define(release("a", "3", "b"), release("b", "3"));
  box.wiz(["lock", "--update", "b"]);
  expect(versions()).toBe("3 3 - -");
  expect(box.wiz(["lock", "--update", "z"])).toMatchObject({ status: 1, stderr: expect.stringContaining('"z"') });
});

test("--check exits 1 for a newer version or an edited definition, and writes nothing", () => {
  const { box, lock } = project(["a"], release("a", "1"));
  expect(box.wiz(["lock", "--check"])).toMatchObject({ status: 1, stderr: expect.stringContaining("is missing") });
  box.wiz(["lock"]);
  const before = box.read(lock);
  fs.rmSync(box.path("registry/001.json"));
  box.define(release("unrelated", "1"), { ...release("a", "1"), description: "In another file" });
  expect(box.wiz(["lock", "--check"])).toEqual({ status: 0, stdout: "", stderr: `${lock} is current.\n` });

  box.define({ ...release("a", "1"), environ: { A: "one" } });
  expect(box.wiz(["lock", "--check"])).toMatchObject({
    status: 1,
    stdout: "Packages\n  ~ a==1 (its definition differs)\n\nVariables\n  ~ A\n      - 1\n      + one\n",
  });
  box.define(release("a", "2"));
  expect(box.wiz(["lock", "--check"])).toMatchObject({ status: 1, stdout: expect.stringContaining("a==1 -> a==2") });
  expect(box.read(lock)).toBe(before);
});

test("--check and --update of another lock use the requests and options that it was made with", () => {
  const { box, versions } = project(["a"], release("a", "1"), release("b", "1"), {
    ...release("c", "1"),
    "auto-use": true,
  });
  box.wiz(["--ignore-implicit", "--init", "D=given", "lock", "b", "-o", "job.lock"]);
  expect(box.wiz(["lock", "--check", "-o", "job.lock"]).status).toBe(0);
  expect(box.wiz(["lock", "--check", "-o", "job.lock", "b<9"]).stdout).toContain("~ requests");
  box.define(release("b", "2"));
  box.wiz(["lock", "--update", "-o", "job.lock"]);
  expect(versions("--lock", "job.lock")).toBe("- 2 - given");
});

test("a project's lock holds in another checkout, and has nothing of its maker's settings", () => {
  const { box, lock } = project(["a"]);
  box.write("home/.wiz/config.toml", 'environ.initial.MINE = "private"\n');
  const environ = { A: "${INSTALL_LOCATION}" };
  box.write("work/.wiz/registry/a.json", { identifier: "a", "install-location": "../..", environ });
  box.wiz(["lock"]);
  expect(box.read(lock)).not.toMatch(new RegExp(`private|${box.root}`));

  const cwd = box.path("checkout");
  fs.renameSync(box.cwd, cwd);
  expect(box.environment(["use"], { cwd })).toMatchObject({ A: cwd, MINE: "private" });
  expect(box.wiz(["lock", "--check"], { cwd }).status).toBe(0);
  expect(box.run("sh", ["-c", "cat wiz.lock | wiz diff --exit-code /dev/stdin wiz.lock"], { cwd }).status).toBe(0);
});

test("a project's lock is not overwritten by other requests, nor trusted if anyone may write to it", () => {
  const { box, versions, lock } = project(["a"], release("a", "1"), release("b", "1"));
  box.wiz(["lock"]);
  expect(box.wiz(["lock", "b"])).toMatchObject({ status: 1, stderr: expect.stringContaining("-o FILE") });
  box.define(release("a", "2"));
  expect(versions()).toBe("1 - - -");
  fs.chmodSync(lock, 0o666);
  expect(box.wiz(["use", "--", "printenv", "A"])).toMatchObject({
    stdout: "2\n",
    stderr: expect.stringContaining("anyone may write to it"),
  });
});

test("a lock replaces a lock or an empty file, and no other", () => {
  const { box } = project(["a"], release("a", "1"), release("b", "1"));
  const script = box.write("work/job.sh", "render scene.ma\n");
  const lockInto = (file: string, name: string) => box.wiz(["lock", name, "-o", file]);
  expect(lockInto(script, "a")).toMatchObject({ status: 1, stderr: expect.stringContaining("is not a wiz lock") });
  expect(box.read(script)).toBe("render scene.ma\n");

  const empty = box.write("work/job.lock", "");
  expect([lockInto(empty, "a").status, lockInto(empty, "b").status]).toEqual([0, 0]);
  expect(JSON.parse(box.read(empty)).requests).toEqual(["b"]);
});

test("a project's lock does not change its system without a word", () => {
  const { box } = project(["a"], release("a", "1"));
  const lockFor = (platform: string) => box.wiz(["--platform", platform, "--architecture", "arm64", "lock"]).stderr;
  expect(lockFor("linux")).not.toContain("warning");
  expect(lockFor("mac")).toContain("was for linux arm64, and now launches only on mac arm64");
});
