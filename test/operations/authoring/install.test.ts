import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { Sandbox, WIZ, testWith } from "../../harness/sandbox.ts";
import { Terminal } from "../../harness/terminal.ts";

const tool = (mark: string) => ({ identifier: "tool", version: "1.0", environ: { MARK: mark } });
const filesIn = (folder: string) => fs.readdirSync(folder, { recursive: true }).sort();

function install(box: Sandbox, ...args: string[]) {
  return box.wiz(["install", ...args, "-o", box.registry]);
}

test("files are named by namespace, name and version, with a hash for a system", () => {
  const box = new Sandbox();
  const files = [
    { identifier: "plain" },
    { identifier: "xmlf", namespace: "maya", version: "1.2" },
    { identifier: "x", version: "1", system: { platform: "linux" } },
    { identifier: "x", version: "1", system: { platform: "mac" } },
  ].map((data, i) => box.write(`in/${i}.json`, data));
  expect(install(box, ...files)).toMatchObject({ status: 0, stdout: "" });
  const hashed = expect.stringMatching(/^x-1-[0-9a-f]{8}\.json$/);
  expect(filesIn(box.registry)).toEqual(["maya-xmlf-1.2.json", "plain.json", hashed, hashed]);
});

test("the default registry is the user's own, and the text is kept as it was written", () => {
  const box = new Sandbox();
  const text = '// Why\r\n{ "version": 1.10, /* kept */ "identifier": "tool", "environ": { "A": "é" }, }\r\n';
  box.write("work/any.json", Buffer.from(`\ufeff${text}`, "utf16le"));
  expect(box.wiz(["install", "any.json"]).status).toBe(0);
  expect(box.read("home/.wiz/registry/tool-1.10.json")).toBe(text);
  expect(box.environment(["use", "tool==1.10"]).A).toBe("é");
});

test("one invalid file, or two for one package, and none is installed", () => {
  const box = new Sandbox();
  const good = box.write("good.json", tool("a"));
  const bad = install(box, good, box.write("bad.json", '{\n"identifier": "b",\n"enviroment": {}}'));
  expect(bad.status).toBe(1);
  expect(bad.stderr).toContain('bad.json:3: unknown key "enviroment"');
  expect(install(box, good, box.write("twin.json", { ...tool("b"), version: "1" })).stderr).toContain("both define");
  expect(install(box, good, box.home).stderr).toContain("it is a folder");
  expect(fs.existsSync(box.registry)).toBe(false);
});

test("a package that is there is replaced only with --overwrite, in the file that holds it", () => {
  const box = new Sandbox();
  box.write("registry/deep/old-name.json", tool("old"));
  const file = box.write("new.json", tool("new"));
  const refused = install(box, file, box.write("other.json", { identifier: "other" }));
  expect(refused.status).toBe(1);
  expect(refused.stderr).toMatch(/old-name.json exists.*\n.*--overwrite/);
  expect(install(box, file, "-f").status).toBe(0);
  expect(filesIn(box.registry)).toEqual(["deep", "deep/old-name.json"]);
  expect(box.environment(["-r", box.registry, "use", "tool"]).MARK).toBe("new");
  expect(install(box, file)).toMatchObject({ status: 0, stderr: expect.stringContaining("No change") });
});

test("the settings can turn --overwrite on", () => {
  const box = new Sandbox();
  box.write("home/.wiz/config.toml", "[command.install]\noverwrite = true\n");
  box.write("registry/tool-1.0.json", tool("old"));
  expect(install(box, box.write("new.json", tool("new"))).status).toBe(0);
  expect(box.read("registry/tool-1.0.json")).toContain("new");
});

testWith("tmux")("a terminal is asked before a file is replaced", async () => {
  const box = new Sandbox();
  box.write("registry/tool-1.0.json", tool("old"));
  const command = [WIZ, "install", box.write("new.json", tool("new")), "--output", box.registry];
  for (const [answer, status, mark] of [["", 1, "old"] as const, ["y", 0, "new"] as const]) {
    const terminal = new Terminal(box, command);
    await terminal.waitFor("Overwrite? [y/N]");
    terminal.enter(answer);
    expect(await terminal.exitStatus()).toBe(status);
    expect(box.read("registry/tool-1.0.json")).toContain(mark);
  }
});

test("another package that is due the same file name is never replaced", () => {
  const box = new Sandbox();
  install(box, box.write("1.json", { identifier: "a-b", environ: { WHO: "plain" } }));
  install(box, box.write("2.json", { namespace: "a", identifier: "b", environ: { WHO: "spaced" } }), "--overwrite");
  expect(box.environment(["-r", box.registry, "use", "a-b"]).WHO).toBe("plain");
  expect(box.environment(["-r", box.registry, "use", "a::b"]).WHO).toBe("spaced");
});

test("no name leads out of the registry, or to a hidden file", () => {
  const box = new Sandbox();
  for (const names of [{ identifier: "../x" }, { identifier: "/x" }, { identifier: "x", namespace: ".." }]) {
    const { status, stderr } = install(box, box.write("work/in.json", names));
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining("cannot be") });
  }
  expect(fs.readdirSync(box.root).sort()).toEqual(["home", "work"]);
  for (const identifier of ["._x", "é".repeat(300)]) {
    expect(install(box, box.write("work/in.json", { identifier, environ: { A: "1" } })).status).toBe(0);
    expect(box.environment(["-r", box.registry, "use", identifier]).A).toBe("1");
  }
});

test("relative locations lead where they did", () => {
  const box = new Sandbox();
  const file = box.write("src/defs/tool.json", {
    identifier: "tool",
    "install-root": "..",
    "install-location": "${INSTALL_ROOT}/common",
    environ: { AT: "${INSTALL_LOCATION}" },
    variant: [
      { identifier: "root" },
      { identifier: "here", "install-location": "." },
      { identifier: "inside", "install-location": "../../registry/data" },
    ],
  });
  expect(install(box, file).status).toBe(0);
  const at = (variant: string) => box.environment(["-r", box.registry, "use", `tool[${variant}]`]).AT;
  expect(["root", "here", "inside"].map(at)).toEqual(
    ["src/common", "src/defs", "registry/data"].map((p) => box.path(p)),
  );
  expect(box.read("registry/tool.json")).toContain('"./data"');
});

test("a sealed registry is sealed again, with a new index in place of the old", () => {
  const box = new Sandbox({ identifier: "base" });
  box.wiz(["index", box.registry]);
  const index = box.path(`registry/${fs.readdirSync(box.registry).find((name) => name.startsWith("."))}`);
  const reader = fs.openSync(index, "r");
  const before = fs.readFileSync(index);
  expect(install(box, box.write("new.json", tool("new"))).status).toBe(0);
  expect(fs.readFileSync(reader).equals(before)).toBe(true);
  fs.closeSync(reader);
  expect(box.environment(["use", "tool"]).MARK).toBe("new");
  expect(box.wiz(["edit", box.path("registry/tool-1.0.json"), "--set", "environ.MARK", "edited"]).status).toBe(0);
  expect(box.environment(["use", "tool"]).MARK).toBe("edited");
  expect(box.wiz(["index", "--check", box.registry]).status).toBe(0);
});

test("a definition can come from a pipe, but not an endless one", () => {
  const box = new Sandbox();
  const piped = (source: string) => box.run("sh", ["-c", `${source} | wiz install /dev/stdin`]);
  expect(piped("wiz new tool --dry-run").status).toBe(0);
  expect(JSON.parse(box.read("home/.wiz/registry/tool.json"))).toEqual({ identifier: "tool" });
  expect(piped("yes").stderr).toContain("larger than 4 MiB");
});
