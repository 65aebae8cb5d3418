import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { analyze } from "../../../src/operations/inspect/analyze/analyze.ts";
import { Session } from "../../../src/session/session.ts";
import { sealRegistry } from "../../../src/sources/registry/seal.ts";
import { loadSettings } from "../../../src/sources/settings/load.ts";
import { Inputs } from "../../../src/support/files/inputs.ts";
import { Sandbox } from "../../harness/sandbox.ts";

const examinedIn = (said: string) =>
  /to examine: (\d+), of which other threads took (\d+)/.exec(said)!.slice(1).map(Number);

/** The analysis without its times, and how many definitions were examined for it. */
async function analysis(box: Sandbox, options: object = {}, filters: string[] = [], slowSeconds = 1000) {
  let said = "";
  const inputs = new Inputs({ ...box.env }, box.cwd);
  const reporter = { warn() {}, debug: (line: string) => void (said += line) };
  const registries = [box.folder("registry"), box.folder("upper")];
  const session = new Session(
    inputs,
    loadSettings(inputs, reporter.warn),
    { registries, noCwd: true, ...options },
    reporter,
  );
  try {
    const { results, ...rest } = await analyze(session, filters, slowSeconds);
    return {
      report: { ...rest, results: results.map((result) => ({ ...result, seconds: 0 })) },
      examined: examinedIn(said)[0]!,
    };
  } catch (error) {
    if ((error as { code?: string }).code !== "unknown-package") throw error;
    return { report: undefined, examined: 0 };
  }
}

const seldom = <T>(arbitrary: fc.Arbitrary<T>, odds: number) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: odds }, { arbitrary, weight: 1 });
const identifier = fc.constantFrom(..."abcdefg");
const request = fc
  .tuple(seldom(fc.constantFrom("x::", "y::"), 8), identifier, seldom(fc.constantFrom("<2", ">=2", "==1", "[v]"), 2))
  .map((parts) => parts.join(""));
const requests = (odds: number) => seldom(fc.array(request, { minLength: 1, maxLength: 2 }), odds);
const environ = fc.constantFrom({ A: "one" }, { A: "two" }, { A: "${A}:${B}" }, { B: "${LANG}" });
const definition = fc.record({
  identifier,
  namespace: seldom(fc.constantFrom("x", "y"), 6),
  version: fc.oneof(
    { arbitrary: fc.constantFrom("1", "2", "3", "4rc1"), weight: 15 },
    { arbitrary: fc.constant(undefined), weight: 1 },
  ),
  requirements: requests(1),
  constraints: requests(4),
  conflicts: requests(6),
  conditions: requests(8),
  variants: seldom(
    fc.record({ identifier: fc.constant("v"), requirements: requests(1) }).map((v) => [v]),
    4,
  ),
  environ: seldom(environ, 2),
  unset: seldom(fc.constant(["B"]), 10),
  "install-location": seldom(fc.constantFrom("${HOME}/place", "${HOME}/${LANG}", "${HOME}/${A}", "~/place"), 3),
  "auto-use": seldom(fc.constant(true), 25),
  disabled: seldom(fc.constant(true), 15),
  system: seldom(fc.constant({ platform: "mac" }), 12),
});
const file = fc.tuple(fc.constantFrom("registry", "registry", "upper"), fc.nat(9)).map(([r, n]) => `${r}/${n}.json`);
const edit = fc.record({ file, definition });
const step = fc.record({
  edit: fc.option(edit, { freq: 4, nil: undefined }),
  remove: seldom(file, 3),
  toggle: seldom(fc.constantFrom("place", "C", "one"), 4),
  language: seldom(fc.constantFrom("C", "POSIX", ""), 8),
  settings: seldom(fc.constantFrom("", 'environ.passthrough = ["B"]', 'environ.initial.A = "one"'), 10),
  seal: seldom(fc.boolean(), 3),
  filters: seldom(fc.array(identifier, { maxLength: 1 }), 4),
  options: seldom(fc.constantFrom({ ignoreImplicit: true }, { system: { platform: "mac" } }), 8),
});

test("after any change, the findings are those of an analysis with no cache", async () => {
  const totals = { kept: 0, fresh: 0, kinds: new Set<string>() };
  const history = [
    fc.array(edit, { minLength: 14, maxLength: 20 }),
    fc.array(step, { minLength: 12, maxLength: 12 }),
  ] as const;
  const property = fc.asyncProperty(...history, async (start, steps) => {
    const box = new Sandbox();
    for (const { file, definition } of start) box.write(file, definition);
    for (const { edit, remove, toggle, language, settings, seal, filters, options } of steps) {
      if (edit) box.write(edit.file, edit.definition);
      if (remove) fs.rmSync(box.path(remove), { force: true });
      if (toggle && fs.existsSync(`${box.home}/${toggle}`)) fs.rmdirSync(`${box.home}/${toggle}`);
      else if (toggle) box.folder(`home/${toggle}`);
      if (language !== undefined) box.env.LANG = language || undefined;
      if (settings !== undefined) box.write("home/.wiz/config.toml", settings);
      if (seal) sealRegistry(box.folder("registry"));
      else if (seal === false) fs.rmSync(box.path("registry/.wiz-index"), { force: true });
      const kept = await analysis(box, options, filters);
      const fresh = await analysis(box, { ...options, noCache: true }, filters);
      expect(kept.report).toEqual(fresh.report);
      totals.kept += kept.examined;
      totals.fresh += fresh.examined;
      for (const { kind } of fresh.report?.findings ?? []) totals.kinds.add(kind);
    }
  });
  await fc.assert(property, { seed: 15, numRuns: 60, endOnFailure: true });
  expect(totals.kept).toBeLessThan(totals.fresh * 0.7);
  expect(totals.kinds.size).toBeGreaterThanOrEqual(12);
});

test("only what a change can reach is examined again", async () => {
  const box = new Sandbox();
  const [base, , , , , app] = box.define(
    { identifier: "base" },
    { identifier: "lib", version: "1" },
    { identifier: "lib", version: "2", requirements: ["base"] },
    { identifier: "other", constraints: ["lib<2"] },
    { identifier: "app", version: "1" },
    { identifier: "app", version: "2", requirements: ["lib", "missing"] },
  );
  const counts = [(await analysis(box)).examined, (await analysis(box)).examined];
  box.write(base!, { identifier: "base", environ: { A: "b" } });
  counts.push((await analysis(box)).examined);
  box.write(app!, { identifier: "app", version: "2", requirements: ["lib"] });
  counts.push((await analysis(box)).examined, (await analysis(box, {}, [], 0)).examined);
  expect(counts).toEqual([6, 0, 3, 1, 6]);
});

test("a file that agreed with its seal is checked again when either changes, and a damaged cache costs only time", async () => {
  const box = new Sandbox();
  const [file] = box.define({ identifier: "a", version: "1" });
  const kinds = async () => {
    // A file's time is trusted only once it is some moments old.
    await setTimeout(60);
    return (await analysis(box)).report!.findings.map(({ kind }) => kind);
  };
  sealRegistry(box.registry);
  const firstSeal = box.read("registry/.wiz-index");
  expect([await kinds(), await kinds()]).toEqual([[], []]);
  box.write(file!, { identifier: "a", version: "2" });
  expect([await kinds(), await kinds()]).toEqual([["outdated-seal"], ["outdated-seal"]]);
  sealRegistry(box.registry);
  expect(await kinds()).toEqual([]);
  box.write("registry/.wiz-index", firstSeal);
  expect(await kinds()).toEqual(["outdated-seal"]);
  const folder = `${box.home}/.cache/wiz/indexes`;
  const kept = fs.readdirSync(folder).find((name) => name.startsWith("analysis-"))!;
  for (const text of ["null", "{}", '{"owner":']) {
    box.write(`${folder}/${kept}`, text);
    expect((await analysis(box)).examined).toBe(1);
  }
});

test("threads give what one thread gives, and what they rest on is watched too", async () => {
  const box = new Sandbox();
  for (let i = 0; i < 1100; i++) {
    const requirements = i % 100 > 0 ? [`p${i - (i % 100)}`, ...(i % 7 === 0 ? ["absent"] : [])] : [];
    const rest = { environ: { A: `${i % 3}` }, "install-location": `/nowhere/\${LANG}` };
    box.write(`registry/${i}.json`, { identifier: `p${i}`, requirements, ...rest });
  }
  const run = (LANG: string, ...filters: string[]) => {
    const args = ["-r", box.registry, "-v", "debug", "analyze", "--json", "-d", "1000", ...filters];
    const { stdout, stderr } = box.wiz(args, { env: { LANG } });
    return { findings: JSON.parse(stdout).findings, examined: examinedIn(stderr) };
  };
  const threaded = run("C");
  expect(threaded.examined).toEqual([1100, 1100]);
  const alone = (
    await Promise.all(
      [..."0123456789"].map((digit) => ((box.env.LANG = "C"), analysis(box, { noCache: true }, [`p${digit}`]))),
    )
  ).flatMap(({ report }) => report!.findings);
  const sorted = (findings: object[]) => [...new Set(findings.map((one) => JSON.stringify(one)))].sort();
  expect(sorted(threaded.findings)).toEqual(sorted(alone));
  expect([run("C"), run("POSIX", "p99").examined]).toEqual([{ ...threaded, examined: [0, 0] }, [11, 0]]);
});
