// The plans that answer a shell: never stale, never with a caller's value, and with no need of Node.
import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { testWith } from "../../harness/sandbox.ts";
import { OwnWizSandbox } from "./installation.ts";
import { HOSTILE, Prompt, SHELLS, initLine, pathOf, runScript, saved, snapshot, writeRc } from "./shells.ts";

const TOOL = {
  identifier: "tool",
  environ: { PATH: "/tool/bin:${PATH}", AUTH: "Bearer ${TOKEN}", WAS_SET: { literal: HOSTILE } },
  unset: ["GONE"],
  command: { hi: `printf '%s\\n' "it's!" '' \${TOKEN}` },
};

/** Files are dated in the past, as a project's are when somebody enters it. */
function project(...definitions: object[]) {
  const box = new OwnWizSandbox(...definitions);
  fs.utimesSync(box.write("work/demo/wiz.toml", 'use = ["tool"]\n'), 1e9, 1e9);
  box.wiz(["allow", "demo"]);
  return box;
}

/** The result of a kept plan. None is kept while a file has only just changed. */
async function replayed<Result>(box: OwnWizSandbox, run: () => Result) {
  for (let attempt = 0; attempt < 40; attempt++) {
    const before = box.starts();
    const result = run();
    if (box.starts() === before) return result;
    await setTimeout(30);
  }
  throw new Error(`never replayed: ${String(run)}`);
}

/** The variables of a bash that has run these lines. */
function environmentAfter(box, lines, env) {
  runScript(box, SHELLS[0], [initLine(SHELLS[0]), ...lines, snapshot(box, "state")], { env });
  return saved(box, "state");
}

describe.each(SHELLS)("in $name", (shell) => {
  testWith(shell.name, "tmux")("a day's work needs no Node after one warm-up, whatever the PATH", async () => {
    const box = project(TOOL, { identifier: "toolbox" }, { identifier: "other" });
    writeRc(box, shell, initLine(shell));
    await setTimeout(100);
    const day = async (env, typed, completed) => {
      const prompt = new Prompt(box, [shell.name], { env: { SHELL: pathOf(shell.name), ...env } });
      const before = await prompt.environment();
      const greeting = `it's!\n\n${env.TOKEN}\n(tool) ready>`;
      for (const [start, end] of [
        ["cd demo", "cd .."],
        ["wiz activate tool", "wiz deactivate"],
        ["wiz use --inherit tool", "exit"],
      ]) {
        await prompt.run(start);
        await prompt.run(shell.name);
        expect(await prompt.run("hi")).toBe(greeting);
        await prompt.run("exit");
        const environment = await prompt.environment();
        expect(environment).toMatchObject({ AUTH: `Bearer ${env.TOKEN}`, WAS_SET: HOSTILE });
        expect([environment.GONE, environment.PATH.split(":")[0]]).toEqual([undefined, "/tool/bin"]);
        expect(environment.PATH).toContain(before.PATH);
        await prompt.run(end);
        expect(await prompt.environment()).toEqual(before);
      }
      prompt.type(`wiz use ${typed}`);
      prompt.press("Tab");
      await prompt.waitFor(`wiz use ${completed}`);
      expect(prompt.screen()).not.toContain("error");
    };
    await day({ TOKEN: "first-secret", GONE: "third-secret" }, "ot", "other");
    box.takeNodeAway();
    await day({ TOKEN: "it's second!", PATH: `/new:${box.env.PATH}`, WAS_SET: "\\'\n" }, "toolb", "toolbox");
    expect(["first-secret", "third-secret", box.env.PATH].map((text) => box.cachedWith(text))).toEqual(["", "", ""]);
  });

  test("a plan prints what Node does, for a caller that it has not seen", async () => {
    const box = project(TOOL, {
      identifier: "base",
      environ: { PATH: "${PATH}:/base" },
      command: { hi: "base", ho: "x" },
    });
    if (["zsh", "tcsh"].includes(shell.name)) box.useBashForSh();
    const caller = { _WIZ_SHELL: shell.name, TOKEN: HOSTILE, GONE: HOSTILE, PATH: `/it's::${box.env.PATH}` };
    const [request, both] = [[], ["cd demo; _wiz_hook"]].map((more) =>
      environmentAfter(box, ["wiz activate base", ...more], caller),
    );
    const inChild = { ...both, PATH: `/rc:${box.env.PATH}:/tool/bin:`, AUTH: "rc", GONE: "back" };
    const hook = ["_shell-hook", shell.name, "--", "-"];
    for (const [args, env, folder = "work"] of [
      [["activate", "tool"], caller],
      [["activate", "tool"], both],
      [["deactivate"], both],
      [["deactivate"], request],
      [hook, request, "work/demo"],
      [hook, both, "work/demo"],
      [hook, both],
      [["_shell-start", shell.name], inChild],
      [["_shell-start", shell.name, "script"], inChild],
    ]) {
      const options = { env, cwd: box.path(folder) };
      const kept = await replayed(box, () => box.wiz(args, options));
      expect({ args, ...kept }).toEqual({ args, ...box.wiz(["--no-cache", ...args], options), status: 0 });
    }
  });

  test("one plan completes as Node does", async () => {
    const box = new OwnWizSandbox(
      TOOL,
      { identifier: "xmlf", namespace: "maya" },
      { identifier: "x y" },
      { identifier: "x+" },
    );
    if (shell.name === "zsh") box.useBashForSh();
    const complete = (line, ...options) =>
      box.wiz([...options, "_shell-complete", shell.name, "--", line, line.split(/[ :]/).at(-1)]);
    await replayed(box, () => complete("wiz use t"));
    for (const line of [
      "wiz ",
      "wiz de",
      "wiz use --v",
      "wiz use --view tool x",
      "wiz env maya::",
      "wiz run h",
      "wiz why q",
    ]) {
      const before = box.starts();
      const kept = complete(line);
      expect({ line, kept, starts: box.starts() }).toEqual({
        line,
        kept: complete(line, "--no-cache"),
        starts: before,
      });
    }
    complete("wiz use tool -- curl typed-secret t");
    expect(box.cachedWith("typed-secret")).toBe("");
  });
});

test("after any change, each answer equals that of --no-cache", async () => {
  const box = project({ identifier: "site", "auto-use": true, environ: { SITE: "0" } });
  const options = { cwd: box.path("work/demo"), env: { _WIZ_SHELL: "bash", SHELL: pathOf("bash") } };
  let count = 0;
  const rewrite = (path, content) => fs.utimesSync(box.write(path, content), 1e9, 1e9);
  const tool = () =>
    rewrite("work/demo/.wiz/registry/tool.json", { identifier: "tool", environ: { TOOL: `${++count}` } });
  const allow = () => box.wiz(["allow"], options);
  tool();
  allow();
  const changes = {
    allow,
    deny: () => box.wiz(["deny"], options),
    "edit the project's definition, and keep its time": tool,
    "edit and allow": () => [tool(), allow()],
    "edit the project file and allow": () => [
      rewrite("work/demo/wiz.toml", `use = ["tool"]\nenviron.initial.P = "${++count}"`),
      allow(),
    ],
    "edit the site's definition": () =>
      box.write("registry/001.json", { identifier: "site", "auto-use": true, environ: { SITE: `${++count}` } }),
    "add a name": () => box.define({ identifier: `tool${++count}` }),
    "user setting": () => rewrite("home/.wiz/config.toml", `environ.initial.USERS = "${++count}"`),
    "remove the trust records": () => fs.rmSync(box.path("home/.local/share/wiz"), { recursive: true, force: true }),
    "another folder for trust": () => (box.env.XDG_DATA_HOME = box.env.XDG_DATA_HOME ? undefined : box.path("data")),
    upgrade: () => box.upgrade("_wiz_commands", "Load packages into the running shell"),
  };
  const loaded = environmentAfter(box, ["cd demo; _wiz_hook"], options.env);
  const hook = ["_shell-hook", "bash", "--", "-"];
  const questions = [
    [hook, options],
    [hook, { ...options, env: loaded }],
    [hook, { env: loaded }],
    [["activate"], options],
    [["use"], { ...options, input: "echo $TOOL $SITE $USERS $P" }],
    [["_shell-complete", "bash", "--", "wiz use to", "to"], options],
    [["deactivate"], { env: loaded }],
    [["_shell-start", "bash"], { env: { ...loaded, TOOL: "from the rc file" } }],
    [["init", "bash"], options],
    [["--help"], options],
    [["activate", "--help"], options],
  ] as const;
  const compare = (kind, [args, given]) => {
    const answer = box.wiz(args, given);
    expect({ kind, args, ...answer }).toEqual({ kind, args, ...box.wiz(["--no-cache", ...args], given) });
    return answer;
  };

  // Each change comes while the project is allowed, and so while there is a plan that would load it.
  const kinds = Object.keys(changes);
  const [order] = fc.sample(fc.shuffledSubarray(kinds, { minLength: kinds.length }), { seed: 15, numRuns: 1 });
  for (const kind of order) {
    const before: object[] = [];
    for (const [args, given] of questions.toReversed()) before.unshift(await replayed(box, () => box.wiz(args, given)));
    changes[kind]();
    await setTimeout(40);
    const after = questions.map((question) => compare(kind, question));
    expect({ kind, answers: after }).not.toEqual({ kind, answers: before });
    if (after[0].stdout.includes("export TOOL")) continue;
    // By now a plan may say that there is nothing to load.
    allow();
    expect(compare(`allow after ${kind}`, questions[0]).stdout).toContain("export TOOL");
  }
}, 600_000);

test("a load that moves the registries is not taken for the caller's choice of them", async () => {
  const box = new OwnWizSandbox({ identifier: "tool", environ: { FROM: "site" } });
  const other = box.folder("other");
  box.write("other/tool.json", { identifier: "tool", environ: { FROM: "other" } });
  box.define({ identifier: "mover", environ: { WIZ_REGISTRY_PATH: other } });
  await replayed(box, () => box.wiz(["env", "tool"], { env: { WIZ_REGISTRY_PATH: other } }));
  const lines = ['eval "$(wiz env mover)"', 'eval "$(wiz env tool)"', "echo $FROM"];
  expect(runScript(box, SHELLS[0], lines).stdout).toBe("site\n");
});

test.each([
  ["a separator", "a\x1fb\x1cc\x1d"],
  ["a long value", "x".repeat(110_000)],
])("a state with %s is packed, and unloads", async (_, text) => {
  const box = new OwnWizSandbox({ identifier: "tool", environ: { OLD: "new", BOTH: "${TOKEN}" } });
  for (const env of [{ OLD: text, TOKEN: "1" }, { TOKEN: text }]) {
    await replayed(box, () => box.wiz(["env", "tool"], { env: { TOKEN: "1" } }));
    const lines = [
      snapshot(box, "before"),
      'eval "$(wiz env tool)"',
      snapshot(box, "loaded"),
      'eval "$(wiz env --unload)"',
    ];
    runScript(box, SHELLS[0], [...lines, snapshot(box, "after")], { env });
    expect(saved(box, "loaded")).toMatchObject({ OLD: "new", BOTH: env.TOKEN });
    expect(saved(box, "after")).toEqual(saved(box, "before"));
  }
});

test("a plan too refuses to change a value that is not UTF-8", async () => {
  const box = new OwnWizSandbox({ identifier: "tool", environ: { OLD: "new" } });
  await replayed(box, () => box.wiz(["env", "tool"], { env: { OLD: "é" } }));
  const { stdout, stderr } = box.run("sh", ["-c", "OLD=$(printf 'caf\\351') wiz env tool"]);
  expect([stdout, stderr]).toEqual(["false\n", expect.stringContaining("its value is not UTF-8")]);
});

describe.each([...SHELLS, { ...SHELLS[0], name: "sh" }])("where sh loses DYLD_*, $name", (shell) => {
  testWith(shell.name)("keeps the user's values through loading and unloading", async () => {
    const environ = {
      DYLD_LIBRARY_PATH: "/tool:${DYLD_LIBRARY_PATH}",
      DYLD_FRAMEWORK_PATH: "/tool:${DYLD_FRAMEWORK_PATH}",
    };
    const box = new OwnWizSandbox({ identifier: "tool", environ: { ...environ, DYLD_PRINT_LIBRARIES: "1" } });
    box.stripLibraryPaths();
    const env = (words) => shell.evaluate(`wiz env --shell ${shell.name} ${words}`);
    const [load, unload] =
      shell.name === "sh" ? [env("tool"), env("--unload")] : ["wiz activate tool", "wiz deactivate"];
    const lines = [
      ...[shell.name === "sh" ? "" : initLine(shell), snapshot(box, "before")],
      ...[env("tool"), load, snapshot(box, "loaded"), unload, snapshot(box, "after")],
    ];
    const caller = { env: { DYLD_LIBRARY_PATH: "/it's mine", DYLD_PRINT_LIBRARIES: "" } };
    const check = () => {
      expect(runScript(box, shell, lines, caller)).toEqual({ status: 0, stdout: "", stderr: "" });
      const expected = {
        DYLD_LIBRARY_PATH: "/tool:/it's mine",
        DYLD_FRAMEWORK_PATH: "/tool",
        DYLD_PRINT_LIBRARIES: "1",
      };
      expect(saved(box, "loaded")).toMatchObject(expected);
      expect(saved(box, "after")).toEqual(saved(box, "before"));
    };
    await replayed(box, check);
    expect(box.cachedWith("s mine")).toBe("");
  });
});
