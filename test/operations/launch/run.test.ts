import { expect, test } from "@jest/globals";
import { Sandbox } from "../../harness/sandbox.ts";

const painter = (namespace: string, version: string) => ({
  identifier: "painter",
  namespace,
  version,
  description: "\x1b[2Jpaints",
  environ: { WHO: `${namespace} ${version}` },
  command: { paint: "echo $WHO $KIND" },
  variants: ["oil", "ink"].map((KIND) => ({ identifier: KIND, environ: { KIND } })),
});
const box = new Sandbox(painter("a", "1"), painter("b", "1"), painter("b", "2"));

test.each([
  ["paint", "b 2 oil"],
  ["paint[ink] <2", "b 1 ink"],
  ["a::paint", "a 1 oil"],
])("wiz run %s", (alias, expected) => {
  expect(box.wiz(["run", alias, "-mc", "1", "-ma", "1", "--", "--view"]).stdout).toBe(`${expected} --view\n`);
});

test("an unknown alias suggests a near one", () => {
  expect(box.wiz(["run", "piant"])).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining('"paint"') });
});

test("--view shows the environment and launches nothing", () => {
  const { status, stdout } = box.wiz(["use", "--view", "a::painter", "--", "false"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^a::painter\[oil\]==1 +0 +\\x1b\[2Jpaints$/m);
  expect(stdout).toMatch(/^paint +echo 'a 1' oil$/m);
  expect(JSON.parse(box.wiz(["run", "--view", "--json", "paint"]).stdout)).toMatchObject({
    registries: [box.registry],
    packages: [{ id: "b::painter[oil]==2", version: "2", variant: "oil", file: `${box.registry}/003.json` }],
    aliases: [{ name: "paint", package: "b::painter[oil]==2" }],
    environ: { WHO: "b 2" },
  });
});

test.each([
  [["use", "maya", "ls", "-l"], 'goes after "--"'],
  [["run", "-x", "maya"], 'goes after "--"'],
  [["-r", "", "use", "maya", "--", "true"], "--registry needs a path"],
])("%j is wrong usage, with a next step", (args, text) => {
  expect(new Sandbox().wiz(args)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(text) });
});
