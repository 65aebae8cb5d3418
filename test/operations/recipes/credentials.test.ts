import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import type { ServerResponse } from "node:http";
import { expect, test } from "@jest/globals";
import { WIZ, testWith } from "../../harness/sandbox.ts";
import { serveHttp } from "./servers.ts";
import { Workshop, copying, scripted } from "./workshop.ts";

const LOGINS = ["me:s3cret/@pass", "s3cret-token:", "ann:from-helper"];

/** A server that wants a login, and a shop whose curl and git note their own arguments and those of git's helpers. */
async function guarded() {
  const shop = new Workshop();
  shop.write("repo/app", "#!/bin/sh\necho works\n");
  shop.write("repo/package.json", { name: "dep", version: "1.0.0" });
  shop.git("init");
  shop.git("add", ".");
  shop.git("commit", "-m", "one");
  shop.git("tag", "v1.0");
  shop.git("update-server-info");
  const { bytes } = shop.archive("a.tar.gz", "top", { app: "" });
  const answer = (response: ServerResponse) => {
    const { url, headers } = response.req;
    const login = Buffer.from(headers.authorization?.slice(6) ?? "", "base64").toString();
    if (!LOGINS.includes(login) && !url!.endsWith("?private_token=s3cret-query")) {
      return response.writeHead(401, { "www-authenticate": 'Basic realm="x"' }).end();
    }
    if (url!.startsWith("/a.tgz")) return response.end(bytes);
    const file = shop.path(url!.split("?")[0]!.replace("/x.git", "repo/.git"));
    return fs.existsSync(file) ? response.end(fs.readFileSync(file)) : response.writeHead(404).end();
  };
  const host = (await serveHttp(new Proxy({}, { get: () => answer }))).url.slice("http://".length);
  const trace = shop.write("trace", "");
  const spy = `#!/bin/sh\necho "curl $*" >>${trace}\nPATH=\${PATH#*:} exec curl "$@"\n`;
  fs.chmodSync(shop.write("spies/curl", spy), 0o755);
  Object.assign(shop.env, { PATH: `${shop.path("spies")}:${shop.env.PATH}`, GIT_TRACE: trace });
  const wiz = async (...args: string[]) => {
    const child = spawn(WIZ, args, { cwd: shop.cwd, env: shop.env });
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => fs.appendFileSync(trace, chunk));
    return (await once(child, "close"))[0];
  };
  const seen = () =>
    shop.read(trace) + shop.run("grep", ["-rh", "s3cret", shop.store, `${shop.home}/.wiz/checkouts`]).stdout;
  return { shop, host, wiz, seen };
}

testWith("curl", "git")("a build sends each form of credential, and shows none", async () => {
  const { shop, host, wiz, seen } = await guarded();
  shop.env.S = "s3cret";
  const urls = [
    `http://me:\${S}%2F%40pass@${host}/a.tgz`,
    `http://\${S}-token@${host}/a.tgz`,
    `http://${host}/a.tgz?private_token=\${S}-query`,
    `git+http://me:\${S}%2F%40pass@${host}/x.git`,
    `git+http://\${S}-token@${host}/x.git`,
  ];
  urls.forEach((url, i) => shop.recipe(`p${i}`, copying([url])));
  expect([await wiz("build", ...urls.map((_, i) => `p${i}`)), seen()]).toEqual([0, expect.any(String)]);
  const wrong = [...urls, `git+http://${host}/x.git?token=\${S}`].map((url) => url.replace("${S}", "${S}-wrong"));
  shop.recipe(
    "wrong",
    copying(wrong, { vfetcher: { mode: "http", url: `http://s3cret@${host}/?k=s3cret`, regexp: "(.)" } }),
  );
  expect([await wiz("build", "wrong"), await wiz("build", "--fetch-versions", "wrong")]).toEqual([1, 1]);
  expect(seen()).toMatch(/curl --fail[^]*git-remote-http[^]*no address gives[^]*token that stands in the query/);
  expect(seen()).not.toContain("s3cret");
});

testWith("git")(
  "so do a git registry and a ppym dependency, and a name alone gets its password from git's helper",
  async () => {
    const { shop, host, wiz, seen } = await guarded();
    shop.write("home/.gitconfig", `[credential]\nhelper = store\n`);
    const stored = `http://bob:other@${host}\nhttp://ann:from-helper@${host}\n`;
    shop.write("home/.git-credentials", stored);
    const add = (login: string, name: string) =>
      wiz("registry", "add", `http://${login}@${host}/x.git`, "--name", name);
    expect([
      await add("me:s3cret%2F%40pass", "a"),
      await add("s3cret-token", "b"),
      await add("me:s3cret", "c"),
    ]).toEqual([0, 0, 1]);
    expect(shop.read("home/.git-credentials")).toBe(stored);
    expect([await add("ann", "d"), await wiz("registry", "sync"), await wiz("registry", "list", "--json")]).toEqual([
      0, 0, 0,
    ]);
    const depend = (login: string) => {
      shop.write("work/package.json", {
        name: "app",
        version: "1.0.0",
        engines: { python: "*" },
        dependencies: { dep: `git+http://${login}@${host}/x.git@v1.0` },
      });
      return wiz("use", "--manifest", ".", "--view");
    };
    expect([await depend("s3cret-token"), await depend("me:s3cret")]).toEqual([0, 1]);
    expect(seen()).toContain("ppym::dep");
    expect(seen()).not.toContain("s3cret");
  },
);

test("an address that a step prints is hidden in the log, which is private until then", async () => {
  const shop = new Workshop();
  const lines = ['run echo "https://$S@host/x?key=$S"', `ls -l ${shop.store}/logs/test/app`, "false"];
  shop.recipe("app", scripted(lines));
  const { stderr } = await shop.start(["app"], { env: { S: "s3cret" } }).ended;
  const log = /The whole log is (.*)/.exec(stderr)![1]!;
  for (const text of [stderr, shop.read(log)])
    expect(text).toMatch(/https:\/\/\*\*\*@host\/x\?key=\*\*\*\n[^]*-rw-------/);
  expect(stderr + shop.read(log)).not.toContain("s3cret");
  expect(fs.statSync(log).mode).toBe(fs.statSync(shop.write("new", "")).mode);
});
