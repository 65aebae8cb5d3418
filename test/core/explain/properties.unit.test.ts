import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { conflictOf } from "../../../src/core/explain/conflict.ts";
import { failureError } from "../../../src/core/explain/failure.ts";
import { fixesFor, type Change } from "../../../src/core/explain/fixes.ts";
import type { Reason } from "../../../src/core/explain/reason.ts";
import { members } from "../../../src/core/model/bits.ts";
import type { DefinitionData, VariantData } from "../../../src/core/model/definition.ts";
import { parseRequest } from "../../../src/core/model/request.ts";
import { solve } from "../../../src/core/resolve/solver.ts";
import { solveExhaustively, usableDefinitions } from "../resolve/exhaustive.ts";
import { catalogOf, runs, worlds, type World } from "../resolve/worlds.ts";

const LISTS = ["requirements", "constraints", "conflicts"] as const;

function conflictIn(world: World, explain = false) {
  const options = { ignoreImplicit: world.ignoreImplicit, explain };
  const problem = { catalog: catalogOf(world.layers), requests: world.requests.map(parseRequest), options };
  const outcome = solve(problem.catalog, problem.requests, options);
  return "refutation" in outcome ? conflictOf(problem, outcome.refutation) : undefined;
}

/** The cited line with its namespace spelled, since fewer requests give other hints. */
function spelled(reason: Exclude<Reason, { kind: "conditions" }>) {
  if (!("shelf" in reason.target)) return "gone";
  const { name } = reason.target.shelf;
  const rest = reason.request.text.replace(/^[\w:]+/, "");
  return `${name.includes("::") ? "" : "::"}${name}${rest}`;
}

/** The same packages with the cited lines alone, each only on the packages that it was cited for. */
function citedOnly(world: World, reasons: Reason[]): World {
  const cited = reasons.flatMap((reason) => (reason.kind === "conditions" ? [] : [reason]));
  const listsOf = (data: DefinitionData, variant?: VariantData) => {
    const own = cited.filter(
      (reason) =>
        "owner" in reason &&
        members(reason.owner.candidates)
          .map((candidate) => reason.owner.shelf.package(candidate))
          .some((owner) => owner.definition.data === data && owner.variant?.identifier === variant?.identifier),
    );
    for (const { kind, request } of own) {
      const list = `${kind}s` as (typeof LISTS)[number];
      expect([...data[list]!, ...(variant?.[list] ?? [])]).toContain(request.text);
    }
    return Object.fromEntries(LISTS.map((list) => [list, own.filter(({ kind }) => `${kind}s` === list).map(spelled)]));
  };
  const bare = { requirements: [], constraints: [], conflicts: [] };
  const definitions = usableDefinitions(world.layers).map((data) => ({
    ...data,
    ...(data.variants!.length > 0 ? bare : listsOf(data)),
    variants: data.variants!.map((variant) => ({ ...variant, ...listsOf(data, variant) })),
  }));
  const requests = cited.filter((reason) => !("owner" in reason)).map(spelled);
  return { layers: [definitions], requests, ignoreImplicit: true };
}

function fixed(world: World, changes: readonly Change[]): World {
  const replace = (kind: string, texts: string[] = []) =>
    texts.flatMap((text) => {
      const change = changes.find((change) => change.kind === kind && "from" in change && change.from.text === text);
      return change && "from" in change ? (change.to?.text ?? []) : text;
    });
  const edited = (data: DefinitionData) => {
    const edit = changes.find((change) => change.kind === "edit" && change.definition.data === data);
    if (edit?.kind !== "edit") return data;
    const part = <T extends VariantData>(part: T) => ({ ...part, [edit.list]: replace("edit", part[edit.list]) });
    return { ...part(data), variants: data.variants!.map(part) };
  };
  return {
    layers: world.layers.map((layer) => layer.map(edited)),
    requests: replace("request", world.requests),
    ignoreImplicit: world.ignoreImplicit || changes.some(({ kind }) => kind === "ignore-implicit"),
  };
}

test("the requirements that an explanation cites cannot be met, even by themselves", () => {
  let long = 0;
  const property = fc.property(worlds(), fc.boolean(), (world, explain) => {
    const conflict = conflictIn(world, explain);
    if (!conflict) return;
    const reasons = conflict.chain.flatMap(({ reason }) => reason.parts ?? reason);
    expect(solveExhaustively(citedOnly(world, reasons))).toBeNull();
    if (reasons.length >= 5) long++;

    const { message, hint } = failureError(conflict);
    expect(`${message}\n${hint}`).not.toMatch(/undefined|NaN/);
    if (!explain) expect(`${message}\n${hint}`.split("\n").length).toBeLessThanOrEqual(25);
  });
  fc.assert(property, runs(1500));
  expect(long).toBeGreaterThan(15);
});

test("without any one of them, the others can be met", () => {
  let dropped = 0;
  // A condition stays in its definition whether it is cited or not, so it could stand in for a dropped line.
  const property = fc.property(worlds({ conditions: false }), (world) => {
    const reasons = conflictIn(world, true)?.chain.map(({ reason }) => reason) ?? [];
    for (const i of reasons.keys()) expect(solveExhaustively(citedOnly(world, reasons.toSpliced(i, 1)))).not.toBeNull();
    dropped += reasons.length;
  });
  fc.assert(property, runs(400));
  expect(dropped).toBeGreaterThan(300);
});

test("every fix that is offered resolves, to what it promises", () => {
  const kinds = new Set<string>();
  const property = fc.property(worlds(), (world) => {
    const conflict = conflictIn(world);
    const fixes = conflict ? fixesFor(conflict) : [];
    expect(fixes.length).toBeLessThanOrEqual(3);
    for (const { changes, solution } of fixes) {
      expect(solveExhaustively(fixed(world, changes))).toEqual(solution.packages.map(({ id }) => id));
      kinds.add(changes.length > 1 ? "several" : changes[0]!.kind);
    }
  });
  fc.assert(property, runs(1000));
  expect([...kinds].sort()).toEqual(["edit", "ignore-implicit", "request", "several"]);
});
