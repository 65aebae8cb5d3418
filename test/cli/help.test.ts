import { expect, test } from "@jest/globals";
import { COMMANDS } from "../../src/cli/commands/load.ts";
import { COMMAND_NAMES } from "../../src/cli/commands/table.ts";
import { commandHelp, mainHelp, optionsHelp } from "../../src/cli/parse/help.ts";
import { CountingSandbox } from "../harness/counting.ts";
import { Sandbox, testWith } from "../harness/sandbox.ts";
import { Terminal } from "../harness/terminal.ts";

const box = new Sandbox();

function checkHelp(path: readonly string[]) {
  const { status, stdout, stderr } = box.wiz([...path, "--help"]);
  expect({ path, status, stderr }).toEqual({ path, status: 0, stderr: "" });
  expect(stdout).toMatch(new RegExp(`^Usage: ${["wiz", ...path].join(" ")} `));
  expect(stdout).toMatch(/\nExamples:\n {2}# \S.*\n {2}.*\bwiz /);
  const listing = stdout
    .split("\n\n")
    .filter((part) => /^(?!Examples|Options|Usage).*:\n/.test(part))
    .join("\n");
  return Array.from(listing.matchAll(/^ {2}(\S+)/gm), (match) => match[1]!);
}

test.each(COMMAND_NAMES)("wiz %s --help, and that of each subcommand, has an example", (name) => {
  for (const subcommand of checkHelp([name])) checkHelp([name, subcommand]);
});

test("wiz --help lists the commands", () => {
  expect(checkHelp([])).toEqual(expect.arrayContaining(["use", "run", "list", "search", "view", "analyze"]));
  expect(checkHelp(["list"])).toEqual(["package", "command"]);
});

test("wiz --help starts with three examples and use, and has every command once", () => {
  const names = checkHelp([]);
  expect([names[0], names.toSorted()]).toEqual(["use", COMMAND_NAMES.filter((name) => name[0] !== "_").toSorted()]);
  expect(box.wiz(["--help"]).stdout).toMatch(/\nExamples:\n( {2}# .*\n {2}wiz .*\n\n){3}Launch:\n/);
});

test("the rare options are behind wiz help options", () => {
  expect(box.wiz(["help"]).stdout).not.toContain("--os-version");
  expect(box.wiz(["help", "options"])).toEqual({
    status: 0,
    stderr: "",
    stdout: expect.stringContaining("--os-version"),
  });
});

test.each([40, 60, 80])("help fits %i columns, but for the lines to paste", async (width) => {
  const pages = [
    await mainHelp(COMMANDS, width),
    optionsHelp(width),
    commandHelp(["use"], await COMMANDS.load("use"), width),
  ];
  const lines = pages.flatMap((text) => text.split("\n")).filter((line) => !/^ {2}(#|wiz) /.test(line));
  expect(lines.filter((line) => line.length > width)).toEqual([]);
});

testWith("tmux")("help is repeated without Node, but only at the width that it was made for", async () => {
  const own = new CountingSandbox();
  expect((await own.warm(["use", "--help"])).stdout).toBe(box.wiz(["--no-cache", "use", "--help"]).stdout);
  const starts = () => own.read("node.log").length;
  const before = starts();
  const terminal = new Terminal(own, ["sh", "-c", "wiz use --help >/dev/null; wiz use --help; wiz use --help"], {
    columns: 60,
    rows: 400,
  });
  await terminal.exitStatus();
  expect(terminal.screen().match(/^ +--manifest FILE +Add what a [^\n]*\n {20}/gm)).toHaveLength(2);
  expect(starts() - before).toBe(1);
});
