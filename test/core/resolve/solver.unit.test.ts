import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { parseRequest } from "../../../src/core/model/request.ts";
import { solve } from "../../../src/core/resolve/solver.ts";
import { solveExhaustively } from "./exhaustive.ts";
import { catalogOf, runs, worlds } from "./worlds.ts";

test("the solver agrees with an exhaustive search on random registries", () => {
  const seen = { solved: 0, refuted: 0, backtracked: 0, dormant: 0, woken: 0, prerelease: 0, cyclic: 0 };
  const property = fc.property(worlds(), (world) => {
    let learned = false;
    const outcome = solve(catalogOf(world.layers), world.requests.map(parseRequest), {
      ignoreImplicit: world.ignoreImplicit,
      onStep: (step) => (learned ||= step.kind === "learn"),
    });
    const solution = "solution" in outcome ? outcome.solution : undefined;
    expect(solution?.packages.map(({ id }) => id) ?? null).toEqual(solveExhaustively(world));

    if (!solution) return void seen.refuted++;
    const edges = solution.edges();
    seen.solved++;
    if (learned) seen.backtracked++;
    if (solution.choices.size > solution.packages.length) seen.dormant++;
    if (solution.packages.some(({ definition }) => definition.conditions.length > 0)) seen.woken++;
    if (solution.warnings.length > 0) seen.prerelease++;
    if (edges.some((a) => a.from !== a.to && edges.some((b) => a.from === b.to && a.to === b.from))) seen.cyclic++;
  });
  fc.assert(property, runs(2000));
  // The comparison means something only if the registries reach each of these.
  expect(Object.entries(seen).filter(([, count]) => count < 15)).toEqual([]);
});
