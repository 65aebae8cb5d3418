import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { testWith } from "../../harness/sandbox.ts";
import { serveHttp } from "./servers.ts";
import { NOTHING, Workshop, copying, hash } from "./workshop.ts";

const KEEP_ALL = { steps: { configure: [], build: [], install: ["cp -RP . $PREFIX/got"] } };

async function sourcesOf(shop: Workshop, ...requests: string[]): Promise<string[]> {
  const { packages } = JSON.parse((await shop.build(...requests, "--json")).stdout);
  return packages.map(({ prefix }: { prefix: string }) => `${prefix}/got`);
}

testWith("git").each(["sha1", "sha256"])(
  "any tag wins over any branch, whatever git's defaults: %s",
  async (format) => {
    const shop = new Workshop();
    shop.git("init", `--object-format=${format}`);
    for (const text of ["release\n", "later\n"]) {
      shop.write("repo/what", text);
      shop.git("add", ".");
      shop.git("commit", "-m", text);
    }
    shop.git("tag", "1", "HEAD~");
    shop.git("tag", "-am", "annotated", "release-2", "HEAD~");
    for (const branch of ["1", "v2", "3"]) shop.git("branch", branch);
    shop.write("home/.config/git/attributes", "what export-ignore\n");
    shop.write("home/.gitconfig", "[core]\nautocrlf = true\n[safe]\nbareRepository = explicit\n");
    shop.env.GIT_DEFAULT_HASH = format === "sha1" ? "sha256" : "sha1";
    for (const n of ["1", "2", "3"])
      shop.recipe(`p${n}`, copying([`git+file://${shop.path("repo")}`], { ...KEEP_ALL, versions: [n] }));
    const sources = await sourcesOf(shop, "p1", "p2", "p3");
    expect(sources.map((folder) => shop.read(`${folder}/what`))).toEqual(["release\n", "release\n", "later\n"]);
    expect(shop.wiz(["registry", "add", `file://${shop.path("repo")}`]).status).toBe(0);
  },
);

testWith("curl")("on GitHub too, a tag wins over a branch", async () => {
  const shop = new Workshop();
  const { url } = await serveHttp({
    "/u/r/archive/v1.0.tar.gz": shop.archive("branch.tar.gz", "top", { what: "branch" }).bytes,
    "/u/r/archive/refs/tags/1.0.tar.gz": shop.archive("tag.tar.gz", "top", { what: "tag" }).bytes,
  });
  shop.configure({ mirrors: { github: url } });
  shop.recipe("app", copying(["github://u/r"], KEEP_ALL));
  expect(shop.read(`${(await sourcesOf(shop, "app"))[0]}/what`)).toBe("tag");
});

testWith("git")("git's own advice is passed on", async () => {
  const shop = new Workshop();
  shop.git("init");
  shop.git("commit", "--allow-empty", "-m", "one");
  // With this, git takes every repository for another user's.
  shop.env.GIT_TEST_ASSUME_DIFFERENT_OWNER = "1";
  const url = `file://${shop.path("repo")}`;
  shop.recipe("app", copying([`git+${url}`]));
  shop.write("work/package.json", {
    name: "app",
    version: "1.0.0",
    engines: { python: "*" },
    dependencies: { dep: `git+${url}` },
  });
  for (const args of [
    ["build", "app"],
    ["registry", "add", url],
    ["use", "--manifest", ".", "--view"],
  ]) {
    const { status, stderr } = shop.wiz(args);
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining(`git config --global --add safe.directory ${shop.path("repo")}`),
    ]);
    expect(stderr).not.toMatch(/your access|access rights/);
  }
});

test("chains of links, links that lead outside, sparse files and odd names all arrive", async () => {
  const shop = new Workshop();
  const long = `${"long".repeat(40)} é -> x`;
  for (const name of ["lib/x.so.1.2", long]) shop.write(`stage/top/${name}`, "x");
  const links = {
    "lib/x.so.1": "x.so.1.2",
    "lib/x.so": "x.so.1",
    lib64: "lib",
    x: "lib64/x.so",
    sh: "/bin/sh",
    up: "../../none",
  };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, shop.path(`stage/top/${name}`));
  const sparse = shop.write("stage/top/sparse", "start");
  fs.truncateSync(sparse, 1 << 20);
  fs.appendFileSync(sparse, "end");
  const formats = ["gnu", "posix"];
  for (const format of formats) {
    shop.run("tar", [
      "--sparse",
      `--format=${format}`,
      "-czf",
      shop.path(`${format}.tgz`),
      "-C",
      shop.path("stage"),
      "top",
    ]);
    shop.recipe(format, copying([`file:${shop.path(`${format}.tgz`)}`], KEEP_ALL));
  }
  shop.env.TAR_OPTIONS = "--exclude=sparse";
  const sources = await sourcesOf(shop, ...formats);
  const differences = sources.map((got) => shop.run("diff", ["-r", "--no-dereference", shop.path("stage/top"), got]));
  expect(differences).toMatchObject(formats.map(() => ({ status: 0, stdout: "" })));
});

test("a tar that is cut within a header is refused", async () => {
  const shop = new Workshop();
  const { bytes } = shop.archive("a.tar", "top", { app: "x", more: "y" });
  shop.recipe("app", copying([`file:${shop.write("cut.tar", bytes.subarray(0, 3 * 512 + 100))}`]));
  expect([(await shop.attempt("app")).stderr, shop.contents()]).toEqual([
    expect.stringContaining("cannot unpack"),
    NOTHING,
  ]);
});

testWith("curl")("no way of writing a recipe gets round its checksum", async () => {
  const shop = new Workshop();
  const { bytes } = shop.archive("a.tar.gz", "top", { app: "" });
  const { url } = await serveHttp({ "/u/r/archive/v1.0.tar.gz": bytes, "/other.tgz": bytes });
  shop.configure({ mirrors: { github: url } });
  const sums = (key: string) => ({ sha256: { [key]: hash("sha256", Buffer.from("another")) } });
  const steps = (more: object) => ({ ...sums("1.0"), steps: { ...KEEP_ALL.steps, check: [], ...more } });
  shop.write(`${shop.store}/distfiles/cached.tgz`, bytes);
  const cases: [object, string][] = [
    [copying([`${url}/cached.tgz`], steps({})), "wrong checksum"],
    [copying([], steps({ download: [`DISTFILES=${shop.path("archives")} ARCHIVE=a.tar.gz`] })), "wrong checksum"],
    [copying([`file:${shop.folder("top")}`], steps({})), "it is no file"],
    [copying(["github://u/r"], sums("v1.0.tar.gz")), "wrong checksum"],
    [copying([`${url}/dead.tgz`, `${url}/other.tgz`], sums("dead.tgz")), "has checksums, and none for other.tgz"],
  ];
  for (const [recipe, reason] of cases) {
    shop.recipe("app", recipe);
    expect(await shop.attempt("app")).toMatchObject({ status: 1, stderr: expect.stringContaining(reason) });
  }
  expect(shop.contents()).toEqual(NOTHING);
  shop.recipe("app", { ...sums("1.0"), steps: { main: ["true"] } });
  expect((await shop.build("app")).stderr).toContain("the checksum of test/app was not tested");
});
