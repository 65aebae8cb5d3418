import { rmSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { LINUX, def, studio } from "./packages.ts";

function site() {
  const registry = studio(
    ...["1.0", "2.0", "2.1", "3.0"].map((version) => def(`lib ${version}`)),
    def("lib 2.2b1"),
    def("lib 4.0", [], { system: { platform: "mac" } }),
    def("app 1.0", ["legacy"]),
    def("app 2.0", ["core", "shelf"], {
      description: "The application",
      command: { edit: "app --edit" },
      environ: { PATH: "/opt/app/bin:${PATH}", FLAGS: "${FLAGS} -app", MODE: "app" },
    }),
    def("core 1.0", ["lib <3"], { environ: { PATH: "${PATH}:/opt/core/bin", FLAGS: "-core", MODE: "core" } }),
    def("legacy 1.0"),
    def("shelf", ["icons"], { conditions: ["maya >=2024"] }),
    def("icons"),
    def("maya 2023"),
    def("maya 2024"),
    def("plugin 1.0"),
    def("plugin 2.0", ["lib ==1.0"]),
    def("metal 3", [], { system: { platform: "mac" } }),
  );
  const answer = (args: string[], env?: Record<string, string>) => {
    const { status, stdout, stderr } = registry.say(["-v", "error", ...args], env);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    return `\n${stdout}`;
  };
  /** The variables of a process that wiz launched. It has no setting that names the registry. */
  const inside = (...requests: string[]) => ({
    ...registry.box.environment([...LINUX, "use", ...requests]),
    PATH: `/opt/app/bin:/mine:${registry.box.env.PATH}`,
    WIZ_REGISTRY_PATH: "",
  });
  return { ...registry, answer, inside };
}

const { answer, say, add, box, inside } = site();

describe("with requests", () => {
  test("who brought a package in, and why not each newer version", () => {
    expect(answer(["why", "lib", "app"])).toBe(`
lib==2.1 is present (lib-2.1.json)
  "app" is requested
    app==2.0 requires core (app-2.0.json)
      core==1.0 requires lib <3 (core-1.0.json)
Why not lib 3.0?
  core==1.0 requires lib <3 (core-1.0.json)
Why not lib 2.2b1?
  A pre-release comes after every final version, unless a request spells one.
Why not lib==4.0?
  lib==4.0 (lib-4.0.json) is for mac, and this is linux x86_64 rocky 9
The files are in /box/registry.
`);
  });

  test("a newer version whose own requirements clash", () => {
    expect(answer(["why", "plugin", "lib>=2", "plugin"])).toBe(`
plugin==1.0 is present (plugin-1.0.json)
  "plugin" is requested
Why not plugin 2.0?
  "lib>=2" is requested
  Suppose plugin 2.0 is chosen
    plugin 2.0 requires lib ==1.0 (plugin-2.0.json)
  No version of lib matches both "lib>=2" and "lib ==1.0".
The files are in /box/registry.
`);
  });

  test("a newer version that an earlier choice displaced, and an older one that is asked about", () => {
    expect(answer(["why", "plugin", "lib", "plugin"])).toContain(`Why not plugin 2.0?
  It is possible, and not preferred: requesting plugin==2.0 resolves, with lib==1.0 in place of lib==3.0.
`);
    expect(answer(["why", "app==1.0", "app"])).toContain(`Why not app 1.0?
  It is possible, and not preferred: requesting app==1.0 resolves.
`);
  });

  test("an unmet condition, and what was dropped with it", () => {
    expect(answer(["why", "shelf", "app", "maya==2023"])).toBe(`
shelf is absent, because a condition is not met (shelf.json)
  "app" is requested
    app==2.0 requires shelf (app-2.0.json)
  Its condition "maya >=2024" is not met: the environment has maya==2023.
The files are in /box/registry.
`);
    expect(answer(["why", "icons", "app"])).toContain(
      "shelf requires icons (shelf.json), but its conditions are not met",
    );
    expect(answer(["why", "shelf", "app", "maya"])).toContain('Its condition "maya >=2024" is met by maya==2024.');
  });

  test("a package for another system, and one that only another version requires", () => {
    expect(answer(["why", "metal", "app"])).toContain(
      "metal is absent\n  metal==3 (metal-3.json) is for mac, and this is linux x86_64 rocky 9\n",
    );
    expect(answer(["why", "legacy", "app"])).toContain(`legacy is absent
  Nothing requests or requires it.
  app 1.0 (app-1.0.json) would require it, but app==2.0 is chosen
`);
  });

  test("a layer above", () => {
    add("show", def("core 1.0"));
    const layered = ["--add-registry", box.path("show")];
    expect(answer([...layered, "why", "lib", "app"])).toContain(
      "core==1.0 (registry/core-1.0.json) is replaced by a higher layer (show/core-1.0.json), which does not require it",
    );
    expect(answer([...layered, "why", "core", "app"])).toContain(
      "is replaced by a higher layer (show/core-1.0.json)\n",
    );
  });

  test("a project keeps the versions of its lock", () => {
    const project = studio(def("tool 1"));
    project.box.write("work/wiz.toml", 'use = ["tool"]\n');
    expect(project.say(["lock"]).status).toBe(0);
    project.add("registry", def("tool 2"));
    expect(project.say(["why", "tool"]).stdout).toContain("Why not tool 2?\n  The project's lock holds tool==1.");
    expect(project.say(["graph"]).stdout).toBe("requests\n└─ tool==1\n");
  });

  test("as JSON", () => {
    expect(JSON.parse(answer(["why", "--json", "core", "app"]))).toEqual([
      {
        name: "core",
        package: "core==1.0",
        path: [
          { kind: "request", from: null, request: "app", to: "app==2.0", file: null },
          {
            kind: "requirement",
            from: "app==2.0",
            request: "core",
            to: "core==1.0",
            file: "/box/registry/app-2.0.json",
          },
        ],
        requiredBy: ["app==2.0"],
        sections: [{ heading: "core==1.0 is present (/box/registry/core-1.0.json)", lines: expect.any(Array) }],
      },
    ]);
  });

  test("the parts of a variable", () => {
    expect(answer(["why", "--var", "PATH", "app"])).toBe(`
PATH             From
/opt/app/bin     app==2.0
/usr/local/sbin  wiz
/usr/local/bin   wiz
/usr/sbin        wiz
/usr/bin         wiz
/sbin            wiz
/bin             wiz
/opt/core/bin    core==1.0
`);
    expect(JSON.parse(answer(["why", "--var", "FLAGS", "--json", "app"]))).toEqual({
      name: "FLAGS",
      value: "-core -app",
      parts: [
        { text: "-core", from: ["core==1.0"] },
        { text: " -app", from: ["app==2.0"] },
      ],
      overridden: [],
    });
    expect(answer(["why", "--var", "MODE", "app"])).toBe(
      "\nMODE  From\napp   app==2.0\nOverridden: what core==1.0 set.\n",
    );
  });

  test.each([
    [["why", "lob", "app"], 1, 'no package is called "lob"\nDid you mean "lib"?'],
    [["why", "--var", "FLAG", "app"], 1, 'FLAG is not set in this environment\nDid you mean "FLAGS"?'],
    [["why", "lib", "app==2.0", "lib==3.0"], 1, "cannot be used together"],
    [["why", "lib"], 2, "this is not a wiz environment, and no package is requested"],
    [["why"], 2, "needs the NAME of a package"],
    [["context"], 1, "this is not a wiz environment"],
  ])("wiz %j fails with a cause", (args, status, cause) => {
    expect(say(args)).toEqual({ status, stdout: "", stderr: expect.stringContaining(cause) });
  });
});

describe("in an environment", () => {
  test("why follows the recorded packages", () => {
    expect(answer(["why", "lib"], inside("app"))).toContain(`
lib==2.1 is present (lib-2.1.json)
  app==2.0 was requested
    app==2.0 requires core (app-2.0.json)
      core==1.0 requires lib <3 (core-1.0.json)
Why not lib 3.0?
  core==1.0 requires lib <3 (core-1.0.json)
`);
    expect(answer(["why", "plugin"], inside("lib", "plugin"))).toContain(
      "plugin==2.0 requires lib ==1.0 (plugin-2.0.json), and this environment has lib==3.0",
    );
    expect(answer(["why", "shelf"], inside("app"))).toContain('Its condition "maya >=2024" is not met');
  });

  test("why --var tells apart what was added since", () => {
    const { parts } = JSON.parse(answer(["why", "--var", "PATH", "--json"], inside("app")));
    expect(parts.slice(0, 2)).toEqual([
      { text: "/opt/app/bin", from: ["app==2.0"] },
      { text: "/mine", from: [] },
    ]);
  });

  test("context describes it", () => {
    expect(answer(["context"], { ...inside("app"), MODE: "changed" }).replace(/(\n +\/.*)+/, "")).toBe(`
#  Registry
0  /box/registry

Package    #  Description
lib==2.1   0
core==1.0  0
app==2.0   0  The application

Alias  Command
edit   app --edit

Variable  Value
FLAGS     -core -app
MODE      changed
PATH      /opt/app/bin
`);
  });

  test("both cope with a registry that has changed, and with one that has gone", () => {
    const own = site();
    const env = own.inside("app");
    rmSync(own.box.path("registry/core-1.0.json"));
    const { status, stdout, stderr } = own.say(["why", "lib"], env);
    expect(status).toBe(0);
    expect(stdout).toContain("lib==2.1 was requested, or required by a package that is no longer defined");
    expect(stderr).toContain("do not have core==1.0 now");

    rmSync(own.box.registry, { recursive: true });
    expect(own.answer(["why", "lib"], env)).toContain("lib==2.1 is present\n  It is not in the registries now");
    expect(own.answer(["context"], env)).toContain("0  /box/registry (gone)\n");
    expect(JSON.parse(own.answer(["context", "--json"], env))).toMatchObject({
      registries: [{ path: "/box/registry", exists: false }],
      packages: ["lib==2.1", "core==1.0", "app==2.0"].map((id) => ({ id, file: null })),
    });
  });

  test("a damaged WIZ_CONTEXT is named", () => {
    expect(say(["context"], { WIZ_CONTEXT: "eJw" })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("WIZ_CONTEXT is damaged"),
    });
  });
});
