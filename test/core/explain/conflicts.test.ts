import { expect, test } from "@jest/globals";
import { resolve } from "../../../src/core/explain/resolve.ts";
import { Catalog } from "../../../src/core/model/catalog.ts";
import { toDefinition } from "../../../src/core/model/definition.ts";
import { memoryLayer } from "../../../src/core/model/layer.ts";
import { parseRequest } from "../../../src/core/model/request.ts";
import { def, studio } from "./packages.ts";

function explanation({ say }: ReturnType<typeof studio>, ...args: string[]) {
  const { status, stdout, stderr } = say(["-v", "error", "use", ...args, "--", "true"]);
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  return `\n${stderr}`;
}

const libs = ["1.0", "1.5", "2.0", "2.1"].map((version) => def(`lib ${version}`));
const upTo = (count: number) => Array.from({ length: count }, (_, i) => i + 1);

test("a direct clash", () => {
  const registry = studio(...libs, def("app 1.0", ["fonts", "lib >=2"]), def("fonts"), def("viewer"));
  expect(explanation(registry, "viewer", "app", "lib<2")).toBe(`
wiz: error: "app" and "lib<2" cannot be used together
  "app" is requested
    app 1.0 requires lib >=2 (app-1.0.json)
  "lib<2" is requested
  No version of lib matches both "lib >=2" and "lib<2".
The files are in /box/registry.
Each of these resolves:
  - request "lib" in place of "lib<2", which gives lib==2.1
  - drop "app"
`);
});

test("a clash three levels down, with runs of versions as ranges", () => {
  const registry = studio(
    ...libs,
    ...["1.0", "1.1", "2.0"].map((version) => def(`app ${version}`, ["fonts", "core >=3"])),
    ...["3.0", "3.1", "3.2"].map((version) => def(`core ${version}`, ["io <5"])),
    ...["4.0", "4.1", "5.0"].map((version) => def(`io ${version}`, ["lib ==1.*"])),
    def("core 2.0"),
    def("fonts"),
    def("plugin 7", ["lib >=2"]),
  );
  expect(explanation(registry, "app", "plugin")).toBe(`
wiz: error: "app" and "plugin" cannot be used together
  "app" is requested
    every version of app requires core >=3 (app-2.0.json and 2 more)
      core 3.0 to 3.2 require io <5 (core-3.2.json and 2 more)
        io 4.0 and 4.1 require lib ==1.* (io-4.1.json and 1 more)
  "plugin" is requested
    plugin 7 requires lib >=2 (plugin-7.json)
  No version of lib matches both "lib ==1.*" and "lib >=2".
The files are in /box/registry.
Each of these resolves:
  - drop "plugin"
  - drop "app"
`);
});

const mayas = ["2022", "2023", "2024"].map((year) => def(`maya ${year}`));
const variants = ["2024", "2023"].map((year) => ({ identifier: year, requirements: [`maya ==${year}`] }));

test("clashing variants", () => {
  const registry = studio(...mayas, def("xmlf 1.2", [], { variants }), def("rig 1", ["xmlf[2023]"]));
  expect(explanation(registry, "xmlf[2024]", "rig")).toBe(`
wiz: error: "xmlf[2024]" and "rig" cannot be used together
  "xmlf[2024]" is requested
  "rig" is requested
    rig 1 requires xmlf[2023] (rig-1.json)
  No variant of xmlf matches both "xmlf[2024]" and "xmlf[2023]".
The files are in /box/registry.
Each of these resolves:
  - request "xmlf" in place of "xmlf[2024]", which gives xmlf[2023]==1.2
  - drop "rig"
`);
  expect(explanation(registry, "xmlf", "maya==2022")).toBe(`
wiz: error: "xmlf" and "maya==2022" cannot be used together
  "xmlf" is requested
    xmlf[2024] 1.2 requires maya ==2024 (xmlf-1.2.json)
    xmlf[2023] 1.2 requires maya ==2023 (xmlf-1.2.json)
  "maya==2022" is requested
  No version of maya that matches "maya ==2024" or "maya ==2023" also matches "maya==2022".
The files are in /box/registry.
Each of these resolves:
  - request "maya" in place of "maya==2022", which gives maya==2024
  - drop "xmlf"
`);
});

test("a clash caused by an auto-use package", () => {
  const registry = studio(...libs, def("site 3", [], { "auto-use": true, constraints: ["lib <2"] }));
  expect(explanation(registry, "lib>=2")).toBe(`
wiz: error: "lib>=2" and the auto-use package site==3 cannot be used together
  "lib>=2" is requested
  site==3 is auto-use
    site 3 allows only lib <2 (site-3.json)
  No version of lib matches both "lib>=2" and "lib <2".
The files are in /box/registry.
Each of these resolves:
  - request "lib" in place of "lib>=2", which gives lib==1.5
  - add --ignore-implicit, which omits every auto-use package
`);
});

test("a clash caused by a condition", () => {
  const registry = studio(...libs, ...mayas, def("shelf", ["lib <2"], { conditions: ["maya >=2023"] }));
  expect(explanation(registry, "shelf", "maya==2024", "lib==2.0")).toBe(`
wiz: error: "shelf", "maya==2024" and "lib==2.0" cannot be used together
  "shelf" is requested
    shelf is active, because its condition "maya >=2023" is met (shelf.json)
    shelf requires lib <2 (shelf.json)
  "maya==2024" is requested
  "lib==2.0" is requested
  No version of lib matches both "lib <2" and "lib==2.0".
The files are in /box/registry.
Each of these resolves:
  - request "lib" in place of "lib==2.0", which gives lib==1.5
  - request "maya" in place of "maya==2024", which gives maya==2022
  - drop "shelf"
`);
});

test("a dependency for another system, without its healthy sibling", () => {
  const registry = studio(
    def("app 1.0", ["fonts", "metal"]),
    def("fonts 1"),
    def("metal 3", [], { system: { platform: "mac" } }),
  );
  expect(explanation(registry, "app")).toBe(`
wiz: error: "app" cannot be resolved
  "app" is requested
    app 1.0 requires metal (app-1.0.json), but metal==3 exists only for mac, and this is linux x86_64 rocky 9
The files are in /box/registry.
See /box/registry/metal-3.json. --platform, --architecture, --os-name and --os-version choose a system.
`);
});

test("a conflict between packages, and a cycle", () => {
  const registry = studio(
    ...libs,
    def("app 1", ["lib >=2"], { conflicts: ["lib >1.5"] }),
    def("egg 1"),
    def("egg 2", ["hen"]),
    def("hen 1", ["egg ==1"]),
    def("nest", [], { conflicts: ["egg ==1"] }),
  );
  expect(explanation(registry, "app")).toBe(`
wiz: error: "app" cannot be resolved
  "app" is requested
    app 1 requires lib >=2 (app-1.json)
    app 1 conflicts with lib >1.5 (app-1.json)
  Every version of lib that matches "lib >=2" is in conflict with app 1.
The files are in /box/registry.
Each of these resolves:
  - in app-1.json, loosen "lib >=2" to "lib", which gives lib==1.5
  - in app-1.json, remove "lib >1.5" from "conflicts"
`);
  expect(explanation(registry, "egg", "nest")).toBe(`
wiz: error: "egg" and "nest" cannot be used together
  "egg" is requested
    egg 2 requires hen (egg-2.json)
      hen 1 requires egg ==1 (hen-1.json)
  "nest" is requested
    nest conflicts with egg ==1 (nest.json)
  Every version of egg that matches "egg ==1" is in conflict with nest.
The files are in /box/registry.
Each of these resolves:
  - drop "nest"
  - drop "egg"
`);
});

test("two separate conflicts get one fix for both", () => {
  const registry = studio(
    ...libs,
    ...mayas,
    def("app", ["lib >=2", "maya ==2024"]),
    def("rig", ["maya ==2022"]),
    def("old", ["lib <2"]),
  );
  expect(explanation(registry, "app", "rig", "old")).toContain(`This resolves:\n  - drop "app"\n`);
  expect(explanation(registry, "lib==1.0", "lib==2.0", "maya==2022", "maya==2023")).toContain(`This resolves:
  - request "lib" in place of "lib==2.0" and request "maya" in place of "maya==2023", which gives lib==1.0 and maya==2022
`);
});

test("versions that move in step are merged, and --explain lists them", () => {
  const registry = studio(
    ...upTo(4).map((n) => def(`app ${n}`, [`lib ==${n}`])),
    ...upTo(5).map((n) => def(`lib ${n}`)),
  );
  const fixes = `Each of these resolves:
  - request "lib" in place of "lib==5", which gives lib==4
  - drop "app"
`;
  expect(explanation(registry, "app", "lib==5")).toBe(`
wiz: error: "app" and "lib==5" cannot be used together
  "app" is requested
    every version of app requires lib 1 to 4 (app-4.json and 3 more)
  "lib==5" is requested
  No version of lib matches both lib 1 to 4 and "lib==5".
The files are in /box/registry. This is a summary: --explain gives the whole.
${fixes}`);
  expect(explanation(registry, "--explain", "app", "lib==5")).toBe(`
wiz: error: "app" and "lib==5" cannot be used together
  "app" is requested
    app 4 requires lib ==4 (app-4.json)
    app 3 requires lib ==3 (app-3.json)
    app 2 requires lib ==2 (app-2.json)
    app 1 requires lib ==1 (app-1.json)
  "lib==5" is requested
  No version of lib that matches "lib ==4", "lib ==3", "lib ==2" or "lib ==1" also matches "lib==5".
The files are in /box/registry.
${fixes}`);
});

test("a chain of 5,000 requirements resolves, and one that fails at its end is explained", () => {
  const registry = studio(...upTo(5000).map((n) => def(`p${n}`, [n < 5000 ? `p${n + 1}` : "lib >=2"])), ...libs);
  const { packages } = JSON.parse(registry.say(["use", "--view", "--json", "p1"]).stdout);
  expect(packages.map(({ id }: { id: string }) => id)).toEqual(["lib==2.1", ...upTo(5000).map((n) => `p${5001 - n}`)]);

  expect(explanation(registry, "p1", "lib<2")).toBe(`
wiz: error: "p1" and "lib<2" cannot be used together
  "p1" is requested
    p1 requires p2 (p1.json)
      p2 requires p3 (p2.json)
        p3 requires p4 (p3.json)
          p4 requires p5 (p4.json)
            p5 requires p6 (p5.json)
              … 4989 more reasons
              p4995 requires p4996 (p4995.json)
                p4996 requires p4997 (p4996.json)
                  p4997 requires p4998 (p4997.json)
                    p4998 requires p4999 (p4998.json)
                      p4999 requires p5000 (p4999.json)
                      p5000 requires lib >=2 (p5000.json)
  "lib<2" is requested
  No version of lib matches both "lib >=2" and "lib<2".
The files are in /box/registry. This is a summary: --explain gives the whole.
Each of these resolves:
  - request "lib" in place of "lib<2", which gives lib==2.1
  - drop "p1"
`);
  const whole = explanation(registry, "--explain", "p1", "lib<2");
  expect(whole.match(/ requires /g)).toHaveLength(5000);
});

test("ranges follow the order of a format whose versions are not PEP 440", () => {
  const seasons = ["winter", "autumn", "summer", "spring"];
  const scheme = {
    prefer: (a: string, b: string) => seasons.indexOf(a) - seasons.indexOf(b),
    isPrerelease: () => false,
  };
  const source = { registry: "/ports", file: "/ports/app.json" };
  const definitions = seasons.map((season) => toDefinition(def(`app ${season}`, ["gone"]), source));
  const catalog = new Catalog([memoryLayer("/ports", definitions, scheme)], undefined);
  const request = {
    ...parseRequest("app"),
    text: "app before winter",
    accepts: (version: string) => version !== "winter",
  };
  expect(() => resolve(catalog, [request])).toThrow("app spring to autumn require gone");
});
