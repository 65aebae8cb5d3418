import { expect, test } from "@jest/globals";
import { Sandbox } from "../../harness/sandbox.ts";
import { Workshop } from "../../operations/recipes/workshop.ts";

const twice = (key: string, value: string, rest = "") => `{${rest}\n"${key}": ${value},\n"${key}": ${value}}`;
const remark = (file: string, key: string) => `${file}:3: "${key}" stands twice, so the one on line 2 is passed over`;

test.each([
  ["package.json", "dependencies", "{}", '"name": "app", "version": "1.0.0",', "ppym:package.json"],
  ["project-deps.json", "modules", "{}", '"version": 1,', "."],
  ["vcpkg-configuration.json", "overlay-ports", "[]", "", "."],
])("a key that stands twice in %s is named by a check and by a launch", (name, key, value, rest, place) => {
  const box = new Sandbox();
  if (name.startsWith("vcpkg")) box.write("work/vcpkg.json", { name: "a" });
  const file = box.write(`work/${name}`, twice(key, value, rest));
  for (const words of [
    ["check", "--validate", place],
    ["use", "--manifest", place, "--", "true"],
  ]) {
    const { status, stderr } = box.wiz(words);
    expect([status, stderr.split(remark(file, key)).length]).toEqual([0, 2]);
  }
});

test("a key that stands twice in vcpkg.json is named by a launch, and so is a configuration of nearly the right name", () => {
  const box = new Sandbox();
  const file = box.write("work/vcpkg.json", twice("dependencies", "[]"));
  const misnamed = box.write("work/vcpkg_configuration.json", {});
  const { stderr } = box.wiz(["use", "--manifest", ".", "--", "true"]);
  expect(stderr).toContain(remark(file, "dependencies"));
  expect(stderr).toContain(`skipped ${misnamed}: wiz reads no file of that name`);
});

test("a build names the slips in a recipe, in its model and in homelinux.json", () => {
  const shop = new Workshop();
  const recipe = shop.write("recipes/db/test/app.json", twice("versions", '["1"]', '"inherit": "models/own",'));
  const model = shop.write("recipes/models/own.json", twice("deps", "[]", '"inherit": "models/virtual", "dep": [],'));
  const config = shop.write("recipes/homelinux.json", twice("use", "{}", '"mirors": {}, "useGnuStow": false,'));
  const { status, stderr } = shop.wiz(["build", "--dry-run", "app"]);
  expect([status, stderr.trim().split("\n")]).toEqual([
    0,
    [
      remark(config, "use"),
      `${config}:1: the key "mirors" has no effect. Did you mean "mirrors"?`,
      remark(recipe, "versions"),
      remark(model, "deps"),
      `${model}:1: the key "dep" has no effect`,
    ].map((text) => expect.stringContaining(text)),
  ]);
});

test("a recipe whose file is nearly named right is named to whoever asks for it", () => {
  const shop = new Workshop();
  const file = shop.write("recipes/db/test/app.JSON", { versions: ["1"] });
  expect(shop.wiz(["build", "app"])).toMatchObject({ status: 1, stderr: expect.stringContaining(`Rename ${file}`) });
});
