import { expect, test } from "@jest/globals";
import { Sandbox, WIZ, testWith } from "../../harness/sandbox.ts";

function withBadNode() {
  const box = new Sandbox({ identifier: "tool", environ: { TOOL: "1" } });
  box.write("bad/node", "#!/bin/sh\nexit 9\n");
  box.define({ identifier: "bad", environ: { PATH: `${box.path("bad")}:\${PATH}`, NODE_OPTIONS: "--no-such-option" } });
  return box;
}

test("wiz works inside an environment that breaks node", () => {
  expect(withBadNode().environment(["use", "bad", "--", WIZ, "use", "tool"]).TOOL).toBe("1");
});

test("a failing node on the caller's PATH is passed over, and NODE_OPTIONS still reaches the command", () => {
  const box = withBadNode();
  const env = { PATH: `${box.path("bad")}:${box.env.PATH}`, NODE_OPTIONS: "--no-such-option" };
  expect(box.environment(["use", "--inherit", "tool"], { env })).toMatchObject({ ...env, TOOL: "1" });
  expect(box.wiz(["--version"], { env }).stdout).toMatch(/^wiz, version \d+\.\d+\.\d+\n$/);
});

test("--inherit adds only wiz's own variables to the caller's", () => {
  const box = withBadNode();
  const added = Object.keys(box.environment(["use", "--inherit", "tool"])).filter((name) => !(name in box.env));
  const fromSh = ["PWD", "SHLVL", "_"];
  expect(added.filter((name) => !fromSh.includes(name) && !name.startsWith("_WIZ_NODE")).sort()).toEqual([
    "TOOL",
    "WIZ_CONTEXT",
    "WIZ_VERSION",
  ]);
});

test("a deleted working folder does not stop a launch", () => {
  const box = withBadNode();
  const script = 'mkdir gone && cd gone && rmdir ../gone && exec "$0" use tool -- printenv TOOL';
  expect(box.run("sh", ["-c", script, WIZ])).toMatchObject({ status: 0, stdout: "1\n" });
});

test("a value that is too large for the kernel is named with the packages that made it", () => {
  const large = (identifier: string) => ({ identifier, environ: { HUGE: `${"x".repeat(700_000)}:\${HUGE}` } });
  const { status, stdout, stderr } = new Sandbox(large("a"), large("b")).wiz(["use", "a", "b", "--", "true"]);
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toMatch(/HUGE is too large: .* It comes from (a, b|b, a)\n/);
});

testWith("bash")("under bash, variables pass through and an exported cd function is not called", () => {
  const box = new Sandbox({ identifier: "tool" });
  const env = { "BASH_FUNC_cd%%": '() { echo moved; builtin cd "$@"; }' };
  for (const mode of ["--posix", "--norc"]) {
    const result = box.run("bash", [mode, WIZ, "use", "tool", "--", "printenv", "HOME", "USER"], { env });
    expect(result).toEqual({ status: 0, stdout: `${box.home}\ntester\n`, stderr: "" });
  }
});

test("a project folder or a definition whose name is not UTF-8 gets a warning", () => {
  const box = new Sandbox({ identifier: "tool" });
  const script = `name=$(printf 'caf\\351'); mkdir -p "$name/.wiz" 2>/dev/null || exit 77
    : >"$1/$name.json"; cd "$name" && exec "$0" use tool -- true`;
  const { status, stderr } = box.run("sh", ["-c", script, WIZ, box.registry]);
  // The file systems of macOS refuse such a name.
  expect(status).toBe(process.platform === "darwin" ? 77 : 0);
  if (status === 0) expect(stderr).toMatch(/its path is not UTF-8[^]*json: its name is not UTF-8/);
});
