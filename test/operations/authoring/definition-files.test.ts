import { beforeAll, describe, expect, test } from "@jest/globals";
import { Sandbox } from "../../harness/sandbox.ts";

const nested = (depth: number) => `{"identifier": "deep", "environ": ${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}}`;

describe("a bad file gets a warning, and the rest still work", () => {
  const faults: Record<string, [content: string | Buffer, warning: string]> = {
    empty: ["", ":1: the file is empty"],
    "cut-in-text": ['{\n"identifier": "to', ":2: the JSON ends too early"],
    "cut-in-word": ['{\n"identifier": "t",\n"disabled": fal', ":3: the JSON ends too early"],
    "cut-after-object": ['{"identifier": "t",\n"environ": {}\n', ":2: the JSON ends too early"],
    "no-comma": ['{\n"identifier": "t"\n"version": "1"\n}', ":3: invalid JSON: expected a comma"],
    "no-value": ['{\n"identifier":\n}', ":3: invalid JSON: expected a value"],
    "curly-quotes": ["{\n“identifier”: “t”\n}", ":2: invalid JSON: unexpected text; keys and text go in straight"],
    backslash: ['{"identifier": "t",\n"install-location": "C:\\apps"}', ":2: invalid JSON: unknown escape"],
    list: ["[]", ":1: a definition must be an object"],
    nameless: ["{}", ':1: a definition needs an "identifier"'],
    misspelt: ['{"identifier": "t",\r\n"enviorn": {}}', ':2: unknown key "enviorn". Did you mean "environ"?'],
    longer: ['{"identifier": "t", "environment": {}}', ':1: unknown key "environment". Did you mean "environ"?'],
    "misspelt-inside": [
      '{"identifier": "t", "variants": [\n{"identifier": "v",\n"comand": {}}]}',
      ':3: unknown key "variants[0].comand". Did you mean "command"?',
    ],
    version: ['{"identifier": "t",\n"version": "one"}', ':2: "one" is not a PEP 440 version'],
    request: ['{"identifier": "t", "requirements": [\n"a",\n"b 1"]}', ':3: malformed request "b 1" at column 3'],
    escape: ['{"identifier": "t", "\\u001b[2J": 1}', ':1: unknown key "\\x1b[2J"'],
    large: [JSON.stringify({ identifier: "t", description: "x".repeat(4 << 20) }), ": the file is larger than 4 MiB"],
    "deep-64": [nested(64), ':1: "environ" must be an object'],
    "deep-65": [nested(65), ":1: nested more than 64 deep"],
    "deep-million": [nested(1_000_000), ":1: nested more than 64 deep"],
    "deep-mismatched": ["[},".repeat(100_000), ":1: invalid JSON"],
    "latin-1": [
      Buffer.from('{"identifier": "t",\n"description": "é"}', "latin1"),
      ":2: the text is not UTF-8; it looks like Latin-1",
    ],
    "utf-16-cut": [
      Buffer.from('\ufeff{"identifier": "t"}', "utf16le").subarray(0, -1),
      ": the UTF-16 text is cut short",
    ],
  };
  const box = new Sandbox({ identifier: "good" });
  const use = () => box.wiz(["use", "good", "--", "echo", "ran"]);
  let first: ReturnType<typeof use>;
  beforeAll(() => {
    for (const [name, [content]] of Object.entries(faults)) box.write(`registry/${name}.json`, content);
    first = use();
  });

  test.each(Object.keys(faults))("%s", (name) => {
    expect(first.stderr).toContain(`wiz: warning: skipped ${box.registry}/${name}.json${faults[name]![1]}`);
  });

  test("on every use, with one line each", () => {
    expect(first).toMatchObject({ status: 0, stdout: "ran\n" });
    expect(first.stderr.trimEnd().split("\n")).toHaveLength(Object.keys(faults).length);
    expect([use(), use()]).toEqual([first, first]);
  });
});

test("a file reads the same however it was saved", () => {
  const value = "é 日本 😀 // /* */";
  const clean = (name: string) => JSON.stringify({ identifier: name, environ: { [name]: value } }, null, 2);
  const forms: Record<string, (text: string) => string | Buffer> = {
    bom: (text) => `\ufeff${text}`,
    crlf: (text) => text.replaceAll("\n", "\r\n"),
    utf16le: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    utf16be: (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    unmarked: (text) => Buffer.from(text, "utf16le"),
    comments: (text) => `// ${"[".repeat(99)}\n${text.replace("{", "{ /* it's\n */")} // end`,
    commas: (text) => text.replaceAll(/\n *\}/g, ",$&"),
  };
  const box = new Sandbox({ identifier: "all", requirements: Object.keys(forms) });
  for (const [name, form] of Object.entries(forms)) box.write(`registry/${name}.json`, form(clean(name)));
  expect(box.environment(["use", "all"])).toMatchObject(
    Object.fromEntries(Object.keys(forms).map((name) => [name, value])),
  );
});

test("a number is read as it is written", () => {
  const box = new Sandbox({ identifier: "all", requirements: ["n ==1.10"] });
  box.write(
    "registry/n.json",
    '{"identifier": "n", "version": 1.10, "environ": {"A": 1e3, "B": 12345678901234567890}}',
  );
  expect(box.environment(["use", "all"])).toMatchObject({ A: "1e3", B: "12345678901234567890" });
});
