import { expect, test } from "@jest/globals";
import { concerns, optionKeys, strayDefaults } from "../../../src/cli/parse/option-defaults.ts";
import { loadSettings } from "../../../src/sources/settings/load.ts";
import type { WizError } from "../../../src/support/errors.ts";
import { Inputs } from "../../../src/support/files/inputs.ts";
import { Sandbox } from "../../harness/sandbox.ts";

/** What `wiz use` would say, with paths from the working folder. */
function said(files: Record<string, string>) {
  const box = new Sandbox();
  for (const [name, text] of Object.entries(files)) box.write(`work/${name}`, text);
  const lines: string[] = [];
  try {
    const settings = loadSettings(new Inputs({ HOME: box.home }, box.cwd), (message) => lines.push(message));
    const own = optionKeys(["use"], { options: { view: { describe: "" } } });
    lines.push(...strayDefaults(settings, own, (key) => concerns(key, ["use"])));
  } catch (error) {
    lines.push(`${(error as WizError).message}. ${(error as WizError).hint}`);
  }
  return lines.map((line) => line.replaceAll(`${box.cwd}/`, ""));
}

test.each([
  ['[environ]\nSHOW = "a"', '2: unknown setting "environ.SHOW". To set a variable, put it under [environ.initial].'],
  ['[env]\nSHOW = "a"', '2: unknown setting "env.SHOW". To set a variable, put it under [environ.initial].'],
  ['SHOW = "a"', '1: unknown setting "SHOW". To set a variable, put it under [environ.initial].'],
  [
    '[environ.initial]\nuse = ["a"]',
    '2: "use" has no effect in the table "environ.initial". Move it above the first table.',
  ],
  ['[vcpkg]\nmanifests = ["a"]', '2: "manifests" has no effect in the table "vcpkg". Move it above the first table.'],
  ['[command]\nuse = ["a"]', '2: "use" has no effect in the table "command". Move it above the first table.'],
  [
    '[environ.initial]\npassthrough = ["A"]',
    '2: "passthrough" has no effect in the table "environ.initial". Move it under [environ].',
  ],
  [
    '[registry]\nfolders = ["a"]',
    '2: unknown setting "registry.folders". That table has registry.paths and registry.discovery_prefix.',
  ],
  [
    '[registry.paths]\nsite = "a"',
    '1: "registry.paths" is a table here, and so has no effect. Give it its value after "=".',
  ],
  ['[use]\nmaya = "2024"', '2: unknown setting "use.maya". Write use = ["…"].'],
  ['[environ.initial]\nA = "~/x"', '2: the ~ in "A" is not expanded. Write ${HOME} for the home folder.'],
  ["no_local = true", '1: "no_local" is the default of no option. Did you mean "command.no_local"?'],
  [
    "[command.use]\nno_local = true",
    '2: "command.use.no_local" is the default of no option. Did you mean "command.no_local"?',
  ],
  ["[command]\nview = true", '2: "command.view" is the default of no option. Did you mean "command.use.view"?'],
  [
    "a = \u201cx\u201d",
    '1: invalid TOML: invalid value. Column 5 has a curly quote (U+201C). Write straight quotes: "',
  ],
  [
    'a =\u00a0"\u201c"',
    "1: invalid TOML: invalid value. Column 4 has a no-break or wide space (U+00A0). Type a plain space in its place.",
  ],
])("%j in wiz.toml is answered", (text, message) => {
  expect(said({ "wiz.toml": text })).toEqual([`wiz.toml:${message}`]);
});

test.each<[Record<string, string>, string]>([
  [
    { ".wizrc.json": '{"use": ["a"],\n"use": ["b"]}' },
    '.wizrc.json:2: "use" stands twice, so the one on line 1 is passed over',
  ],
  [{ ".wizrc.json": '{\n\u200b"use": []}' }, "Column 1 has an invisible character (U+200B)"],
  [{ "wiz.toml": "a = 1\na = 2" }, "wiz.toml:2: invalid TOML"],
  [{ ".wizrc.yaml": "a: 1\na: 2" }, ".wizrc.yaml:2: invalid YAML: duplicated mapping key"],
  [{ ".wizrc.yml": "use: [a]" }, "skipped .wizrc.yml: wiz reads no file of that name. Make it .wizrc.yaml."],
  [{ "wiz.toml.txt": "" }, "skipped wiz.toml.txt: wiz reads no file of that name. Make it wiz.toml."],
  [{ "../.wiz.toml": "" }, "/.wiz.toml: wiz reads no file of that name"],
  [{ "../home/.wiz/config.yaml": "" }, "/home/.wiz/config.yaml: wiz reads no file of that name"],
  [{ "wiz.toml": "", ".wizrc": "" }, "skipped .wizrc: only one project file is read, and that is wiz.toml."],
])("%j is answered", (files, message) => {
  expect(said(files)).toEqual([expect.stringContaining(message)]);
});

test("what is in its place, or is a plugin's or another command's, gets no word", () => {
  const text = `use = ["a"]
registry.paths = ["~/defs"]
environ.initial = { use = "text", URL = "http://host/~anna/" }
command = { no_local = true, max_content_width = 90, use.view = true, search.type = "all" }
studio = { SITE = "york", paths = ["a"] }`;
  expect(said({ "wiz.toml": text, "package.json": "{}" })).toEqual([]);
  expect(said({ "package.json": '{"//": "a", "//": "b", "wiz": {}}' })).toEqual([]);
});
