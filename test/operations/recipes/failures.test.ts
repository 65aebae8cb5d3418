import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { WIZ, testWith } from "../../harness/sandbox.ts";
import { Terminal } from "../../harness/terminal.ts";
import { serveHttp } from "./servers.ts";
import { NOTHING, Workshop, scripted, until } from "./workshop.ts";

const INSTALL = ["printf '#!/bin/sh\\necho %s\\n' $VERSION >$PREFIX/bin/app", "chmod +x $PREFIX/bin/app"];

/** A build that is half done until the file `go` exists. Each run adds its shell's id to `runs`. */
function waiting() {
  const shop = new Workshop();
  const wait = `for i in $(seq 1200); do [ ! -e ${shop.path("go")} ] || break; sleep 0.1; done`;
  shop.recipe("app", scripted([...INSTALL, `echo $$ >>${shop.path("runs")}`, wait]));
  const runs = () =>
    (fs.existsSync(shop.path("runs")) ? shop.read("runs").match(/\d+/g)?.map(Number) : undefined) ?? [];
  return { shop, runs };
}

function isRunning(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test("a failing step shows its last lines and leaves what was built before", async () => {
  const vspecific = {
    "2": {
      steps: {
        install: [...INSTALL, "seq 100", "printf '\\033]0;title\\007\\n'", "run sh -c \\'exit 3\\'", "echo never"],
      },
    },
  };
  const shop = new Workshop({ app: scripted(INSTALL, { versions: ["1", "2"], vspecific }) });
  await shop.build("app=1");
  const before = shop.contents();
  const { status, stderr } = await shop.attempt("app");
  expect(status).toBe(1);
  expect(stderr).toContain('test/app 2 failed in the step "install", with status 3:\n  83\n');
  expect(stderr).toContain("  100\n  \\x1b]0;title\\x07\n  + sh -c 'exit 3'\nThe whole log is");
  expect(shop.read(/log is (.*)/.exec(stderr)![1]!)).toMatch(/^==> install\n1\n2\n/);
  expect([shop.contents(), shop.use("app", "app"), fs.readdirSync(`${shop.store}/work`)]).toEqual([before, "1", []]);
  expect(fs.existsSync(/source is in (.*)/.exec((await shop.attempt("app", "--keep-work")).stderr)![1]!)).toBe(true);
});

test.each([
  ["exit 0", "an exit before the last step"],
  ["if then", "syntax error"],
  ["false && make install", 'failed in the step "install", with status 1'],
  ["kill -9 $$", "signal SIGKILL"],
])("the step %j is a failure", async (line, reason) => {
  const shop = new Workshop({ app: scripted([...INSTALL, line]) });
  expect(await shop.attempt("app")).toMatchObject({ status: 1, stderr: expect.stringContaining(reason) });
  expect([shop.contents(), fs.existsSync(shop.local)]).toEqual([NOTHING, false]);
});

testWith("tmux")("a terminal shows the package and the step, and Ctrl-C leaves nothing", async () => {
  const { shop, runs } = waiting();
  const terminal = new Terminal(shop, [WIZ, "build", "app"]);
  await terminal.waitFor(/\[1\/1\] test\/app 1\.0: install {2}\d+ s/);
  await terminal.until(() => runs().length > 0, "the step");
  terminal.press("C-c");
  expect(await terminal.waitFor("wiz: error: interrupted")).not.toContain("[1/1]");
  expect([shop.contents(), isRunning(runs()[0]!)]).toEqual([NOTHING, false]);
});

testWith("curl")("a signal in a download leaves no part of it", async () => {
  const { url, asked } = await serveHttp({ "/a.tgz": (response) => response.write("the start") });
  const shop = new Workshop({ app: { inherit: "models/autotools", urls: [`${url}/a.tgz`] } });
  const { child, ended } = shop.start(["app"]);
  await until(() => asked.length > 0);
  child.kill("SIGTERM");
  expect([(await ended).status, shop.contents(), fs.readdirSync(`${shop.store}/distfiles`)]).toEqual([
    143,
    NOTHING,
    [],
  ]);
});

test("a build that was killed outright has no definition, and the next starts afresh", async () => {
  const { shop, runs } = waiting();
  const { child, ended } = shop.start(["app"]);
  await until(() => runs().length > 0);
  child.kill("SIGKILL");
  await ended;
  await until(() => !isRunning(runs()[0]!));
  expect(shop.contents().definitions).toEqual([]);
  shop.write("go", "");
  await shop.build("app");
  expect([shop.use("app", "app"), runs().length]).toEqual(["1.0", 2]);
});

test("of two builds at once, one builds and the other waits", async () => {
  const { shop, runs } = waiting();
  const both = [shop.start(["app"]), shop.start(["app"])];
  await until(() => both.some(({ output }) => output.stderr.includes("Waiting for process")));
  shop.write("go", "");
  expect((await Promise.all(both.map(({ ended }) => ended))).map(({ status }) => status)).toEqual([0, 0]);
  expect([shop.use("app", "app"), runs().length]).toEqual(["1.0", 1]);
});

test("a project file has no say, and does not hide the user's settings", async () => {
  const shop = new Workshop({ app: scripted(INSTALL) });
  shop.write("work/theirs/db/test/app.json", { versions: ["2"], ...scripted([`touch ${shop.path("ran")}`]) });
  shop.write("work/homelinux.json", { packageOverride: { "test/app": { versions: ["3"] } } });
  shop.write("work/wiz.toml", '[command.build]\nrecipes = ["theirs"]\nprefix = "."\noutput = "out"\nremove = true\n');
  expect((await shop.build("app")).stderr).toContain(`ignored "command.build.recipes" in ${shop.cwd}/wiz.toml`);
  expect([shop.use("app", "app"), fs.existsSync(shop.path("ran"))]).toEqual(["1.0", false]);
});

test("someone else's definition, an unfit folder and a newer record are refused before the build", async () => {
  const { shop, runs } = waiting();
  const text = '{"identifier": "app", "namespace": "test", "version": "1.0"}';
  const file = shop.write(`${shop.local}/test-app-1.0.json`, text);
  expect((await shop.attempt("app")).stderr).toContain(`${file} exists, and is not from a build`);
  expect((await shop.attempt("app", "--prefix", "my builds")).stderr).toContain('whose path holds " "');
  expect((await shop.attempt("app", "-o", `${file}/below`)).stderr).toContain(`cannot write in ${file}/below`);
  expect((await shop.attempt("app", "--recipes", "missing")).stderr).toContain("missing is not a folder");
  shop.write(`${shop.store}/records/test/x/1-0.json`, { format: 2 });
  expect((await shop.attempt("app")).stderr).toContain("has format 2, and this wiz reads up to 1");
  expect([shop.read(file), runs()]).toEqual([text, []]);
});

test("a misspelt key is pointed out before the build", async () => {
  const shop = new Workshop({ app: { deps: ["lib"] }, lib: { dep: ["other"] } });
  expect((await shop.build("--dry-run", "app")).stderr).toMatch(
    /lib\.json:\d+: the key "dep" has no effect\. Did you mean "deps"\?/,
  );
});

test("a step that bash cannot parse stops the plan before a dependency is built, and is not run", async () => {
  const shop = new Workshop({ lib: scripted(INSTALL) });
  shop.recipe("app", scripted(["}", `touch ${shop.path("ran")}`, 'echo "open'], { deps: ["lib"] }));
  expect((await shop.attempt("app")).stderr).toMatch(
    /app\.json:\d+: the step "install" is not valid bash: unexpected EOF/,
  );
  expect([shop.contents(), fs.existsSync(shop.path("ran"))]).toEqual([NOTHING, false]);
});
