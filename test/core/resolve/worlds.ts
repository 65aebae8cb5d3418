import fc from "fast-check";
import { Catalog } from "../../../src/core/model/catalog.ts";
import { toDefinition, type DefinitionData } from "../../../src/core/model/definition.ts";
import { memoryLayer } from "../../../src/core/model/layer.ts";

/** Registries, lowest layer first, and what is asked of them. */
export interface World {
  layers: DefinitionData[][];
  requests: string[];
  ignoreImplicit: boolean;
}

export const SYSTEM = { platform: "linux", arch: "x86_64", osName: "rocky", osVersion: "9.4" };

/** Newest first. */
export const VERSIONS = ["3.0", "2.0", "2.0b1", "1.0"];

/** What each specifier admits, by PEP 440. */
export const ADMITTED: Record<string, string[]> = {
  "": VERSIONS,
  "==1.0": ["1.0"],
  "==2.0": ["2.0"],
  "==3.0": ["3.0"],
  "==2.0b1": ["2.0b1"],
  "==2.*": ["2.0", "2.0b1"],
  ">=2.0": ["3.0", "2.0"],
  ">=2.0b1": ["3.0", "2.0", "2.0b1"],
  "<2.0": ["1.0"],
  "<3.0": ["2.0", "2.0b1", "1.0"],
  "!=2.0": ["3.0", "2.0b1", "1.0"],
  ">1.0, !=3.0": ["2.0", "2.0b1"],
};

export function catalogOf(layers: DefinitionData[][]) {
  const made = layers.map((layer, n) => {
    const registry = `/layer${n}`;
    const file = (i: number) => `${registry}/${String(i).padStart(3, "0")}.json`;
    const definitions = layer.map((data, i) => toDefinition(data, { registry, file: file(i) }));
    return memoryLayer(registry, definitions);
  });
  return new Catalog(made, SYSTEM);
}

function seldom<T, U>(odds: number, rare: fc.Arbitrary<T>, usual: U) {
  return fc.oneof({ weight: odds, arbitrary: fc.constant(usual) }, { weight: 1, arbitrary: rare });
}

/** The names of one world: plain ones, or ones that share identifiers across namespaces. */
const NAME_SETS = [
  ["a", "b", "c"],
  ["a", "b", "c", "d"],
  ["a", "b", "c", "d", "e"],
  ["a", "b", "m::c", "n::c", "m::d"],
  ["a", "m::a", "n::a", "n::b", "c"],
  ["m", "n", "m::a", "n::a", "b"],
  ["m::m", "n::m", "n::a", "m::b", "n::b"],
];

function worldOf(names: string[], conditions: boolean): fc.Arbitrary<World> {
  const bare = names.map((name) => name.split("::").at(-1)!);
  const spelled = names.map((name) => (name.includes("::") ? name : `::${name}`));
  const request = fc
    .tuple(
      seldom(40, fc.constant("gone"), undefined),
      fc.constantFrom(...bare, ...bare, ...spelled),
      seldom(14, fc.constantFrom("[x]", "[y]"), ""),
      fc.oneof(fc.constant(""), fc.constantFrom(...Object.keys(ADMITTED))),
    )
    .map(([unknown, name, variant, specifier]) => `${unknown ?? name}${variant} ${specifier}`.trim());
  const some = (odds: number) => seldom(odds, fc.array(request, { minLength: 1, maxLength: 2 }), []);
  const lists = { requirements: fc.array(request, { maxLength: 2 }), constraints: some(4), conflicts: some(9) };
  const variant = (identifier: string) => fc.record({ identifier: fc.constant(identifier), ...lists });
  const body = fc.record({
    ...lists,
    conditions: conditions ? some(3) : fc.constant([]),
    variants: seldom(3, fc.tuple(variant("y"), variant("x")), []),
    "auto-use": seldom(14, fc.constant(true), false),
    disabled: seldom(24, fc.constant(true), false),
    system: seldom(11, fc.constantFrom({ platform: "mac" }, { platform: "linux" }), undefined),
    layer: fc.constantFrom(0, 1),
  });
  const versions = fc.oneof(
    { weight: 12, arbitrary: fc.shuffledSubarray(VERSIONS, { minLength: 2 }) },
    { weight: 3, arbitrary: fc.array(fc.constantFrom(...VERSIONS), { minLength: 1, maxLength: 4 }) },
    { weight: 2, arbitrary: fc.constant([undefined]) },
    { weight: 1, arbitrary: fc.constant(["1.0", undefined]) },
  );
  const definitionsOf = (name: string) => {
    const [identifier, namespace] = name.split("::").reverse();
    return fc
      .tuple(versions, fc.array(body, { minLength: 4, maxLength: 4 }))
      .map(([all, bodies]) =>
        all.map((version, i) => ({ identifier: identifier!, namespace, version, ...bodies[i]! })),
      );
  };
  return fc.record({
    layers: fc
      .tuple(...names.map(definitionsOf))
      .map((groups) => [0, 1].map((n) => groups.flat().flatMap(({ layer, ...data }) => (layer === n ? [data] : [])))),
    requests: fc.array(request, { minLength: 1, maxLength: 3 }),
    ignoreImplicit: seldom(5, fc.constant(true), false),
  });
}

/** Small registries in which any package may point at any other, itself included. */
export function worlds({ conditions = true } = {}) {
  return fc.noBias(fc.oneof(...NAME_SETS.map((names) => worldOf(names, conditions))));
}

/** WIZ_TEST_RUNS and WIZ_TEST_SEED make a longer or another search. */
export function runs(numRuns: number) {
  return { seed: Number(process.env.WIZ_TEST_SEED ?? 1), numRuns: Number(process.env.WIZ_TEST_RUNS ?? numRuns) };
}
