import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { LAUNCHING } from "../../src/cli/commands/launch/launching.ts";
import { GLOBAL_OPTIONS } from "../../src/cli/parse/global-options.ts";
import { parsePlainForm } from "../../src/cli/parse/parse.ts";
import { parseWithYargs } from "../../src/cli/parse/yargs.ts";
import { Sandbox } from "../harness/sandbox.ts";

test("whatever the quick parser accepts, yargs reads the same way", () => {
  const options = { ...GLOBAL_OPTIONS, ...LAUNCHING.options };
  const names = Object.entries(options).flatMap(([name, { short }]) => [`--${name}`, ...(short ? [`-${short}`] : [])]);
  const words = ["maya", "007", "1e3", "true", "false", "", "a b", "a=b", "a.b", "x[1] >=2", '"a"', "'b'", "help"];
  const args = fc.array(fc.oneof(fc.constantFrom(...names), fc.constantFrom(...words)), { maxLength: 7 });
  const agrees = fc.property(args, (line) => {
    const plain = parsePlainForm(line, options);
    fc.pre(plain !== undefined);
    expect(parseWithYargs(line, options, ["use"])).toEqual(plain);
  });
  fc.assert(agrees, { seed: 2, numRuns: 500 });
});

const box = new Sandbox();

test("an option may be joined to its value with =", () => {
  expect(box.environment(["--init=A=1=2", "use", "maya"]).A).toBe("1=2");
});

test.each([
  [["ues", "maya"], 'Did you mean "wiz use"?'],
  [["use", "--veiw", "maya"], 'Did you mean "--view"?'],
  [["use", "maya", "-r"], "--registry needs DIR"],
  [["-v", "loud", "use", "maya"], "must be debug, info, warning or error"],
  [["-rd", "deep", "use", "maya"], "must be a whole number"],
  [["use", "--", "true"], "no package is requested"],
  [["run"], "needs ALIAS"],
  [["view", "maya", "scene.ma"], 'does not expect "scene.ma"'],
  [["search", "-az", "maya"], "has no option -az"],
  [["cache"], "Commands:"],
  [[], "Examples:"],
])("wrong usage exits with 2: wiz %j", (args, message) => {
  expect(box.wiz(args)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
