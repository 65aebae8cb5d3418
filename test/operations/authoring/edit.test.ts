import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { Sandbox, WIZ, testWith } from "../../harness/sandbox.ts";
import { Terminal } from "../../harness/terminal.ts";

const box = new Sandbox();
box.env.TMPDIR = box.folder("tmp");

const TEXT = `// The studio's build
{
    "version": "1.0", // bump me
    "identifier": "tool",
    "environ": {
        // The licence
        "A": "1",
        "B": "2" // last
    },
    "requirements": ["a", "b"]
}
`;

function edit(args: string[], text = TEXT, env = {}) {
  const file = box.write("work/tool.json", text);
  return { ...box.wiz(["edit", file, ...args], { env }), text: box.read(file) };
}

const editor = (script: string) => ({ EDITOR: box.write("editor", `#!/bin/sh\n${script}\n`) });
const keptDraft = (stderr: string) => fs.readFileSync(/is kept in (.*)/.exec(stderr)![1]!, "utf8");

test.each([
  [["--set", "version", "1.10"], '"1.0"', '"1.10"'],
  [["--set", "auto-use", "true"], '"b"]', '"b"],\n    "auto-use": true'],
  [["--set", "description", "[new] -x"], '"b"]', '"b"],\n    "description": "[new] -x"'],
  [["--set", "command.py3.9", '"a b" c'], '"b"]', '"b"],\n    "command": {\n        "py3.9": "\\"a b\\" c"\n    }'],
  [["--set", "environ.A", "--remove"], '"1",', '"--remove",'],
  [["--update", "environ", '{"B": 2.50, "C": "3"}'], '"2" // last', '"2.50", // last\n        "C": "3"'],
  [["--extend", "requirements", "c >=1"], '"b"]', '"b", "c >=1"]'],
  [["--extend", "requirements", '["c", "d"]'], '"b"]', '"b", "c", "d"]'],
  [["--insert", "requirements", "c", "0"], '["a"', '["c", "a"'],
  [["--insert", "requirements", "c", "-1"], '"a",', '"a", "c",'],
  [["--remove", "requirements"], ',\n    "requirements": ["a", "b"]', ""],
  [["--remove-key", "environ", "A"], '        "A": "1",\n', ""],
  [["--remove-index", "requirements", "0"], '"a", ', ""],
  [["--remove-index", "requirements", "-1"], ', "b"', ""],
])("%j changes that and nothing else", (args, before, after) => {
  expect(edit(args)).toMatchObject({ status: 0, text: TEXT.replace(before, after) });
});

test("operations are applied in the order typed, in the file's own spellings and line ends", () => {
  const args = ["--remove=requirements", "--extend", "requirements", "c", "--set", "variants.0.identifier", "new"];
  const { text } = edit(
    args,
    '{\r\n\t"definition": "t",\r\n\t"requirement": ["a"],\r\n\t"variant": [{"identifier": "v"}]\r\n}',
  );
  expect(text).toBe(
    '{\r\n\t"definition": "t",\r\n\t"variant": [{"identifier": "new"}],\r\n\t"requirements": [\r\n\t\t"c"\r\n\t]\r\n}',
  );
});

test("an invalid definition can be repaired, and an emptied key goes", () => {
  const text = '{"identifier": "t", "oops": 1, "conflicts": ["a"]}';
  expect(edit(["--remove", "oops", "--remove-index", "conflicts", "0"], text).text).toBe('{"identifier": "t"}');
});

test("removing what is not there is a warning", () => {
  const stderr = expect.stringContaining('no "verison" to remove. Did you mean "version"?');
  expect(edit(["--remove", "verison"])).toMatchObject({ status: 0, stderr, text: TEXT });
});

test.each([
  [["--set", "version", "one"], 1, "not a PEP 440 version"],
  [["--set", "descripton", "x"], 1, 'Did you mean "description"?'],
  [["--remove", "identifier"], 1, 'needs an "identifier"'],
  [["--extend", "environ", "x"], 1, '"environ" is not a list'],
  [["--update", "requirements", "{}"], 1, '"requirements" is not an object'],
  [["--set", "variants.0.identifier", "x"], 1, '"variants" has no item 0'],
  [["--set", "requirements.x.y", "x"], 1, '"requirements" has no item x'],
  [["--update", "environ", "A=1"], 2, "needs a JSON object"],
  [["--insert", "requirements", "c", "first"], 2, "INDEX must be a whole number"],
])("%j is refused, and the file stays", (args, status, message) => {
  expect(edit(args)).toMatchObject({ status, stderr: expect.stringContaining(message), text: TEXT });
});

test("if one file would be invalid, none is changed", () => {
  const bad = box.write("work/bad.json", { identifier: "bad", conditions: "a" });
  expect(edit([bad, "--extend", "conditions", "b"])).toMatchObject({ status: 1, text: TEXT });
});

test("--output writes a copy that keeps its location, and replaces one only with --overwrite", () => {
  const text = '{ "identifier": "t", "install-location": "./app" }';
  const copy = (version: string, ...more: string[]) =>
    edit(["--set", "version", version, "-o", "../out", ...more], text);
  expect(copy("2")).toMatchObject({ status: 0, text });
  expect(copy("3").status).toBe(1);
  expect(JSON.parse(box.read("out/tool.json"))).toMatchObject({
    version: "2",
    "install-location": box.path("work/app"),
  });
  expect(copy("3", "--overwrite").status).toBe(0);
  expect(box.read("out/tool.json")).toContain('"3"');
});

test("a link and a file's mode are kept", () => {
  const real = box.write("real.json", TEXT);
  fs.chmodSync(real, 0o640);
  fs.symlinkSync(real, box.path("link.json"));
  box.wiz(["edit", box.path("link.json"), "--set", "version", "7"]);
  expect(box.read(real)).toContain('"7"');
  expect(fs.statSync(real).mode & 0o777).toBe(0o640);
});

test("with no operation, the editor's result is saved, and its copy is removed", () => {
  const { EDITOR } = editor('text=$(sed "s/1.0/$1/" "$2") && printf "%s\\n" "$text" >"$2"');
  const before = fs.readdirSync(box.path("tmp"));
  expect(edit([], TEXT, { EDITOR: `${EDITOR} 2.0` })).toMatchObject({ status: 0, text: TEXT.replace("1.0", "2.0") });
  expect(edit([], TEXT, { VISUAL: "true", EDITOR: "false" }).stderr).toContain("No change");
  expect(edit([], TEXT, { EDITOR: "no-such-editor" }).stderr).toContain('"no-such-editor" was not found');
  expect(fs.readdirSync(box.path("tmp"))).toEqual(before);
});

test.each([
  ["is invalid", 'echo "{typed" >"$1"', "{typed\n", "tool.json:1: "],
  ["ends badly", 'echo typed >"$1"; exit 3', "typed\n", "ended with status 3"],
])("an edit that %s leaves the file, and keeps what was typed", (_, script, typed, message) => {
  const result = edit([], TEXT, editor(script));
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(message), text: TEXT });
  expect(keptDraft(result.stderr)).toBe(typed);
});

test("someone else's change during an edit is not lost", () => {
  const result = edit(
    [],
    TEXT,
    editor(`echo '{"identifier":"mine"}' >"$1"; echo '{"identifier":"theirs"}' >tool.json`),
  );
  expect(result).toMatchObject({ status: 1, text: '{"identifier":"theirs"}\n' });
  expect(keptDraft(result.stderr)).toContain("mine");
});

testWith("tmux")("in a terminal, an invalid edit is opened again as it was typed", async () => {
  const file = box.write("work/tool.json", "");
  const env = editor('printf "type: "; read -r line; printf %s "$line" >>"$1"');
  const terminal = new Terminal(box, [WIZ, "edit", file], { env });
  await terminal.waitFor("type:");
  terminal.enter('{"identifier": "typed"');
  await terminal.waitFor(/ends too early[^]*Edit it again\? \[Y\/n\]/);
  terminal.enter("");
  await terminal.waitFor(/again[^]*type:/);
  terminal.enter("}");
  expect(await terminal.exitStatus()).toBe(0);
  expect(box.read(file)).toBe('{"identifier": "typed"}');
});
