import { expect, test } from "@jest/globals";
import { Sandbox, WIZ, testWith } from "../../harness/sandbox.ts";
import { Terminal } from "../../harness/terminal.ts";
import { ids, json, layeredSandbox } from "./fixture.ts";

const box = layeredSandbox();

test("list package shows the version that a request gets, and the registry that it comes from", () => {
  expect(box.wiz(["list", "package"])).toEqual({
    status: 0,
    stderr: "",
    stdout: `Package         Version  Variants  Registry  Description
colour          1                  show      Show colours for Nuke
mpv             -                  show
nuke            15.1               site      Compositor
nuke::denoise   2        15, 14    site
review::player  -                  site
vlc             -                  show

Registry  Path
site      ${box.path("site")}
show      ${box.path("show")}
`,
  });
});

test("--json gives every field of a row", () => {
  expect(json(box, ["list", "package"])[3]).toEqual({
    id: "nuke::denoise==2",
    name: "nuke::denoise",
    version: "2",
    variants: ["15", "14"],
    aliases: [],
    description: null,
    system: null,
    registry: box.path("site"),
    file: box.path("site/3.json"),
  });
});

test.each(["-a", "--all"])("%s adds the other versions, newest first", (option) => {
  const all = ids(json(box, ["list", "package", option]));
  expect(all.filter((id) => id.startsWith("nuke="))).toEqual(["nuke==16.0b1", "nuke==15.1", "nuke==14.0"]);
  const rows = json(box, ["list", "command", option]).filter(({ alias }) => alias === "nuke");
  expect(rows.map(({ command }) => command)).toEqual(["Nuke16", "Nuke15", "Nuke14"]);
});

test("--no-arch adds other systems, and no disabled definition", () => {
  const { stdout } = box.wiz(["list", "package", "--no-arch"]);
  expect(stdout).toMatch(/^finder +1 +windows +site$/m);
  expect(stdout).not.toContain("retired");
  expect(box.wiz(["list", "command", "--no-arch"]).stdout).toMatch(/^explore +finder +1 +windows +site$/m);
});

test("--no-arch shows the newest version for each system", () => {
  const on = (platform, version) => ({ identifier: "tool", version, system: { platform } });
  const systems = new Sandbox(on("linux", "1"), on("linux", "3"), on("mac", "2"));
  expect(ids(json(systems, ["list", "package", "--no-arch"]))).toEqual(["tool==3", "tool==2"]);
});

test("list command says what wiz run takes to reach each package", () => {
  const rows = json(box, ["list", "command"]);
  expect(rows.map((row) => [row.alias, row.request, row.package.id])).toEqual([
    ["nuke", "nuke", "nuke==15.1"],
    ["old", "old", "nuke==14.0"],
    ["play", "play", "vlc"],
    ["play", null, "mpv"],
    ["play", "review::play", "review::player"],
  ]);
  for (const row of rows.filter(({ alias, request }) => alias === "play" && request)) {
    expect(ids(json(box, ["run", "--view", row.request]).packages)).toEqual([row.package.id]);
  }
  expect(box.wiz(["list", "command"]).stdout).toMatch(/^play \(shadowed\) +mpv /m);
});

test("an empty listing says so on standard error", () => {
  const { status, stdout, stderr } = new Sandbox({ identifier: "tool" }).wiz(["list", "command", "--json"]);
  expect([status, stdout]).toEqual([0, "[]\n"]);
  expect(stderr).toContain("no alias for this system");
});

test("registries whose folders share a name get different labels", () => {
  const twins = new Sandbox();
  twins.write("a/defs/a.json", { identifier: "a" });
  twins.write("b/defs/b.json", { identifier: "b" });
  twins.write("work/.wiz/registry/c.json", { identifier: "c" });
  const { stdout } = twins.wiz(["-r", "../a/defs", "-r", "../b/defs", "list", "package"]);
  expect(stdout).toMatch(/^a +- +defs#0\nb +- +defs#1\nc +- +work\n/m);
});

test.each(["list package", "list command", "search tool", "view tool", "view tool --json", "search tool --json"])(
  "an escape sequence does not reach the output of %s",
  (line) => {
    const text = "\x1b]0;title\x07 \x9b2J \u202e";
    const odd = new Sandbox({ identifier: "tool", description: text, command: { tool: text }, environ: { A: text } });
    const { stdout } = odd.wiz(line.split(" "));
    expect(stdout).toContain("0;title");
    expect(stdout.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  },
);

testWith("tmux")("a table fits a narrow terminal", async () => {
  const wide = new Sandbox({ identifier: "tool", version: "1", description: "A long description. ".repeat(10) });
  const terminal = new Terminal(wide, [WIZ, "list", "package"], { columns: 50 });
  const lines = (await terminal.waitFor("Path")).split("\n").filter((line) => !line.startsWith("Pane is dead"));
  expect(lines[1]).toMatch(/^tool +1 +registry +A long.*…$/);
  expect(lines.filter((line) => line.length > 50)).toEqual([]);
});
