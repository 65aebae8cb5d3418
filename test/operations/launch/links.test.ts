import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { CountingSandbox } from "../../harness/counting.ts";

const APP = { APP: "${INSTALL_LOCATION}" };

/** `studio` is a link to a volume, and `home/show` one to a show on it. */
function site() {
  const box = new CountingSandbox();
  box.write("vol1/show/.wiz/registry/a.json", { identifier: "app", "install-location": "../../sw", environ: APP });
  box.write("vol1/show/.wiz/registry/b.json", { identifier: "far", "install-location": "../../../sw", environ: APP });
  for (const folder of ["show/sw", "sw", "show/shots/010"]) box.folder(`vol1/${folder}`);
  fs.symlinkSync("vol1", box.path("studio"));
  fs.symlinkSync("../vol1/show", box.path("home/show"));
  const at = (folder: string) => ({ cwd: box.path(folder), env: { PWD: box.path(folder) } });
  const app = (folder: string, ...args: string[]) => box.environment(["use", ...args], at(folder)).APP;
  return { box, at, app };
}

test("each way to a show gives its own paths, from a plan of its own", async () => {
  const { box, at } = site();
  const args = ["use", "app", "--", "sh", "-c", 'echo "$APP" && pwd'];
  const shows = ["studio/show", "vol1/show", "home/show"];
  for (const show of shows) await box.warm(args, at(show));
  for (const show of shows) {
    const stdout = `${box.path(show)}/sw\n${box.path(show)}/shots/010\n`;
    expect(box.launch(args, at(`${show}/shots/010`))).toMatchObject({ stdout, replayed: true });
    expect(box.wiz(["--no-cache", ...args], at(`${show}/shots/010`)).stdout).toBe(stdout);
  }
  for (const line of ["use --view app", "list package", "search --json app", "view app"]) {
    const { stdout } = box.wiz(line.split(" "), at("studio/show"));
    expect(stdout).toContain("studio/show/.wiz/registry");
    expect(stdout).not.toContain("vol1");
  }
});

test("a path leads to the same place whichever way the user came", () => {
  const { box, app } = site();
  expect(app("studio/show", "far")).toBe(box.path("studio/sw"));
  expect(app("home/show", "far")).toBe(box.path("vol1/sw"));
  expect(app("home/show", "--no-cwd", "-r", "../show/.wiz/registry", "app")).toBe(box.path("home/show/sw"));
  const named = ["--no-cwd", "-r", box.path("vol1/show/.wiz/registry"), "app"];
  expect(app("studio/show", ...named)).toBe(box.path("vol1/show/sw"));
  const stale = { cwd: box.path("vol1/show"), env: { PWD: box.path("studio") } };
  expect(box.environment(["use", "app"], stale).APP).toBe(box.path("vol1/show/sw"));
});

test("a job's lock holds where the link leads to another volume", () => {
  const { box, at, app } = site();
  box.write("vol1/show/package.json", { name: "own", version: "1.0.0" });
  const lock = ["lock", "--manifest", "ppym:package.json", "app", "-o", box.path("job.lock")];
  expect(box.wiz(lock, at("studio/show")).status).toBe(0);
  expect(box.wiz([...lock, "--check"], at("studio/show")).status).toBe(0);
  fs.renameSync(box.path("vol1"), box.path("vol2"));
  fs.rmSync(box.path("studio"));
  fs.symlinkSync("vol2", box.path("studio"));
  expect(app("work", "--strict", "--lock", box.path("job.lock"))).toBe(box.path("studio/show/sw"));
});

test("a project's lock is the same by any way, and follows the way of each launch", () => {
  const { box, at, app } = site();
  box.write("vol1/show/wiz.toml", 'use = ["app"]');
  box.wiz(["lock"], at("studio/show"));
  expect(box.read("vol1/show/wiz.lock")).not.toContain(box.root);
  for (const show of ["vol1/show", "home/show"]) {
    expect(box.wiz(["lock", "--check"], at(show)).status).toBe(0);
    expect(app(show)).toBe(box.path(`${show}/sw`));
  }
});

test("the discovery prefix may be spelt either way", () => {
  const { box, at } = site();
  const finds = (prefix: string, folder: string) => {
    box.write("home/.wiz/config.toml", `registry.discovery_prefix = "${box.path(prefix)}"`);
    return box.wiz(["use", "app", "--", "true"], at(folder)).status === 0;
  };
  expect([finds("studio", "vol1/show"), finds("vol1", "studio/show"), finds("home", "home/show")]).toEqual([
    true,
    true,
    true,
  ]);
  expect(finds("work", "studio/show")).toBe(false);
});
