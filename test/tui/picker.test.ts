import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { ROOT, Sandbox, testWith } from "../harness/sandbox.ts";
import { inShell, pigeonholes, processesFrom } from "./support.ts";

const inTmux = testWith("tmux", "ps");
const examples = new Sandbox();

inTmux("a filter, a version and Enter launch the command in that environment, with no Node behind it", async () => {
  const command = `sh -c 'env >got; echo launched; read line; exit 7'`;
  const terminal = inShell(examples, `wiz pick --inherit -- ${command}`, { env: { CI: "true", DEV: "true" } });
  await terminal.waitFor("8/8");
  terminal.type("mxm");
  await terminal.waitFor(/> +maya::xmlf [^]*XMLF_BUILD|> +maya::xmlf [^]*maya==2024.2 +for maya::xmlf/);
  terminal.press("Right");
  await terminal.waitFor("1.2.0 [2023]");
  terminal.type("1.2 2023");
  terminal.press("Enter");
  const screen = await terminal.waitFor(/>\* maya::xmlf[^]*MAYA_VERSION=2023.3/);
  expect(screen).toContain("$ wiz use 'maya::xmlf[2023]==1.2.0' --inherit -- sh -c");
  expect(screen).toMatch(/^>\* maya::xmlf +\[2023\]==1.2.0 [^]*^─ maya::xmlf\[2023\]==1.2.0 /m);
  expect(screen).toMatch(/python==3.9.18 +for maya/);

  terminal.press("Enter");
  await terminal.waitFor(/^launched/m);
  const got = examples.read("work/got").split("\n");
  expect(got).toEqual(expect.arrayContaining(["XMLF_BUILD=maya2023", "XMLF_VERSION=1.2.0", "CI=true", "DEV=true"]));
  expect(got.filter((line) => /^(NODE_ENV|FORCE_COLOR)=/.test(line))).toEqual([]);
  const running = processesFrom(examples, terminal.tmux("display-message", "-p", "#{pane_pid}").stdout);
  expect(running.map(({ name }) => name)).toEqual(["sh", "sh"]);
  terminal.press("Enter");
  await terminal.waitFor("status 7");
});

inTmux("wiz use with nothing to use opens it, and keys typed ahead reach an alias", async () => {
  const terminal = inShell(examples, "wiz use");
  await terminal.until(() => terminal.tmux("display-message", "-p", "#{alternate_on}").stdout === "1\n", "the screen");
  terminal.type("houdini::x\rrun app\r");
  const screen = await terminal.waitFor("status 0");
  expect(screen).toContain("$ wiz use houdini::xmlf -- app");
  expect(screen).toContain("XMLF_BUILD=houdini20");
});

inTmux("wiz search --interactive starts with its filter, and leads to a shell", async () => {
  const terminal = inShell(examples, "wiz search --interactive maya xmlf", { env: { SHELL: "/bin/bash" } });
  await terminal.waitFor(/^package> maya xmlf +1\/8/);
  terminal.press("Enter", "Enter");
  await terminal.waitFor(/^\$ wiz use maya::xmlf\n[^]*[$#]$/);
  terminal.enter('echo "build $XMLF_BUILD"; exit 3');
  expect(await terminal.waitFor("status 3")).toContain("build maya2024");
});

inTmux("--print leaves standard output to the requests", async () => {
  const terminal = inShell(examples, `wiz use $(wiz pick --print 'maya (>=2023, <2024)' | tee printed) -- app`);
  await terminal.waitFor(">* maya ");
  terminal.type("maya::xm\t\r");
  expect(await terminal.waitFor("status 0")).toContain("XMLF_BUILD=maya2023");
  expect(examples.read("work/printed")).toBe("maya>=2023,<2024\nmaya::xmlf\n");
});

inTmux("a saved selection is what wiz use then takes", async () => {
  const box = new Sandbox();
  const terminal = inShell(box, "wiz pick 'python<3.10' colour");
  await terminal.waitFor("2 selected");
  terminal.type("\rsave\r");
  expect(await terminal.waitFor("status 0")).toContain(`Saved the use list in ${box.cwd}/wiz.toml`);
  expect(box.environment(["use"])).toMatchObject({ PYTHON_VERSION: "3.9.18", COLOUR_SPACE: "ACEScg" });
});

inTmux("a row that cannot join is marked, and choosing it shows the conflict and launches nothing", async () => {
  const terminal = inShell(examples, "wiz pick 'maya==2023.*' -- true");
  const marked = await terminal.waitFor(/^ x houdini [^]*^ x houdini::xmlf/m);
  expect(marked).toMatch(/^ {3}maya::xmlf/m);
  terminal.type("houdini");
  expect(await terminal.waitFor("Cannot join")).toContain("3.11");
  terminal.press("Tab");
  expect(await terminal.waitFor("─ Conflict")).toMatch(/Conflict[^]*python/);
  terminal.press("Enter");
  await terminal.waitFor("Mend the conflict first.");
  terminal.press("C-x");
  await terminal.waitFor(/1 selected[^]*MAYA_VERSION=2023.3/);
});

inTmux("an empty registry is named, with what to do", async () => {
  const box = new Sandbox();
  const terminal = inShell(box, `wiz -r ${box.folder("empty")} pick`);
  expect(await terminal.waitFor(`No packages in ${box.path("empty")}`)).toContain("wiz --examples pick");
  terminal.press("Down", "Tab", "Right", "Enter");
  await terminal.waitFor("No package is selected.");
  terminal.press("Escape");
  await terminal.waitFor("status 130");
});

inTmux("pasted text is a filter, whatever keys it spells", async () => {
  const terminal = inShell(examples, "wiz pick --print");
  await terminal.waitFor("8/8");
  terminal.tmux("set-buffer", "maya\tplug-in\n");
  terminal.tmux("paste-buffer", "-p");
  const screen = await terminal.waitFor(/^package> maya plug-in +1\/8/);
  expect(screen).toMatch(/^> {2}maya::xmlf/m);
});

inTmux("a resize lays the screen out again, with the cursor in view", async () => {
  const terminal = inShell(examples, "wiz pick", { columns: 200, rows: 50 });
  await terminal.waitFor("8/8");
  terminal.press("NPage");
  await terminal.waitFor(/^> {2}studio/m);
  for (const [columns, rows] of [
    [60, 15],
    [20, 5],
    [80, 24],
  ]) {
    terminal.tmux("resize-window", "-x", String(columns), "-y", String(rows));
    const laidOut = new RegExp(`^package> {${columns - 11}}8/8\\n(.*\\n){${rows - 3}}\\$ wiz use studio\\nTab .*help$`);
    expect(await terminal.waitFor(laidOut)).toMatch(/^> {2}studio/m);
  }
});

inTmux("wide characters keep their columns, escapes stay text, and NO_COLOR has no colour", async () => {
  const box = new Sandbox(
    { identifier: "合成", version: "1.0", description: "映像を合成する".repeat(20) },
    { identifier: "loud", version: "2.0", description: "a\u001b[31mb", environ: { TITLE: "\u001b]0;x\u0007" } },
  );
  const terminal = inShell(box, "wiz pick", { columns: 60, rows: 15, env: { NO_COLOR: "1" } });
  const screen = await terminal.waitFor("TITLE=\\x1b]0;x\\x07");
  expect(screen.split("\n").slice(1, 3)).toEqual([
    ">  loud      2.0      a\\x1b[31mb",
    `   合成      1.0      ${"映像を合成する".repeat(2)}映像を合..`,
  ]);
  terminal.type("合成");
  await terminal.waitFor("$ wiz use '合成'");
  const styled = terminal.tmux("capture-pane", "-p", "-e").stdout.replaceAll("\u001b", "^");
  expect(styled).toMatch(/\^\[(1;)?4m(\^\[\d+m)*合成/);
  expect(styled).not.toMatch(/\^\[(\d+;)*(3[0-8]|4[0-8]|9\d)[;m]/);
});

inTmux("typing goes on while a solve does not end, and leaving that row abandons it", async () => {
  const box = new Sandbox(...pigeonholes(16), { identifier: "easy", environ: { EASY: "yes" } });
  const terminal = inShell(box, "wiz pick");
  await terminal.waitFor("33/33");
  terminal.type("hard");
  await terminal.waitFor("─ Solving");
  terminal.press("C-u");
  terminal.type("easy");
  await terminal.waitFor("EASY=yes");
  terminal.press("C-u");
  terminal.type("hard\r");
  await terminal.waitFor("Solving. Esc goes back.");
  terminal.press("C-c");
  await terminal.waitFor("status 130");
});

test("with no terminal it fails, and points to wiz search", () => {
  const { status, stdout, stderr } = examples.wiz(["pick"]);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain('"wiz search FILTER"');
  expect(examples.wiz(["use"]).stderr).toContain("no package is requested");
});

test("no bundle but the picker's screen loads Ink or React", () => {
  const loadsInk = (file: string) =>
    /(from |require\(|import\()"(ink|react)["/]|node_modules\/(ink|react)/.test(
      fs.readFileSync(join(ROOT, "dist", file), "utf8"),
    );
  const bundles = fs.readdirSync(join(ROOT, "dist")).filter((file) => /^[^.].*\.c?js$/.test(file));
  expect(bundles).toContain("wiz.cjs");
  expect(bundles.filter(loadsInk)).toEqual(["picker.js"]);
});
