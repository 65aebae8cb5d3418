import { expect, test } from "@jest/globals";
import { examineDefinition } from "../../../src/sources/registry/definition-file.ts";

const remarks = (keys: string) =>
  examineDefinition(`{"identifier": "app",\n${keys}}`, "app.json").remarks.map(
    ({ line, reason }) => `${line}: ${reason}`,
  );

test.each([
  ['"environ": {"A": "1",\n"A": "2"}', '3: "A" stands twice, so the one on line 2 is passed over'],
  ['"identifier": "app"', '2: "identifier" stands twice, so the one on line 1 is passed over'],
  ['"environ": {"A": "1"},\r\n"environ": {}', '3: "environ" stands twice, so the one on line 2 is passed over'],
  ['"environ": {"A": "1", "\\u0041": "2"}', '2: "A" stands twice, so the one on line 2 is passed over'],
  ['"environ": {"A" /* old */ : "1", "A": "2",}', '2: "A" stands twice, so the one on line 2 is passed over'],
  [
    '"variants": [{"identifier": "a", "command": {"x": "1", "x": "1"}}]',
    '2: "x" stands twice, so the one on line 2 is passed over',
  ],
  ['"install-location": "~/dev"', '2: the ~ in "install-location" is not expanded'],
  ['"install-root": "~"', '2: the ~ in "install-root" is not expanded'],
  ['"environ": {\n"PATH": "/opt:~/bin"}', '3: the ~ in "PATH" is not expanded'],
  ['"environ": {"A": "~anna/x"}', '2: the ~ in "A" is not expanded'],
  ['"command": {"x": "tool --in ~/x"}', '2: the ~ in "x" is not expanded'],
  ['"variant": [{"identifier": "a",\n"environ": {"A": "~"}}]', '3: the ~ in "A" is not expanded'],
])("%s gets a remark", (keys, remark) => {
  expect(remarks(keys)).toEqual([remark]);
});

test.each([
  '"environ": {"A": "1", "a": "2"}, "command": {"A": "x"}',
  '"environ": {"A": "{\\"A\\": 1, \\"A\\": 2}"}',
  '"environ": {"__proto__": "1"} // "environ": {}\n',
  '"variants": [{"identifier": "a"}, {"identifier": "b"}]',
  '"requirements": ["python ~=3.11"], "description": "in ~/dev"',
  '"environ": {"URL": "http://host/~anna/x", "BACKUP": "file~", "SUFFIX": "~1", "KEPT": {"literal": "~/x"}}',
  `"command": {"x": "sh -c 'ls ~/x'", "y": "echo \\\\~/x"}`,
])("%s gets none", (keys) => {
  expect(remarks(keys)).toEqual([]);
});
