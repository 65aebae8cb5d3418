import { expect, test } from "@jest/globals";
import { Sandbox } from "../../harness/sandbox.ts";

const SYSTEM = ["--platform", "linux", "--architecture", "x86_64", "--os-name", "rocky", "--os-version", "9"];

const box = new Sandbox(
  { identifier: "houdini", version: "20.5" },
  { identifier: "xcode", version: "15", system: { platform: "mac" } },
  { identifier: "shake", version: "4.1", disabled: true },
  { identifier: "xmlf", namespace: "maya" },
  { identifier: "xmlf", namespace: "nuke" },
  { identifier: "half", version: "1" },
  { identifier: "half" },
);

test.each([
  ["an unknown name suggests near ones", "hudini", `no package is called "hudini"\nDid you mean "houdini"?`],
  [
    "a package for another system says so",
    "xcode",
    `xcode==15 exists only for mac, and this is linux x86_64 rocky 9
See ${box.registry}/002.json. --platform, --architecture, --os-name and --os-version choose a system.`,
  ],
  [
    "a disabled package says so",
    "shake",
    `shake==4.1 is disabled\nTo use it, remove "disabled" from ${box.registry}/003.json.`,
  ],
  [
    "an ambiguous name lists its namespaces",
    "xmlf",
    `"xmlf" could be maya::xmlf or nuke::xmlf\nSpell the namespace, as in maya::xmlf.`,
  ],
  ["a missing version lists the others", "houdini>21", `no version of houdini matches "houdini>21"\nhoudini has 20.5.`],
  ["a missing variant says so", "houdini[py3]", `houdini has no variant "py3"\nIt has no variants.`],
  [
    "versioned and unversioned definitions cannot be ranked",
    "half",
    `half has both versioned and unversioned definitions\nAdd a "version" to ${box.registry}/007.json, or remove it.`,
  ],
])("%s", (_, request, message) => {
  expect(box.wiz([...SYSTEM, "use", request, "--", "true"])).toEqual({
    status: 1,
    stdout: "",
    stderr: `wiz: error: ${message}\n`,
  });
});

test("a malformed request points at the place", () => {
  expect(box.wiz(["use", "houdini >=1, 2", "--", "true"])).toEqual({
    status: 2,
    stdout: "",
    stderr: `wiz: error: malformed request: expected one of == != >= <= > < ~=, as in ==2
  houdini >=1, 2
               ^
A request looks like "maya::xmlf[2024] >=1, <2". Quote it if it has spaces, brackets, < or >.
`,
  });
});
