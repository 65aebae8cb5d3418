import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { conflictOf } from "../../../src/core/explain/conflict.ts";
import { parseRequest } from "../../../src/core/model/request.ts";
import { solve } from "../../../src/core/resolve/solver.ts";
import { conflictGraph, solutionGraph } from "../../../src/operations/inspect/graph/build.ts";
import { layOut } from "../../../src/operations/inspect/graph/layout.ts";
import { drawTree } from "../../../src/operations/inspect/graph/tree.ts";
import { testWith } from "../../harness/sandbox.ts";
import { catalogOf, runs, worlds } from "../resolve/worlds.ts";
import { def, studio } from "./packages.ts";

const ODD = `<b>"\\N" &lt; | #1; \`x\``;

const { say, box } = studio(
  def("app 1", ["io", "core >=1", "shelf"]),
  def("io 2", ["core"]),
  def("core 1", ["lib <2", "io"]),
  def("lib 1"),
  def("lib 2"),
  def("shelf", [], { conditions: ["maya"] }),
  def("site", [], { "auto-use": true }),
  def("waiting", [], { "auto-use": true, conditions: ["maya"] }),
  def("odd", [], { variants: [{ identifier: ODD }] }),
);

test("a tree shows each package's requirements once, cycles included", () => {
  expect(say(["graph", "app"])).toEqual({
    status: 0,
    stderr: "",
    stdout: `requests
├─ app==1
│  ├─ io==2
│  │  └─ core==1 (*)
│  ├─ core==1 (core >=1)
│  │  ├─ lib==1 (lib <2)
│  │  └─ io==2 (*)
│  └─ shelf: dropped, a condition is not met
└─ site (auto-use)
`,
  });
});

test("a conflict is drawn, and explained on standard error", () => {
  expect(say(["graph", "core", "lib==2"])).toEqual({
    status: 1,
    stderr: expect.stringContaining('"core" and "lib==2" cannot be used together'),
    stdout: `requests
├─ core 1
│  └─ ✗ lib: no version suits all (lib <2)
└─ ✗ lib: no version suits all (lib==2)
`,
  });
  expect(JSON.parse(say(["graph", "--json", "core", "lib==2"]).stdout)).toEqual({
    nodes: [
      { label: "requests", kind: "root" },
      { label: "core 1", kind: "package" },
      { label: "lib: no version suits all", kind: "problem" },
    ],
    edges: [
      { from: 0, to: 1, kind: "request", request: "core" },
      { from: 1, to: 2, kind: "requirement", request: "lib <2" },
      { from: 0, to: 2, kind: "request", request: "lib==2" },
    ],
  });
});

const drawn = (format: string) =>
  say(["--ignore-implicit", "graph", "--format", format, `odd[${ODD}]`, "lib<2"]).stdout;

testWith("dot")("Graphviz draws the labels as they are", () => {
  const { stdout, stderr } = box.run("dot", ["-Tjson"], { input: drawn("dot") });
  const { objects, edges } = JSON.parse(stdout);
  const texts = [...objects, ...edges].map(({ _ldraw_ }) => _ldraw_.at(-1).text);
  expect({ texts, stderr }).toEqual({
    texts: ["requests", `odd[${ODD}]`, "lib==1", `odd[${ODD}]`, "lib<2"],
    stderr: "",
  });
});

testWith("xmllint")("SVG is well formed, and holds the labels as they are", () => {
  const input = drawn("svg");
  const second = box.run(
    "xmllint",
    ["--xpath", 'string((//*[local-name()="rect"]/../*[local-name()="text"])[last()-1])', "-"],
    { input },
  );
  expect(second).toMatchObject({ status: 0, stderr: "" });
  expect(second.stdout.trimEnd()).toBe(`odd[${ODD}]`);
});

test("Mermaid gets entity codes for all that it could read as markup", () => {
  const odd = '"odd[#60;b#62;#34;#92;N#34; #38;lt#59; #124; #35;1#59; #96;x#96;]"';
  expect(drawn("mermaid")).toBe(`flowchart LR
  n0["requests"]:::root
  n1[${odd}]
  n2["lib==1"]
  n0 -->|${odd}| n1
  n0 -->|"lib#60;2"| n2
  classDef root fill:#e5e7eb,stroke:#374151,color:#111111
`);
});

test("every node of a solution or a conflict is reached from the root, and no two boxes overlap", () => {
  const property = fc.property(worlds(), ({ layers, requests }) => {
    const problem = { catalog: catalogOf(layers), requests: requests.map(parseRequest), options: {} };
    const outcome = solve(problem.catalog, problem.requests);
    const graph =
      "solution" in outcome ? solutionGraph(outcome.solution) : conflictGraph(conflictOf(problem, outcome.refutation));
    expect(drawTree(graph, (_, text) => text).split("\n")).toHaveLength(graph.edges.length + 1);

    const sizes = graph.nodes.map(({ label }) => ({ width: label.length * 8, height: 28 }));
    const { nodes, width, height } = layOut(graph, sizes, () => undefined);
    const outside = nodes.filter((a) => !(a.x >= 0 && a.y >= 13.9 && a.x + a.width <= width && a.y + 13.9 <= height));
    const overlapping = nodes.filter((a) =>
      nodes.some((b) => a !== b && Math.abs(a.y - b.y) < 28 && a.x < b.x + b.width && b.x < a.x + a.width),
    );
    expect(outside.length + overlapping.length).toBe(0);
  });
  fc.assert(property, runs(500));
});
