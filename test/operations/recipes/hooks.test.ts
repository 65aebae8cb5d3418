import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { Sandbox } from "../../harness/sandbox.ts";
import { Workshop, scripted } from "./workshop.ts";

test("wiz search shows the recipes of the user's folders, and of no project's", () => {
  const shop = new Workshop({
    "a/unzipper": {},
    "b/zipper": { versions: ["1.9", "1.10"], homepage: "https://example.org" },
  });
  const broken = shop.write("recipes/db/c/zipper2.json", "{");
  shop.write("work/theirs/db/d/zipper3.json", { versions: ["1"] });
  const { stdout, stderr } = shop.wiz(["search", "ZIPPER"]);
  expect(stdout).toMatch(
    /^Buildable with wiz build +Version +Homepage\nb\/zipper +1\.10 +https:\/\/example\.org\na\/unzipper +1\.0\n/,
  );
  expect(stderr).toMatch(new RegExp(`^wiz: warning: skipped ${broken}:1: .*\\n$`));
  shop.write("work/wiz.toml", 'command.build.recipes = ["theirs"]\n');
  shop.recipe("a/unzipper", { versions: ["2.0"] });
  expect(JSON.parse(shop.wiz(["search", "--json", "zipper"]).stdout).recipes).toEqual([
    {
      name: "b/zipper",
      versions: ["1.10", "1.9"],
      homepage: "https://example.org",
      file: `${shop.recipes}/db/b/zipper.json`,
    },
    { name: "a/unzipper", versions: ["2.0"], homepage: null, file: `${shop.recipes}/db/a/unzipper.json` },
  ]);
});

test("wiz use of a name that has only a recipe says how to build it", () => {
  const shop = new Workshop();
  shop.recipe("app", scripted([`touch ${shop.path("ran")}`]));
  expect(shop.use(["maya", "app>=1"], "true")).toMatch(/no package is called "app"\n.*: wiz build 'app>=1'$/);
  expect(shop.use("other", "true")).not.toContain("wiz build");
  expect(fs.existsSync(shop.path("ran"))).toBe(false);
  expect(new Sandbox().wiz(["use", "hello", "--", "true"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("wiz build hello"),
  });
});

test("wiz check validates a recipe, and looks for what it needs", () => {
  const shop = new Workshop({ lib: {} });
  const good = shop.recipe("good", { deps: ["lib", "x? absent"], use: ["x"] });
  expect(shop.wiz(["check", good])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("(homelinux)"),
    stderr: "",
  });

  const lacking = shop.recipe("lacking", {
    deps: ["lib >2"],
    patch: ["a.patch"],
    step: {},
    md5: { "1.0": "xyz" },
    configure: { y: [] },
  });
  const { status, stdout } = shop.wiz(["check", "--json", lacking]);
  const [{ warnings, dependencies }] = JSON.parse(stdout).manifests;
  expect([status, dependencies]).toMatchObject([
    1,
    [{ name: "lib", state: "wrong-version" }, { detail: expect.stringContaining("a.patch is missing") }],
  ]);
  expect(warnings.join("\n")).toMatch(
    /"step" has no effect\. Did you mean "steps"\?\n.*md5 can never match.*\n.*flag "y" is tested/,
  );

  const loose = shop.write("work/app.json", '{\n"name": "a/app", "inherit": "models/cmake",\n"slots": {"~": "("}}');
  expect(shop.wiz(["check", loose])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('app.json:3: "slots.~" is malformed'),
  });
});
