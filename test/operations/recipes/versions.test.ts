import fs from "node:fs";
import { expect } from "@jest/globals";
import { testWith } from "../../harness/sandbox.ts";
import { serveFtp, serveHttp } from "./servers.ts";
import { Workshop } from "./workshop.ts";

const regexp = "a-([0-9]+.[0-9]+).tar.gz";
const links = (...names: string[]) =>
  names.map((name) => `<A class="x" HREF="/pub/${name}"><b>${name}</b></A>`).join("\n");

testWith("curl")("each mode of vfetcher adds its versions", async () => {
  const shop = new Workshop();
  const hundred = Array.from({ length: 100 }, (_, i) => ({ name: `nightly-${i}` }));
  const { url } = await serveHttp({
    "/pub/":
      links("a-1.0.tar.gz", "a-1.9.tar.gz", "a-1.10.tar.gz", "a-7.0.tar.gz.sig", "a-8x0.tar.gz") +
      '<a href="a-2.0.tar.gz">a-2..&gt;</a>',
    "/series/": links("v3/", "v4/"),
    "/series/v3/": links("a-3.1.tar.gz"),
    "/select": "<option>a-4.0 (2020)<option>a-4.1 (2021)",
    "/cache.json": JSON.stringify([4, { a: { "5.0": {}, "5.2": {} } }, { a: ["5.0", "5.2"] }]),
    "/repos/u/a/releases?per_page=100&page=1": JSON.stringify([{ tag_name: "v6.0" }]),
    "/repos/u/b/releases?per_page=100&page=1": "[]",
    "/repos/u/b/tags?per_page=100&page=1": JSON.stringify(hundred),
    "/repos/u/b/tags?per_page=100&page=2": JSON.stringify([{ name: "v6.1" }, { name: "v$(id)" }]),
    "/test/gentoo/Manifest": "DIST a-7.0.tar.gz 10 SHA512 00\n",
  });
  const ftp = await serveFtp({ "pub/v8/a-8.0.tar.gz": "", "pub/v9/a-9.0.tar.gz": "" });
  shop.configure({ mirrors: { "http-gnu": url, "github-api": url, gentoo: url } });
  const cases: Record<string, [object, string]> = {
    http: [{ mode: "http", url: "mirror://http-gnu/pub/", regexp }, "2.0 1.10 1.9"],
    nested: [
      {
        mode: "html",
        url: [`${url}/series/v\${SVERSION}/`],
        regexp,
        subdir: { mode: "html", url: `${url}/series/`, regexp: "v([0-9]+)/" },
      },
      "3.1",
    ],
    tag: [
      { mode: "http-apache-list", url: `${url}/select`, regexp: "^a-([0-9]+.[0-9]+)", tag: "option", enclose: false },
      "4.1 4.0",
    ],
    gnome: [{ mode: "http-gnome-cache", url: `${url}/cache.json`, name: "a" }, "5.2 5.0"],
    releases: [{ mode: "github", url: "github://u/a", regexp: "v(.*)" }, "6.0"],
    tags: [{ mode: "hitgub", url: "github://u/b", regexp: "v(\\S*)" }, "6.1"],
    gentoo: [{ mode: "gentoo", url: "", regexp }, "7.0"],
    ftp: [
      {
        mode: "ftp",
        url: `${ftp}/pub/v\${VERSION}`,
        regexp,
        subdir: { mode: "ftp", url: `${ftp}/pub`, regexp: "v([0-9]+)/" },
      },
      "9.0 8.0",
    ],
    none: [{ mode: "none" }, ""],
  };
  for (const [name, [vfetcher]] of Object.entries(cases)) shop.recipe(name, { vfetcher });

  const { recipes } = JSON.parse((await shop.build("--fetch-versions", "-n", "--json")).stdout);
  const added = recipes.map(({ name, added }: { name: string; added: string[] }) => [name.slice(5), added.join(" ")]);
  expect(Object.fromEntries(added)).toEqual(
    Object.fromEntries(Object.entries(cases).map(([name, [, list]]) => [name, list])),
  );
  expect(fs.existsSync(`${shop.recipes}/db/versions.json`)).toBe(false);

  expect((await shop.build("--fetch-versions")).stdout).toMatch(/test\/http +2\.0 +2\.0 1\.10 1\.9\n/);
  expect((await shop.build("-n", "http <2")).stdout).toBe("build  test/http 1.10\n");
  expect((await shop.build("--fetch-versions", "http")).stderr).toBe("No new version was found.\n");
});

testWith("curl")("a page that fails loses no version, and stops no other recipe", async () => {
  const { url } = await serveHttp({ "/good": links("a-2.0.tar.gz"), "/changed": "<p>We have moved</p>" });
  const shop = new Workshop();
  for (const name of ["good", "gone", "changed"])
    shop.recipe(name, { vfetcher: { mode: "http", url: `${url}/${name}`, regexp } });
  shop.write("recipes/db/versions.json", { "hl/test/gone": ["3.0"], "hl/test/good": ["1.5"] });
  const { status, stderr } = await shop.attempt("--fetch-versions");
  expect(status).toBe(1);
  expect(stderr).toMatch(/test\/changed: nothing matches .*\n {2}test\/gone: .*404/);
  expect(JSON.parse(shop.read("recipes/db/versions.json"))).toEqual({
    "hl/test/gone": ["3.0"],
    "hl/test/good": ["1.5", "2.0"],
  });
});
