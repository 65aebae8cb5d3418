import { expect, test } from "@jest/globals";
import { COMMAND_NAMES } from "../../src/cli/commands/table.ts";
import { Sandbox } from "../harness/sandbox.ts";

const box = new Sandbox();

function checkHelp(path: readonly string[]) {
  const { status, stdout, stderr } = box.wiz([...path, "--help"]);
  expect({ path, status, stderr }).toEqual({ path, status: 0, stderr: "" });
  expect(stdout).toMatch(new RegExp(`^Usage: ${["wiz", ...path].join(" ")} `));
  expect(stdout).toMatch(/\nExamples:\n {2}# \S.*\n {2}.*\bwiz /);
  const listing = /\nCommands:\n((?:.+\n)+)/.exec(stdout)?.[1] ?? "";
  return Array.from(listing.matchAll(/^ {2}(\S+)/gm), (match) => match[1]!);
}

test.each(COMMAND_NAMES)("wiz %s --help, and that of each subcommand, has an example", (name) => {
  for (const subcommand of checkHelp([name])) checkHelp([name, subcommand]);
});

test("wiz --help lists the commands", () => {
  expect(checkHelp([])).toEqual(expect.arrayContaining(["use", "run", "list", "search", "view", "analyze"]));
  expect(checkHelp(["list"])).toEqual(["package", "command"]);
});
