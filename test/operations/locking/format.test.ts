import fs from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "@jest/globals";
import { readLock } from "../../../src/sources/lock/read.ts";
import { lockText } from "../../../src/sources/lock/write.ts";
import { Inputs } from "../../../src/support/files/inputs.ts";
import { ROOT, Sandbox } from "../../harness/sandbox.ts";

// Every later release must open this file as it is.
const FORMAT_1 = fs.readFileSync(`${ROOT}/test/fixtures/lock/format-1.lock`, "utf8");
const SYSTEM = ["--platform", "linux", "--architecture", "x86_64", "--os-name", "rocky", "--os-version", "9.4"];

const box = new Sandbox();
const read = (content: string | Uint8Array) => readLock(box.write("work/a.lock", content), new Inputs());

test("a lock of format 1 launches", () => {
  const lock = box.write("project/wiz.lock", FORMAT_1);
  expect(box.environment([...SYSTEM, "use", "--lock", lock], { env: { JOB: "7" } })).toMatchObject({
    MAYA_PATH: `${dirname(lock)}/2024:${dirname(lock)}/common:/usr/bin`,
    SHOW: "paris-demo",
    JOB: "7",
  });
  expect(box.wiz([...SYSTEM, "run", "--lock", lock, "app"])).toEqual({
    status: 0,
    stdout: "maya 2024 paris-demo\n",
    stderr: "",
  });
});

test.each([
  ["as written", FORMAT_1],
  ["with a mark and CRLF", `\ufeff${FORMAT_1.replaceAll("\n", "\r\n")}`],
  ["in UTF-16", Buffer.from(`\ufeff${FORMAT_1}`, "utf16le")],
  ["with a comment and a trailing comma", `// job 7\n${FORMAT_1.replace('"JOB"', '"JOB",')}`],
])("a lock %s is read and written back to the same bytes", (_, content) => {
  expect(lockText(read(content), box.cwd)).toBe(FORMAT_1);
});

test.each([
  ['"lock-version": 1', '"lock-version": 3, "new": 0', ":2: it has format 3, and this wiz reads format 2"],
  ['"lock-version": 1', '"identifier": "a"', ':1: this is not a wiz lock: it has no "lock-version" number'],
  ['"passthrough"', '"pasthrough"', ':27: unknown key "pasthrough"'],
  ['"registry": 1', '"registry": 2', ':66: "registry" must be a whole number below 2'],
  ['"2024.2"', "2024.2", ':45: "version" must be text'],
  ['"JOB"', "null", ':28: an entry of "passthrough" must be text'],
  ['"SITE"', '"A=B"', ':25: "A=B" cannot be a name'],
  ['"SITE"', '"SITE": "rome", "SITE"', ':25: "SITE" stands twice'],
  ["paris", "\\u0000", ':25: "SITE" holds a NUL character'],
  ["el >=9", "el 9", ':50: "os" cannot be "el 9"'],
  ["@scope/zlib", "maya", ':44: "name" is "maya" a second time'],
  ['"file": "xmlf.json",', "", ':62: "file" is missing'],
  ['  "packages"', '<<<<<<< HEAD\n  "packages"', ":37: a merge conflict is not resolved"],
  ['"paris"', "[".repeat(100_000), ":25: nested more than 64 deep"],
  [FORMAT_1.slice(600), "", "the JSON ends too early"],
  [FORMAT_1, "[]", ":1: the content must be an object"],
])("fault %# is named with its line", (from, to, message) => {
  expect(() => read(FORMAT_1.replace(from, to))).toThrow(message);
});

test("the command line names a newer format, and a lock that is not there", () => {
  const lock = box.write("newer.lock", { "lock-version": 7 });
  expect(box.wiz(["use", "--lock", lock, "--", "true"])).toEqual({
    status: 1,
    stdout: "",
    stderr: `wiz: error: ${lock}:2: it has format 7, and this wiz reads format 2\nUse a newer wiz.\n`,
  });
  expect(box.wiz(["use", "--lock", "no.lock", "--", "true"]).stderr).toContain("no.lock is missing");
  expect(box.wiz(["use", "--lock", ".", "--", "true"]).stderr).toContain("work is not a file");
});
