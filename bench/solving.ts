import { Catalog } from "../src/core/model/catalog.ts";
import { parseRequest } from "../src/core/model/request.ts";
import { solve } from "../src/core/resolve/solver.ts";
import { hostSystem } from "../src/sources/registry/host.ts";
import { openRegistry } from "../src/sources/registry/open.ts";
import { Inputs } from "../src/support/files/inputs.ts";
import { median } from "./timing.ts";

const PASSES = 5;

export interface Solved {
  readonly request: string;
  readonly milliseconds: number;
  readonly solvable: boolean;
}

/** Solves each of the studio's requests once, in a new catalog whose definitions have all been decoded. */
function onePass(registry: string): Solved[] {
  const inputs = new Inputs();
  const catalog = new Catalog([openRegistry(registry, { inputs }).layer], hostSystem(inputs));
  for (const name of catalog.names()) catalog.shelf(name)?.definitions();
  return catalog
    .names()
    .filter((name) => /^request-\d+$/.test(name))
    .map((request) => {
      const started = performance.now();
      const outcome = solve(catalog, [parseRequest(request)]);
      return { request, milliseconds: performance.now() - started, solvable: "solution" in outcome };
    });
}

/** Each request's median over several passes. One pass is so short that a moment's load would decide it. */
export function timeSolving(registry: string): Solved[] {
  const passes = Array.from({ length: PASSES }, () => onePass(registry));
  return passes[0]!.map((solved, i) => ({
    ...solved,
    milliseconds: median(passes.map((pass) => pass[i]!.milliseconds)),
  }));
}
