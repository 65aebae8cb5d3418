import { rmSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { Sandbox } from "../../harness/sandbox.ts";

function analyze(box: Sandbox, ...args: string[]) {
  const { status, stdout } = box.wiz(["analyze", "--json", ...args]);
  const report = JSON.parse(stdout);
  return { status, ...report, said: report.findings.map(({ kind, message }) => `${kind}: ${message}`) };
}

test("the examples are clean, and each application keeps its alias", () => {
  const box = new Sandbox();
  expect(analyze(box, "--strict")).toMatchObject({ status: 0, said: [] });
  for (const name of ["maya", "houdini"]) {
    expect(box.wiz(["use", `${name}::xmlf`, "--", "app"]).stdout).toContain(`stands in for ${name}`);
  }
});

test("a sound registry passes", () => {
  const box = new Sandbox({ identifier: "a", requirements: ["b"] }, { identifier: "b", "install-location": "." });
  const stdout = "Analyzed 2 definitions: 0 errors, 0 warnings.\n";
  expect(box.wiz(["analyze", "--strict"])).toEqual({ status: 0, stdout, stderr: "" });
});

test("the examples have no error", () => {
  expect(analyze(new Sandbox())).toMatchObject({ status: 0, errors: 0 });
});

test("an invalid file is an error, said once, with its line and the next step", () => {
  const box = new Sandbox({ identifier: "a", enviorn: {} });
  expect(box.wiz(["analyze"])).toEqual({
    status: 1,
    stderr: "",
    stdout: `${box.path("registry/001.json")}:3: error: unknown key "enviorn" [invalid-file]
  Did you mean "environ"?

Analyzed 0 definitions: 1 error, 0 warnings.
`,
  });
});

const lib = (version, more = {}) => ({ identifier: "lib", version, ...more });
const app = (more) => ({ identifier: "app", ...more });

test.each([
  [[app({ requirements: ["gone"] })], /^app cannot be resolved: .*no package is called "gone"/],
  [[lib("1", { requirements: ["gone"] }), lib("2")], /^lib==1 cannot be resolved: .*no package is called "gone"/],
  [
    [app({ requirements: ["lib==1", "b"] }), { identifier: "b", requirements: ["lib==2"] }, lib("1"), lib("2")],
    /^app cannot be resolved: (?=.*lib==1)(?=.*lib==2)/,
  ],
  [[app({ requirements: ["lib"], conflicts: ["lib"] }), lib("1")], /^app cannot be resolved: .*lib/],
  [[app({ command: { go: "run 'it" } })], 'the alias "go" has a quote that is not closed'],
  [[lib("1.0"), lib("1")], /^lib==1.0 is also defined in \S+002.json/],
  [[lib("1", { system: { platform: "windows" } }), lib("1", { system: { platform: "windows" } })], /also defined/],
])("error %#: %j", (definitions, message) => {
  const { status, findings } = analyze(new Sandbox(...definitions));
  const file = expect.stringMatching(/001\.json$/);
  expect(findings).toMatchObject([{ severity: "error", file }]);
  expect(findings[0].message).toMatch(message);
  expect(status).toBe(1);
});

test.each([
  ["duplicate-alias", [app({ command: { go: "a" } }), lib("1", { command: { go: "b" } })], "lib wins"],
  ["overlapping-systems", [lib("1"), lib("1", { system: { arch: "z80" } })], "which is for z80"],
  ["missing-install-location", [app({ "install-root": "/no", "install-location": "${INSTALL_ROOT}/x" })], "/no/x"],
  ["missing-install-location", [app({ "install-location": "${TOP}/x", environ: { TOP: "/no" } })], "/no/x"],
  ["missing-install-location", [app({ "install-location": "opt" })], "depends on the working folder"],
  ["unresolved-reference", [app({ requirements: ["lib"] }), lib("1", { environ: { A: "$B" } })], "lib==1 leaves $B"],
  [
    "overridden-variable",
    [app({ requirements: ["lib"], environ: { A: "1" } }), lib("1", { environ: { A: "2" } })],
    "app replaces the value that lib==1 gave A",
  ],
  ["unresolvable-variant", [app({ variants: [{ identifier: "x" }, { identifier: "y", requirements: ["z"] }] })], "[y]"],
  ["unmet-condition", [app({ conditions: ["lib>1"] }), lib("1")], '"lib>1"'],
  ["auto-use-conflict", [app({ requirements: ["lib==1"] }), lib("1"), lib("2", { "auto-use": true })], "lib==2"],
  ["pre-release", [app({ requirements: ["lib"] }), lib("1b1")], "lib==1b1 is a pre-release"],
])("%s is one warning, and fails only with --strict", (kind, definitions, text) => {
  const box = new Sandbox(...definitions);
  const { status, findings } = analyze(box, "--architecture", "z80");
  expect(findings).toMatchObject([{ severity: "warning", kind, message: expect.stringContaining(text) }]);
  expect([status, analyze(box, "--architecture", "z80", "--strict").status]).toEqual([0, 1]);
});

test("what is meant is not reported", () => {
  const box = new Sandbox(
    { identifier: "site", version: "1", "auto-use": true, environ: { TOP: "/" } },
    { identifier: "site", version: "2", "auto-use": true, environ: { TOP: "/" } },
    lib("1", { command: { go: "a" }, environ: { PATH: "${TOP}:${PATH}", LIBS: "x:${LIBS}", SCREEN: "$DISPLAY" } }),
    lib("2", { command: { go: "a" } }),
    lib("3", { system: { platform: "windows" }, requirements: ["gone"] }),
    lib("3", { system: { arch: "z80" } }),
    lib("4", { disabled: true, requirements: ["gone"] }),
  );
  box.write("upper/lib.json", lib("2"));
  box.write("upper/app.json", app({ command: { go: "b" } }));
  expect(analyze(box, "-add", box.path("upper"))).toMatchObject({ status: 0, definitions: 5, said: [] });
  expect(analyze(box, "--ignore-implicit").said).toEqual([
    "unresolved-reference: lib==1 leaves ${TOP} unresolved in PATH",
  ]);
});

test("a package with conditions is resolved with them present", () => {
  const box = new Sandbox(app({ conditions: ["lib"], requirements: ["gone"] }), lib("1", { namespace: "n" }));
  expect(analyze(box).said).toEqual([expect.stringMatching(/^unresolvable: app .*"gone"/)]);
});

test.each(["--verbose", "--explain"])("%s prints the chain of a conflict", (option) => {
  const box = new Sandbox(app({ requirements: ["lib"] }), lib("1", { requirements: ["gone"] }));
  expect(box.wiz(["analyze", "app"]).stdout).not.toContain("app requires lib");
  expect(box.wiz(["analyze", "app", option]).stdout).toContain("app requires lib");
});

test("an outdated seal is an error for each file", () => {
  const box = new Sandbox(lib("1"), lib("2"));
  box.wiz(["index", box.registry]);
  expect(analyze(box).status).toBe(0);
  box.write("registry/001.json", lib("1", { description: "New" }));
  rmSync(box.path("registry/002.json"));
  box.define(lib("3"));
  const said = ["changed", "removed", "added"].map((change) => expect.stringMatching(`^outdated-seal: .*${change}`));
  expect(analyze(box)).toMatchObject({ status: 1, said });
});

test("a mistyped registry or filter does not pass", () => {
  const box = new Sandbox(lib("1"));
  const findings = [{ kind: "missing-registry", file: box.path("work/nowhere") }];
  expect(analyze(box, "-r", "nowhere")).toMatchObject({ status: 1, findings });
  expect(box.wiz(["analyze", "lbi"])).toMatchObject({ status: 1, stderr: expect.stringContaining('mean "lib"?') });
});

test("filters choose the definitions, and --verbose lists them", () => {
  const box = new Sandbox(app({ requirements: ["lib"] }), lib("1"), { identifier: "bad", requirements: ["gone"] });
  expect(analyze(box, "-V", "APP", "li")).toMatchObject({
    status: 0,
    results: [
      { id: "app", resolved: true, packages: 2 },
      { id: "lib==1", resolved: true, packages: 1 },
    ],
  });
  expect(box.wiz(["analyze", "--verbose"]).stdout).toMatch(/^app +2 packages +\d\.\d{3}\nbad +fails /m);
});

test.each(["-d", "--duration-threshold"])("%s sets what counts as slow", (option) => {
  const box = new Sandbox(lib("1"));
  expect(analyze(box, option, "0").said).toEqual([expect.stringMatching(/^slow: lib==1 took/)]);
  expect(analyze(box, option, "600.5").said).toEqual([]);
  expect(box.wiz(["analyze", option, "soon"]).status).toBe(2);
});

test("the limits of wiz 3.7 are accepted, and change nothing", () => {
  const box = new Sandbox(app({ requirements: ["gone"] }));
  expect(box.wiz(["analyze", "-e", "1", "-mc", "1", "-ma", "1"])).toEqual(box.wiz(["analyze"]));
});

test("an escape sequence in a file's name or content does not reach the output", () => {
  const box = new Sandbox(app({ "install-location": "/\x1b[2J" }));
  box.write("registry/\x1b[2J.json", "{");
  const { stdout } = box.wiz(["analyze"]);
  expect(stdout.match(/\\x1b\[2J/g)).toHaveLength(2);
  expect(stdout).not.toContain("\x1b");
});
