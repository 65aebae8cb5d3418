import { expect, test } from "@jest/globals";
import { Sandbox } from "../../harness/sandbox.ts";

const box = new Sandbox();

test("the main job runs an example program that shows its environment", () => {
  const { status, stdout, stderr } = box.wiz(["use", "maya::xmlf", "--", "app"]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toBe(`This is an example that stands in for maya. Its environment gave it:
  COLOUR_SPACE=ACEScg
  MAYA_SHELF=show-tools
  MAYA_VERSION=2024.2
  PYTHON_VERSION=3.11.9
  STUDIO=example
  XMLF_BUILD=maya2024
  XMLF_VERSION=1.2.0
`);
});

test("a bare name follows the application beside it", () => {
  expect(box.environment(["use", "maya==2023.*", "xmlf"]).XMLF_BUILD).toBe("maya2023");
  const houdini = box.environment(["use", "houdini", "xmlf"]);
  expect(houdini.XMLF_BUILD).toBe("houdini20");
  expect(houdini).not.toHaveProperty("MAYA_SHELF");
});

test("the examples stay out of a real registry unless asked for", () => {
  const real = new Sandbox({ identifier: "tool" });
  expect(real.environment(["use", "tool"])).not.toHaveProperty("STUDIO");
  expect(real.environment(["--examples", "use", "tool"]).STUDIO).toBe("example");
});

test("the examples add nothing to a manifest or to a real lock, unless they are asked for", () => {
  const box = new Sandbox();
  box.write("work/package.json", { name: "real", version: "1.0.0" });
  const packages = (...args: string[]) => JSON.parse(box.wiz(["env", "--format", "json", ...args]).stdout).packages;
  const manifest = ["--manifest", "ppym:package.json"];
  expect(packages(...manifest)).toEqual(["ppym::real==1.0.0"]);
  expect(packages("--examples", ...manifest).length).toBeGreaterThan(1);
  box.wiz(["lock", ...manifest]);
  expect(box.wiz(["lock", "--update"]).status).toBe(0);
  expect(packages("--lock", "wiz.lock")).toEqual(["ppym::real==1.0.0"]);

  // On a machine that lacks the registry, a package that is called like an example does not become that one.
  box.write("real/maya.json", { identifier: "maya" });
  box.wiz(["-r", box.path("real"), "lock", "maya"]);
  expect(box.wiz(["lock", "--update"]).status).toBe(1);
  expect(packages("--lock", "wiz.lock")).toEqual(["maya"]);
});
