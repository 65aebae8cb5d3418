import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { Header } from "tar";
import { testWith } from "../../harness/sandbox.ts";
import { serveFtp, serveHttp } from "./servers.ts";
import { NOTHING, Workshop, copying, hash } from "./workshop.ts";

const APP = { app: "#!/bin/sh\necho works\n" };

function tarOf(...entries: { path: string; type?: "File" | "Link" | "SymbolicLink"; linkpath?: string }[]) {
  const blocks = entries.flatMap(({ type = "File", ...entry }) => {
    const header = new Header({
      ...entry,
      type,
      mode: 0o755,
      size: type === "File" ? APP.app.length : 0,
      mtime: new Date(0),
    });
    header.encode();
    return [header.block!, ...(type === "File" ? [Buffer.from(APP.app.padEnd(512, "\0"))] : [])];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

testWith(
  "curl",
  "openssl",
  "git",
)("sources come over ftp, https, git and the short forms", async () => {
  const shop = new Workshop();
  const { bytes } = shop.archive("a.tar.gz", "top", APP);
  const subject = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", "key", "-out", "cert"];
  shop.run("openssl", [
    "req",
    "-x509",
    "-nodes",
    "-newkey",
    "ec",
    "-pkeyopt",
    "ec_paramgen_curve:prime256v1",
    ...subject,
  ]);
  const secure = await serveHttp({ "/a.tgz": bytes }, { key: shop.read("work/key"), cert: shop.read("work/cert") });
  const { url } = await serveHttp({
    "/projects/p/files/1.0/a%20b.tgz/download": (response) => response.writeHead(302, { location: "/moved" }).end(),
    "/moved": bytes,
    "/user/repo/archive/github-1.0.tar.gz": bytes,
  });
  shop.write("repo/app", APP.app);
  shop.run(
    "sh",
    ["-c", "git init -q && git add . && git -c user.name=a -c user.email=a@b commit -qm a && git tag v1.0"],
    { cwd: shop.path("repo") },
  );
  shop.configure({ mirrors: { sourceforge: url, github: url } });
  const urls = {
    ftp: `${await serveFtp({ "pub/a-1_0.tgz": bytes })}/pub/a-$(echo $VERSION | tr '.' _).tgz`,
    https: `${secure.url}/a.tgz`,
    sourceforge: "sourceforge://p/${VERSION}/a b.tgz",
    github: "github://user/repo/",
    git: `git+file://${shop.path("repo")}`,
  };
  for (const [name, each] of Object.entries(urls)) shop.recipe(name, copying([each]));
  expect((await shop.attempt("https")).stderr).toMatch(/no address gives its source:\n.*certificate/);
  shop.env.CURL_CA_BUNDLE = shop.path("work/cert");
  await shop.build(...Object.keys(urls));
  expect(Object.keys(urls).map((name) => shop.use(name, "app"))).toEqual(Array(5).fill("works"));
});

testWith("curl")("a mirror that is dead, cut short or wrong is passed over, and the archive is kept", async () => {
  const shop = new Workshop();
  const { bytes } = shop.archive("a.tar.gz", "top", APP);
  const { url, asked } = await serveHttp({
    "/cut/a.tgz": (response) =>
      response.writeHead(200, { "content-length": 9999 }).write("x", () => response.destroy()),
    "/wrong/a.tgz": "something else",
    "/good/a.tgz": bytes,
  });
  const bad = ["dead", "cut", "wrong"].map((path) => `${url}/${path}`);
  shop.recipe("app", copying(["mirror://mine//a.tgz"], { sha256: { "1.0": hash("sha256", bytes) }, use: ["x"] }));
  shop.configure({ mirrors: { mine: bad } });
  const { status, stderr } = await shop.attempt("app");
  expect(stderr).toMatch(/dead\/a\.tgz: .*404\n.*cut\/a\.tgz: .+\n.*wrong\/a\.tgz: wrong checksum/);
  expect(stderr).toContain(`save it as ${shop.store}/distfiles/a.tgz`);
  expect([status, shop.contents(), fs.readdirSync(`${shop.store}/distfiles`)]).toEqual([1, NOTHING, []]);

  shop.configure({ mirrors: { mine: [...bad, `${url}/good/`] } });
  await shop.build("app");
  await shop.build("app[+x]");
  expect([shop.use("app", "app"), asked.length]).toEqual(["works", 7]);
});

test("the cache can be filled by hand, and what is put there is verified", async () => {
  const shop = new Workshop();
  const { bytes } = shop.archive("a.tar.gz", "top", APP);
  shop.recipe("app", copying(["mirror://http-gnu/a.tgz"], { md5: { "1.0": hash("md5", bytes).toUpperCase() } }));
  const file = shop.write(`${shop.store}/distfiles/a.tgz`, "not it");
  expect((await shop.attempt("app")).stderr).toContain(
    `failed in the step "download": ${file}: wrong checksum: its md5 is`,
  );
  expect(shop.contents()).toEqual(NOTHING);
  shop.write(file, bytes);
  expect((await shop.build("app")).stderr).not.toContain("warning");
  expect(shop.use("app", "app")).toBe("works");
});

testWith(
  "bzip2",
  "xz",
  "lzip",
  "zstd",
  "zip",
  "unzip",
  "7z",
)("every kind of archive unpacks", async () => {
  const shop = new Workshop();
  const kinds = ["tar", "tar.bz2", "tar.xz", "tar.lz", "tar.zst", "zip", "7z"];
  for (const kind of kinds) shop.recipe(kind, copying([shop.archive(`a.${kind}`, "top", APP).url]));
  const { packages } = JSON.parse((await shop.build(...kinds, "--json")).stdout);
  expect(packages.map(({ prefix }: { prefix: string }) => shop.read(`${prefix}/bin/app`))).toEqual(
    kinds.map(() => APP.app),
  );
});

testWith("xz")("a file that is no archive, or is cut short, is refused", async () => {
  const shop = new Workshop();
  const noise = {
    ...APP,
    noise: Array.from({ length: 3000 }, (_, i) => hash("md5", Buffer.from([i, i >> 8]))).join(""),
  };
  const cut = (name: string) => shop.archive(name, "top", noise).bytes.subarray(0, 20_000);
  const files = {
    "page.tgz": "<html>Not found</html>",
    empty: "",
    "a.tar.gz": cut("a.tar.gz"),
    "a.tar.xz": cut("a.tar.xz"),
    "a.tar": cut("a.tar"),
  };
  for (const [name, content] of Object.entries(files)) {
    shop.recipe("app", copying([`file:${shop.write(name, content)}`]));
    expect(await shop.attempt("app")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`cannot unpack ${shop.path(name)}: `),
    });
  }
  expect(shop.contents()).toEqual(NOTHING);
});

testWith("zip", "unzip")("an archive cannot write outside its folder", async () => {
  const shop = new Workshop();
  const outside = shop.folder("outside");
  const kept = shop.write("kept", "kept");
  const up = `${"../".repeat(6)}outside`;
  const app = { path: "top/app" };
  const zipped = shop.archive("a.zip", "xx/xx", APP).bytes.toString("latin1").replaceAll("xx/xx/app", "../../app");
  const archives = {
    dots: tarOf(app, { path: `${up}/app` }),
    absolute: tarOf(app, { path: `${outside}/app` }),
    "hard-link": tarOf(app, { path: "top/b", type: "Link", linkpath: `${"../".repeat(6)}kept` }, { path: "top/b" }),
    zip: Buffer.from(zipped, "latin1"),
  };
  for (const [name, bytes] of Object.entries(archives)) {
    shop.recipe(name, copying([`file:${shop.write(`${name}.bin`, bytes)}`]));
    expect(await shop.attempt(name)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/cannot unpack .*: its entry/),
    });
  }
  expect(shop.contents()).toEqual(NOTHING);
  for (const linkpath of [outside, `../${up}`]) {
    const bytes = tarOf(app, { path: "top/link", type: "SymbolicLink", linkpath }, { path: "top/link/app" });
    shop.recipe("link", copying([`file:${shop.write("link.tar", bytes)}`], { versions: [String(linkpath.length)] }));
    await shop.attempt("link");
  }
  expect([fs.readdirSync(outside), shop.read(kept)]).toEqual([[], "kept"]);
});

test("links inside an archive work, and a file that is listed again as a link to itself", async () => {
  const shop = new Workshop();
  const bytes = tarOf(
    { path: "top/sub/real" },
    { path: "top/sub/real", type: "Link", linkpath: "top/sub/real" },
    { path: "top/app", type: "SymbolicLink", linkpath: "../top/sub/real" },
  );
  shop.recipe("app", copying([`file:${shop.write("a.tar", bytes)}`]));
  await shop.build("app");
  expect(shop.use("app", "app")).toBe("works");
});

testWith("curl")(
  "a web page in place of an archive stays out of the cache, and the next address is tried",
  async () => {
    const shop = new Workshop();
    const page = "\n<!DOCTYPE html><p>This domain is for sale".padEnd(2000);
    const { url } = await serveHttp({
      "/parked/a.tar.gz": page,
      "/a.tar.gz": shop.archive("a.tar.gz", "top", APP).bytes,
    });
    shop.recipe("app", copying([`${url}/parked/a.tar.gz`]));
    expect((await shop.attempt("app")).stderr).toContain("a.tar.gz: it gives a web page, and no archive");
    shop.recipe("app", copying([`${url}/parked/a.tar.gz`, `${url}/a.tar.gz`]));
    await shop.build("app");
    expect(shop.use("app", "app")).toBe("works");
  },
);

test("a short file that is no archive is called that", async () => {
  const shop = new Workshop();
  shop.recipe("app", copying([`file://${shop.write("a.tar.gz", "Not found")}`]));
  expect((await shop.attempt("app")).stderr).toContain("a.tar.gz: it is no archive of a known kind");
});
