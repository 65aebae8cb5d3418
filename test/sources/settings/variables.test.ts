import { expect, test } from "@jest/globals";
import { Sandbox } from "../../harness/sandbox.ts";

function jobs(file = "home/.wiz/config.toml") {
  const box = new Sandbox();
  for (const job of ["site", "jobs/a", "jobs/b $HOME", "jobs"]) {
    box.write(`${job}/registry/tool.json`, { identifier: "tool", environ: { FROM: job.replace(" $HOME", "") } });
  }
  box.write(file, `registry.paths = ["${box.root}/site/registry", "${box.root}/jobs/\${JOB}/registry"]`);
  return box;
}

test.each([
  ["home/.wiz/config.toml", {}],
  ["site.toml", { WIZ_CONFIG: "../site.toml" }],
])("a variable in registry.paths of %s chooses a registry, or leaves it out", (file, env) => {
  const box = jobs(file);
  const from = (JOB) => box.environment(["use", "tool"], { env: { ...env, JOB } }).FROM;
  expect(["a", "a", "a", "b $HOME", "", "a", undefined].map(from)).toEqual([
    ...["jobs/a", "jobs/a", "jobs/a", "jobs/b", "site", "jobs/a", "site"],
  ]);
  expect(box.wiz(["use", "tool", "--", "true"], { env }).stderr).toBe("");
  expect(box.wiz(["use", "tool", "--", "true"], { env: { ...env, JOB: "c" } }).stderr).toContain("jobs/c/registry");
});

test("a project file gets no variables", () => {
  const { stderr } = jobs("work/wiz.toml").wiz(["use", "tool", "--", "true"], { env: { JOB: "a" } });
  expect(stderr).toContain("jobs/${JOB}/registry");
});

test("the examples do not stand in for a registry that is left out", () => {
  const box = new Sandbox();
  box.write("home/.wiz/config.toml", 'registry.paths = ["/jobs/${JOB}/registry"]');
  expect(box.wiz(["use", "maya", "--", "true"])).toMatchObject({ status: 1, stderr: expect.stringContaining("JOB") });
});
