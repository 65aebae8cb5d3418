import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { IndexFile } from "../../../../src/sources/formats/rez/repository/index-file.ts";
import { ROOT } from "../../../harness/sandbox.ts";
import { RezSandbox, commands, settle } from "./support.ts";

/** Enough names that a plan proves them in the way that it does a studio's. */
function studio() {
  const names = Array.from({ length: 130 }, (_, i) => `p${i}`);
  return new RezSandbox({
    ...Object.fromEntries(names.map((name) => [`${name}/1`, ""])),
    "all/1": `requires = ${JSON.stringify(names)}`,
  });
}

test.each([true, false])("a release and a withdrawal show through a kept plan (sealed: %s)", async (sealed) => {
  const box = studio();
  await settle();
  if (sealed) box.wiz(["index", `rez:${box.repository}`]);
  const starts = box.countNode();
  const changes: [() => unknown, string][] = [
    [() => undefined, "1"],
    [() => box.write("packages/p99/.building2", "") && box.folder("packages/p99/2"), "1"],
    [() => box.release({ "p99/2": "" }), "2"],
    [() => box.release({ "p99/2": "requires = ['gone']" }), "1"],
    [() => box.release({ "p99/3": "" }), "3"],
    [() => box.write("packages/p99/.ignore3", ""), "1"],
  ];
  for (const [change, version] of changes) {
    change();
    await settle();
    for (let i = 0; i < 2; i++) expect(box.use("all").REZ_P99_VERSION).toBe(version);
    expect(starts()).toBe(1);
  }
});

test("a seal is trusted for the families that it has, runs nothing, and can be checked", async () => {
  const box = new RezSandbox({ "a/1": "tools = ['old']", "b/1": "import os\ndescription = os.environ['WHO']" });
  const index = (...words: string[]) =>
    box.wiz(["index", ...words, `rez:${box.repository}`], { env: { WIZ_PYTHON: "/absent" } });
  await settle();
  expect(index().stderr).toContain("with 1 definition.");
  expect(index("--check").status).toBe(0);
  box.release({ "a/1": "tools = ['new']", "c/1": "" });
  const listed = (who: string) => box.wiz(["--rez", "search", "--json", "rez"], { env: { WHO: who } }).stdout;
  await settle();
  expect(listed("first")).toMatch(/"old"[^]*"first"[^]*rez::c/);
  expect(listed("second")).toContain('"second"');
  expect(index("--check")).toMatchObject({
    status: 1,
    stdout: `changed ${box.repository}/a\nadded ${box.repository}/c\n`,
  });

  fs.truncateSync(box.path("packages/.wiz-rez-index"), 60);
  expect(box.attempt("a")).toMatchObject({ stdout: "a-1\n", stderr: expect.stringContaining("Run: wiz index rez:") });
  expect(index("--remove").stderr).toContain("Unsealed");
});

test("an index of version 1 opens", () => {
  const family = new IndexFile(`${ROOT}/test/fixtures/rez-index-1`).family("mtoa")!;
  expect(family.versions).toEqual(["5.4.0"]);
  expect(family.release(0)).toMatchObject({ variants: [["maya-2024"], ["maya-2025"]], phases: ["commands"] });

  // Its families' folders are empty here, so only the seal can tell what they hold.
  const box = new RezSandbox();
  fs.copyFileSync(`${ROOT}/test/fixtures/rez-index-1`, box.path("packages/.wiz-rez-index"));
  const times = { maya: "976547645", mtoa: "977595099", python: "978091961" };
  for (const [name, time] of Object.entries(times))
    box.run("touch", ["-d", `2026-12-24T09:38:35.${time}Z`, box.folder(`packages/${name}`)]);
  const { stdout } = box.wiz(["--rez", "graph", "maya-2024", "mtoa"]);
  expect(stdout).toMatch(/rez::maya==2024\.2[^]*rez::python==3\.11\.9[^]*rez::mtoa\[0\]==5\.4\.0/);
});

test("analyze reports a broken file and a version that cannot be resolved, and runs no commands", async () => {
  const box = new RezSandbox({ "a/1": commands("stop('ran')"), "a/2": "requires = ['gone']", "b/1": "variants = 1" });
  await settle();
  box.wiz(["index", `rez:${box.repository}`]);
  const { findings } = JSON.parse(box.wiz(["--rez", "analyze", "--json"]).stdout);
  expect(findings.map(({ kind, file }: Record<string, string>) => `${kind} ${file}`)).toEqual([
    `unresolvable ${box.repository}/a/2/package.py`,
    `invalid-file ${box.repository}/b/1/package.py`,
  ]);
});
