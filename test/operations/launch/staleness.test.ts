import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { scanRegistry } from "../../../src/sources/registry/scan.ts";
import { Inputs } from "../../../src/support/files/inputs.ts";
import { CountingSandbox } from "../../harness/counting.ts";
import { WIZ } from "../../harness/sandbox.ts";

const USE = ["use", "tool", "--", "/usr/bin/env"];
/** Between the user's and the project's folders. A marker here changes which plan is looked for. */
const FOLDERS = ["work", "work/a", "work/a/b"];

/** Every change shows in the environment, because each definition is auto-use and sets a variable of its own. */
class World {
  readonly box = new CountingSandbox();
  readonly options = { cwd: this.box.folder("work/a/b") };
  private files: string[] = [];
  private count = 1000;

  constructor(padding: number) {
    for (const name of ["blue", "green"]) {
      this.box.write(`${name}/tool.json`, { identifier: "tool", environ: { TOOL: name } });
      this.box.write(`shelf/${name}.json`, { identifier: "linked", "auto-use": true, environ: { LINKED: name } });
    }
    for (let n = 0; n < padding; n++) this.box.write(`site/pad/${n}.json`, { identifier: `pad${n}` });
    for (let n = 0; n < 3; n++) this.add("site/sub");
    fs.symlinkSync("blue", this.box.path("current"));
    // The link that gets swapped lies outside the registry, so nothing in the registry changes with it.
    fs.symlinkSync("blue.json", this.box.path("shelf/chosen"));
    fs.symlinkSync("../shelf/chosen", this.box.path("site/linked.json"));
    this.box.env.WIZ_REGISTRY_PATH = `${this.box.path("site")}:${this.box.path("current")}`;
  }

  readonly changes: Record<string, (pick: number) => unknown> = {
    add: (pick) => this.add(["site", "site/sub", `site/new${this.count}`][pick % 3]),
    edit: (pick) => this.edit(this.file(pick)),
    delete: (pick) => {
      this.add("site");
      fs.rmSync(this.files.splice(pick % (this.files.length - 1), 1)[0]);
    },
    rename: (pick) => {
      this.add("site/sub");
      const [file] = this.files.splice(pick % (this.files.length - 1), 1);
      fs.renameSync(file, `${file}.off`);
    },
    "swap a linked registry": () => this.swap("current"),
    "swap a linked file": () => this.swap("shelf/chosen"),
    "edit, and restore the time": (pick) => {
      const [file, reference] = [this.file(pick), this.box.path("times")];
      this.box.run("touch", ["-r", file, reference]);
      this.edit(file);
      this.box.run("touch", ["-r", reference, file]);
    },
    "edit during a launch": async (pick) => {
      this.edit(this.file(pick));
      const child = spawn(WIZ, USE, { ...this.options, env: this.box.env, stdio: "ignore" });
      const editing = setInterval(() => this.edit(this.file(pick)), 1 + (pick % 40));
      await once(child, "exit");
      clearInterval(editing);
    },
    "new layer": (pick) => this.add(`${[...FOLDERS, "home"][pick % 4]}/.wiz/registry`),
    "user setting": () => this.box.write("home/.wiz/config.toml", `environ.initial.USERS = "${++this.count}"`),
    "project setting": (pick) => {
      for (const folder of FOLDERS) fs.rmSync(this.box.path(`${folder}/wiz.toml`), { force: true });
      this.box.write(`${FOLDERS[pick % 3]}/wiz.toml`, `environ.initial.PROJECTS = "${++this.count}"`);
    },
    "site setting": () => {
      this.box.env.WIZ_CONFIG = this.box.write(`site${++this.count}.toml`, `environ.initial.SITES = "${this.count}"`);
    },
  };

  private file(pick: number) {
    return this.files[pick % this.files.length];
  }

  private add(folder: string) {
    const name = `P${++this.count}`;
    const definition = { identifier: name, "auto-use": true, environ: { [name]: `v${this.count}` } };
    this.files.push(this.box.write(`${folder}/${name}.json`, definition));
  }

  /** In place, and to the same size. */
  private edit(file: string) {
    fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace(/"v\d+"/, `"v${++this.count}"`), { flag: "r+" });
  }

  private swap(link: string) {
    const path = this.box.path(link);
    const target = fs.readlinkSync(path).replace(/blue|green/, (old) => (old === "blue" ? "green" : "blue"));
    fs.symlinkSync(target, `${path}.new`);
    fs.renameSync(`${path}.new`, path);
  }
}

test.each([
  ["small registries, whose files a plan lists", 0],
  ["a large registry, which find examines", 60],
])("after any change a launch equals the --no-cache one: %s", async (_, padding) => {
  const world = new World(padding);
  const { box, options, changes } = world;
  const kinds = Object.keys(changes);
  const everyKindTwice = fc.shuffledSubarray([...kinds, ...kinds], { minLength: 2 * kinds.length });
  const picks = fc.array(fc.nat(999), { minLength: 2 * kinds.length });
  const [[order, pickOf]] = fc.sample(fc.tuple(everyKindTwice, picks), { seed: 6 + padding, numRuns: 1 });

  for (const [step, kind] of order.entries()) {
    const before = await box.warm(USE, options);
    await changes[kind](pickOf[step]);
    const cached = box.wiz(USE, options);
    expect({ kind, ...cached }).toEqual({ kind, ...box.wiz(["--no-cache", ...USE], options), status: 0 });
    expect({ kind, stdout: cached.stdout }).not.toEqual({ kind, stdout: before.stdout });
    expect({ kind, stdout: (await box.warm(USE, options)).stdout }).toEqual({ kind, stdout: cached.stdout });
  }
});

test("in a registry that two finds share, an edit is seen in either half and at the top", async () => {
  const box = new CountingSandbox({ identifier: "tool" });
  for (let n = 0; n < 1600; n++) box.write(`registry/${"abcé"[n % 4]}/${n}.json`, { identifier: `pad${n}` });
  box.write("registry/top.json", { identifier: "top" });
  for (const [n, file] of ["a/0", "b/1", "c/2", "é/3", "top"].entries()) {
    await box.warm(USE);
    expect(fs.readFileSync(box.cached("plans-1")[0], "utf8")).toMatch(/^_wiz_unchanged .* '[abc]+' /m);
    box.write(`registry/${file}.json`, { identifier: `new${file[0]}`, "auto-use": true, environ: { [`N${n}`]: "1" } });
    expect(box.wiz(USE).stdout).toContain(`N${n}=1`);
  }
});

test("a file that has only just changed is not taken as known, since its next edit may get the same time", () => {
  const inputs = new Inputs();
  const { registry } = new CountingSandbox({ identifier: "tool" });
  expect(scanRegistry(registry, undefined, inputs).files).toEqual([{ path: "001.json", stamp: "" }]);
  expect(inputs.isSettled(inputs.trees[0].newest)).toBe(false);
});

const canMount = spawnSync("unshare", ["-rm", "true"]).status === 0;

(canMount ? test : test.skip)("a plan notices a mount in a large registry, its replacement and its end", async () => {
  const box = new CountingSandbox();
  box.env.WIZ_REGISTRY_PATH = box.path("the site");
  const define = (file: string, version: string) =>
    box.write(file, { identifier: "tool", version, environ: { TOOL: version } });
  for (const version of ["2", "3"]) define(`share${version}/tool.json`, version);
  define("the site/tool.json", "1");
  box.write("the site/deep/down/hidden.json", { identifier: "hidden" });
  const script = `show() { for n in 1 2; do wiz use tool -- printenv TOOL; done; }
    cd ..; at='the site/deep/down'
    mount --bind share2 "$at"; show; umount "$at"; mount --bind share3 "$at"; show; umount "$at"; show`;
  for (let n = 0; n < 60; n++) box.write(`the site/${n}.json`, { identifier: `top${n}` });
  await box.warm(USE);
  expect(box.run("unshare", ["-rm", "sh", "-c", script]).stdout).toBe("2\n2\n3\n3\n1\n1\n");
});

const canSetArch = spawnSync("setarch", ["linux32", "true"]).status === 0;

(canSetArch ? test : test.skip)("each architecture has a plan of its own", async () => {
  const box = new CountingSandbox();
  const [usual, other] = [box.run("uname", ["-m"]), box.run("setarch", ["linux32", "uname", "-m"])];
  for (const { stdout } of [usual, other]) {
    box.define({ identifier: "tool", system: { arch: stdout.trim() }, environ: { ARCH: stdout.trim() } });
  }
  const args = ["use", "tool", "--", "printenv", "ARCH"];
  await box.warm(args);
  expect(box.run("setarch", ["linux32", WIZ, ...args])).toEqual(other);
  expect(box.launch(args)).toEqual({ ...usual, replayed: true });
});
