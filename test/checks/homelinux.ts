// Plans every real HomeLinux recipe, and compares four plans with those worked out from the format's rules.
// It downloads nothing and runs no recipe. Usage: homelinux.ts FOLDER, where FOLDER holds db/ and models/.
import assert from "node:assert/strict";
import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Host } from "../../src/operations/recipes/host.ts";
import { recipeLacks } from "../../src/operations/recipes/missing-parts.ts";
import type { PlanEntry } from "../../src/operations/recipes/plan-entries.ts";
import { makePlan } from "../../src/operations/recipes/plan/plan.ts";
import { Config } from "../../src/sources/formats/homelinux/config.ts";
import { parseDependencies } from "../../src/sources/formats/homelinux/dependency.ts";
import { RecipeTree } from "../../src/sources/formats/homelinux/tree.ts";

const RECIPES = 380;
const LEAST_PLANS = 328;

const folder = process.argv.at(-1)!;

function planAll(): void {
  const tree = new RecipeTree([folder], new Config([]));
  const host = new Host("default", tree.folders);
  const recipes = tree.names().map((name) => tree.recipe(name));
  assert.equal(recipes.length, RECIPES);
  let plans = 0;
  let complete = 0;
  for (const { name } of recipes) {
    const { jobs } = makePlan({ tree, host, requests: parseDependencies(name), use: [], built: [] });
    assert.equal(jobs.at(-1)!.name, name);
    if (jobs.some(({ unmet }) => unmet.length > 0)) {
      const { status, stderr } = wizBuild(name, []);
      const fault = /\/(db\/\S+\.json:\d+: it needs .*)/.exec(stderr)?.[1];
      assert.ok(status === 1 && fault, `the message for ${name} names no line of a recipe:\n${stderr}`);
      console.log(`${name}: ${fault}`);
      continue;
    }
    plans++;
    const lacks = jobs.flatMap((j) => (j.onHost ? [] : recipeLacks(tree, j.recipe, j.edition.data, j.options)));
    if (lacks.length === 0) complete++;
  }
  console.log(
    `${recipes.length} recipes load. ${plans} give a plan, and ${complete} of those lack no file or function.`,
  );
  assert.ok(plans >= LEAST_PLANS, `fewer than ${LEAST_PLANS} plans`);
}

function wizBuild(request: string, flags: readonly string[]): SpawnSyncReturns<string> {
  const home = join(folder, "..", "home");
  mkdirSync(join(home, ".wiz", "builds"), { recursive: true });
  writeFileSync(join(home, ".wiz", "builds", "homelinux.json"), JSON.stringify({ use: { all: flags } }));
  const args = ["build", "--dry-run", "--json", "--recipes", folder, request];
  return spawnSync("bin/wiz", args, { env: { PATH: process.env.PATH, HOME: home }, encoding: "utf8" });
}

function dryRun(request: string, flags: readonly string[]): { all: PlanEntry[]; own: PlanEntry; needs: string[] } {
  const { stdout, stderr } = wizBuild(request, flags);
  assert.ok(stdout, `no plan for ${request}:\n${stderr}`);
  const all = (JSON.parse(stdout) as { packages: PlanEntry[] }).packages;
  const own = all.at(-1)!;
  return { all, own, needs: own.dependencies.map(({ name }) => name.split("/")[1]!) };
}

function workedExamples(): void {
  const summary = ({ own, needs }: ReturnType<typeof dryRun>): string[] => [
    `${own.version} :${own.slot}`,
    needs.join(" "),
    own.options.join(" "),
  ];
  assert.deepEqual(summary(dryRun("bash", ["readline", "-net", "+afs"])), [
    "5.2 :0",
    "ncurses readline",
    "--with-afs --disable-net-redirections --enable-readline --enable-history --enable-bang-history",
  ]);
  assert.deepEqual(summary(dryRun("freetype", ["+png", "-bzip2"])), [
    "2.13.2 :2",
    "libpng",
    "--with-bzip2=no --with-png=yes",
  ]);

  const gcc = dryRun("gcc <7", []);
  const withs = gcc.needs.map((name) => `--with-${name}=${gcc.all.find((e) => e.name === `dev-libs/${name}`)!.prefix}`);
  assert.deepEqual(summary(gcc), [
    "6.5.0 :6.5",
    "gmp mpfr mpc",
    `${withs.join(" ")} --disable-multilib --disable-bootstrap --enable-languages=c,c++,fortran`,
  ]);
  assert.equal(gcc.own.module, "gcc-6.5.0");

  const gtkmm = dryRun("gtkmm :3", ["+doc", "+X"]);
  assert.deepEqual(summary(gtkmm), [
    "3.24.9 :3",
    "pangomm atkmm graphviz libxslt doxygen gtk+",
    "CXXFLAGS=-std=c++11 $(hl_option_if_config_has enable-gtk-doc) --enable-documentation",
  ]);
  assert.equal(gtkmm.own.dependencies.at(-1)!.slot, "3");
  console.log("The four worked examples match.");
}

planAll();
workedExamples();
