// Files and command lines as wiz 3.7 takes them.
import fs from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { CountingSandbox } from "../harness/counting.ts";
import { Sandbox } from "../harness/sandbox.ts";

test("booleans and dates in the settings become the texts that Python writes", () => {
  const box = new Sandbox({ identifier: "app" });
  const values = {
    ON: ["true", "True"],
    OFF: ["false", "False"],
    DAY: ["2024-01-31", "2024-01-31"],
    TIME: ["07:32:00", "07:32:00"],
    LOCAL: ["2024-01-31T07:32:00.25", "2024-01-31 07:32:00.250000"],
    UTC: ["2024-01-31T07:32:00Z", "2024-01-31 07:32:00+00:00"],
    WEST: ["2024-01-31 23:32:00-07:00", "2024-01-31 23:32:00-07:00"],
  };
  const lines = Object.entries(values).map(([name, [written]]) => `${name} = ${written}\n`);
  box.write("home/.wiz/config.toml", `[environ.initial]\n${lines.join("")}`);
  const texts = Object.fromEntries(Object.entries(values).map(([name, [, text]]) => [name, text]));
  expect(box.environment(["use", "app"])).toMatchObject(texts);
});

test("command.depth is the default of --registry-depth, and an empty path is no registry", () => {
  const box = new Sandbox();
  for (const [folder, version] of [
    ["shelf", "1"],
    ["shelf/a/b", "2"],
    ["home/.wiz", "3"],
  ]) {
    box.write(`${folder}/app.json`, { identifier: "app", version, environ: { V: version } });
  }
  box.write("home/.wiz/config.toml", `[registry]\npaths = ["${box.path("shelf")}", ""]\n[command]\ndepth = 1\n`);
  expect(box.wiz(["use", "app", "--", "printenv", "V"])).toEqual({ status: 0, stdout: "1\n", stderr: "" });
  expect(box.environment(["-rd", "2", "use", "app"]).V).toBe("2");
  box.write("work/wiz.toml", "[command]\nregistry_depth = 5\n");
  expect(box.environment(["use", "app"]).V).toBe("2");
});

test("a definition with nulls can be edited, installed and used", () => {
  const box = new Sandbox();
  const file = box.write("app.json", {
    identifier: "app",
    version: null,
    system: null,
    environ: null,
    requirements: null,
  });
  const edits = [
    "--update",
    "environ",
    '{"GPU": True}',
    "--extend",
    "requirements",
    "app >dev",
    "--set",
    "disabled",
    "null",
  ];
  expect(box.wiz(["edit", file, ...edits]).status).toBe(0);
  expect(box.wiz(["install", file]).status).toBe(0);
  expect(box.environment(["use", "app"]).GPU).toBe("True");
});

describe("a namespace with levels", () => {
  const glow = (namespace: string, identifier = "glow") => ({
    ...{ identifier, namespace, version: "1", environ: { V: `${namespace} ${identifier}` } },
    command: { shine: "printenv V" },
  });
  const definitions = [
    glow("comp::gizmos"),
    glow("comp"),
    glow("comp", "gizmos-glow"),
    { identifier: "knob", namespace: "comp::gizmos" },
  ];
  const box = new Sandbox();
  const files = definitions.map((data, i) => box.write(`new/${i}.json`, data));
  for (const file of files) box.wiz(["install", file]);

  test("is filed with hyphens, and takes no other package's file", () => {
    const names = fs.readdirSync(box.path("home/.wiz/registry"));
    expect(names).toContain("comp-gizmos-glow-1.json");
    expect(names).toHaveLength(definitions.length);
  });

  test("is one namespace in requests, guesses and aliases, sealed or not", () => {
    expect(box.environment(["use", "comp::glow"]).V).toBe("comp glow");
    expect(box.wiz(["use", "glow", "--view"]).stderr).toContain("comp::gizmos::glow");
    expect(box.wiz(["index", box.path("home/.wiz/registry")]).status).toBe(0);
    expect(box.environment(["use", "glow", "comp::gizmos::knob"]).V).toBe("comp::gizmos glow");
    expect(box.wiz(["run", "comp::gizmos::shine"]).stdout).toBe("comp::gizmos glow\n");
  });

  test("is listed, locked and updated", () => {
    expect(box.wiz(["search", "gizmos::"]).stdout).toContain("comp::gizmos::knob");
    expect(box.wiz(["lock", "comp::gizmos::glow"]).status).toBe(0);
    expect(box.wiz(["lock", "--update", "comp::gizmos::glow"]).status).toBe(0);
    expect(box.wiz(["run", "--lock", "wiz.lock", "comp::gizmos::shine"]).stdout).toBe("comp::gizmos glow\n");
  });
});

test.each([
  ["-verror -rREG list package -a"],
  ["-rREG search -at package kiln"],
  ["-rREG search -atpackage kiln"],
  ["-add REG -rd=0 search -tpackage -a kiln"],
  ["-r=REG use -view kiln"],
  ["-r-odd use -verror --view kiln"],
])("short options may be joined: wiz %s", (line) => {
  const box = new Sandbox();
  for (const folder of ["REG", "-odd"]) box.write(`work/${folder}/kiln.json`, { identifier: "kiln" });
  expect(box.wiz(line.split(" "))).toEqual({ status: 0, stdout: expect.stringContaining("kiln"), stderr: "" });
});

describe("wiz run with no --", () => {
  const box = new CountingSandbox({ identifier: "app", command: { app: "printf '<%s>' 0" } });
  const printed = (words: string[]) => ["0", ...words].map((word) => `<${word}>`).join("");

  test.each([
    [[], ["scene", "-r", "5", "--view", "--help", "--", "", "$HOME", "a\nb"]],
    [
      ["--pure", "-v", "error", "--init=A=1"],
      ["-x", "--pure"],
    ],
    [[], ["-verror", "-h"]],
    [[], ["-v", "file"]],
    [[], ["-v"]],
    [[], ["--version"]],
    [[], ["", "x"]],
    [[], ["-"]],
  ])("after %j, the program gets %j", (own, words) => {
    expect(box.wiz(["run", "app", ...own, ...words])).toEqual({ status: 0, stdout: printed(words), stderr: "" });
  });

  test("a kept plan passes them on too, whatever their bytes", async () => {
    await box.warm(["run", "app", "one", "two"]);
    expect(box.launch(["run", "app", "3", "", "-r"])).toMatchObject({
      replayed: true,
      stdout: printed(["3", "", "-r"]),
    });
    expect(box.wiz(["run", "app", "one", "--", "3"]).stdout).toBe(printed(["one", "--", "3"]));
    expect(box.wiz(["run", "app", "one"]).stdout).toBe(printed(["one"]));
    expect(box.wiz(["run", "app", "--", "one"]).stdout).toBe(printed(["one"]));
    const bytes = String.raw`for round in 1 2 3; do wiz run app "$(printf '\377')" | od -An -tx1; done`;
    expect(box.run("sh", ["-c", bytes]).stdout.replace(/\s/g, "")).toBe("3c303e3cff3e".repeat(3));
  });

  test("wiz's own options still count right after the alias", () => {
    expect(box.wiz(["run", "app", "--help"]).stdout).toContain("wiz run");
    expect(box.wiz(["run", "app", "--view", "scene"]).stdout).not.toContain("<scene>");
    expect(box.wiz(["run", "-x", "app"])).toMatchObject({ status: 2, stderr: expect.stringContaining("no option -x") });
  });
});
