import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { saveUseList } from "../../src/tui/save-use.ts";
import { Sandbox } from "../harness/sandbox.ts";

const box = new Sandbox();
const USE = ["maya::xmlf[2024]", "a>=1,<2"];
const LIST = '["maya::xmlf[2024]", "a>=1,<2"]';

test.each([
  ["wiz.toml", "", `use = ${LIST}\n`],
  ["wiz.toml", "# Show\n[registry]\nuse = 1\n", `# Show\nuse = ${LIST}\n\n[registry]\nuse = 1\n`],
  ["wiz.toml", 'x = 1\r\n"use" = [\r\n  "b[v]", # ]\r\n] # why\r\n', `x = 1\r\n"use" = ${LIST} # why\r\n`],
  ["wiz.toml", 'x = """\nuse = []\n"""\nuse = []', `x = """\nuse = []\n"""\nuse = ${LIST}`],
  ["wiz.toml", "# Show\rx = 1\r", `# Show\ruse = ${LIST}\rx = 1\r`],
  [".wizrc.yaml", "---\nx: 1 # one\n", `---\nuse: ${LIST}\nx: 1 # one\n`],
  [".wizrc.yaml", "use:\n- b[v]\n- c\n\n# rest\nx: 1\n", `use: ${LIST}\n\n# rest\nx: 1\n`],
  [".wizrc", "use: [b] # why\n", `use: ${LIST} # why\n`],
  [
    ".wizrc.json",
    '{\n  // why\n  "use": [],\n}\n',
    `{\n  // why\n  "use": [\n    "${USE.join('",\n    "')}"\n  ],\n}\n`,
  ],
  [
    "package.json",
    '{\n\t"wiz": {},\n\t"x": 1.0\n}\n',
    `{\n\t"wiz": {\n\t\t"use": [\n\t\t\t"${USE.join('",\n\t\t\t"')}"\n\t\t]\n\t},\n\t"x": 1.0\n}\n`,
  ],
])("the rest of %s stays: %j", async (name, before, after) => {
  await saveUseList(box.write(name, before), USE);
  expect(box.read(name)).toBe(after);
});

test.each<[string, (text: string) => Buffer]>([
  ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["big-endian UTF-16 without a mark", (text) => Buffer.from(text, "utf16le").swap16()],
])("%s stays so", async (_, encode) => {
  const file = box.write("wiz.toml", encode("# é\nuse = []\n"));
  await saveUseList(file, USE);
  expect(fs.readFileSync(file).equals(encode(`# é\nuse = ${LIST}\n`))).toBe(true);
});

test.each([
  [".wizrc.yaml", "use: &both [a]\nother: *both\n", 'cannot set "use" without rewriting the rest'],
  [".wizrc.json", '{"use": [], "use": []}', 'cannot set "use" without rewriting the rest'],
  ["wiz.toml", "use = [", "invalid TOML"],
])("%s is left alone if no edit is safe: %j", async (name, text, message) => {
  await expect(saveUseList(box.write(name, text), USE)).rejects.toThrow(message);
  expect(box.read(name)).toBe(text);
});
