import { expect, test } from "@jest/globals";
import { splitRequests } from "../../../src/operations/locking/request-list.ts";
import { Sandbox, testWith } from "../../harness/sandbox.ts";

const box = new Sandbox(
  {
    identifier: "app",
    version: "1",
    requirements: ["old"],
    environ: { PATH: "/app/1:${PATH}", CACHE: "${HOME}/1" },
    command: { app: "app-1", legacy: "app-1 --legacy" },
  },
  {
    identifier: "app",
    version: "2",
    environ: { PATH: "/app/2:${PATH}", CACHE: "${HOME}/2" },
    command: { app: "app-2 'a b'" },
  },
  { identifier: "old", environ: { OLD: "yes" } },
  { identifier: "new", environ: { NEW: "\u001b[2J\n" } },
  { identifier: "x", environ: { LIST: "x:${LIST}" } },
  { identifier: "y", environ: { LIST: "y:${LIST}" } },
);

test("packages, variables and aliases are compared", () => {
  expect(box.wiz(["diff", "app <2", "app >= 2, <3 new"])).toEqual({
    status: 0,
    stderr: "",
    stdout: `Packages
  ~ app==1 -> app==2
  + new
  - old

Variables
  ~ CACHE
      - \${HOME}/1
      + \${HOME}/2
  + NEW=\\x1b[2J\\n
  - OLD=yes
  ~ PATH
      - /app/1
      + /app/2

Aliases
  ~ app
      - app-1
      + app-2 'a b'
  - legacy=app-1 --legacy
`,
  });
});

test("a new order is a difference", () => {
  const { status, stdout } = box.wiz(["diff", "x y", "y x", "--json", "--exit-code"]);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toEqual({
    packages: [],
    reordered: true,
    variables: [{ name: "LIST", from: "x:y", to: "y:x" }],
    aliases: [],
  });
  expect(box.wiz(["diff", "x y", "y x"]).stdout).toContain("  ~ LIST\n      - x:y\n      + y:x\n");
});

test("a side is a lock under any name, and a file that is no lock does not hide a package", () => {
  box.wiz(["lock", "app", "-o", "monday"]);
  box.write("work/app", "#!/bin/sh\n");
  expect(box.wiz(["diff", "monday", "app", "--exit-code"])).toEqual({
    status: 0,
    stdout: "",
    stderr: "They are the same.\n",
  });
  expect(box.wiz(["diff", "gone.lock", "app"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("missing"),
  });
});

testWith("bash")("two locks need no registry, and may come through a pipe or from another system", () => {
  box.wiz(["lock", "x", "-o", "x.lock", "--platform", "windows"]);
  box.wiz(["lock", "x", "old", "-o", "more.lock"]);
  expect(box.run("bash", ["-c", "wiz diff <(cat x.lock) more.lock"], { env: { WIZ_REGISTRY_PATH: "/gone" } })).toEqual({
    status: 0,
    stdout: "Packages\n  + old\n\nVariables\n  + OLD=yes\n",
    stderr: "",
  });
});

test.each([
  ["", []],
  ["a b==1 ::c", ["a", "b==1", "::c"]],
  ["maya::xmlf[2024] >=1, <2 b", ["maya::xmlf[2024] >=1, <2", "b"]],
  ["a ( >= 1 , != 1.5 ) b ~= 2.1", ["a ( >= 1 , != 1.5 )", "b ~= 2.1"]],
  ["a [two words] b", ["a [two words]", "b"]],
  ["a>=1, b , 'c <2'", ["a>=1", "b", "c <2"]],
])("the list %j is split into requests", (text, requests) => {
  expect(splitRequests(text)).toEqual(requests);
});
