import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { Sandbox, installed, testWith } from "../../harness/sandbox.ts";
import { serveHttp } from "./servers.ts";
import { NOTHING, Workshop, hash, scripted } from "./workshop.ts";

function library(version: string) {
  return {
    configure: `#!/bin/sh
for option; do
  case $option in
    --prefix=*) prefix=\${option#*=} ;;
    --enable-loud) loud=1 ;;
    --disable-loud) loud=0 ;;
    *) echo "unknown option $option" >&2; exit 1 ;;
  esac
done
sed -e "s|@prefix@|$prefix|" -e "s|@loud@|$loud|" Makefile.in >Makefile
`,
    "Makefile.in": `libgreet.so: greet.c
\tcc -shared -fPIC -DLOUD=@loud@ -Wl,-soname,libgreet.so.${version[0]} -o $@ greet.c
install:
\tcp libgreet.so @prefix@/lib/libgreet.so.${version[0]}
\tln -s libgreet.so.${version[0]} @prefix@/lib/libgreet.so
\tcp greet.h @prefix@/include
`,
    "greet.h": "const char *greet(void);\n",
    "greet.c": `const char *greet(void) { return LOUD ? "HELLO ${version}" : "hello ${version}"; }\n`,
  };
}

const PROGRAM = {
  "CMakeLists.txt": `cmake_minimum_required(VERSION 3.10)
project(greeter C)
find_library(GREET greet REQUIRED)
add_executable(greeter main.c)
target_link_libraries(greeter \${GREET})
install(TARGETS greeter)
`,
  "main.c": "#include <stdio.h>\n#include <greet.h>\nint main(void) { puts(greet()); }\n",
};

const tool = (name: string, text: string) => [
  `printf '#!/bin/sh\\necho %s\\n' "${text}" >$PREFIX/bin/${name}`,
  `chmod +x $PREFIX/bin/${name}`,
];

testWith(
  "cc",
  "make",
  "cmake",
  "curl",
)("a C library and a CMake program, with a flag on and off, in two slots", async () => {
  const shop = new Workshop();
  const one = shop.archive("1.tar.gz", "greet-1.4", library("1.4")).bytes;
  const two = shop.archive("2.tar.gz", "greet-2.0", library("2.0")).bytes;
  const program = shop.archive("3.tar.gz", "greeter-1.0", PROGRAM).bytes;
  const { url, asked } = await serveHttp({
    "/greet-1.4.tar.gz": one,
    "/greet-2.0.tar.gz": two,
    "/greeter.tar.gz": program,
  });
  shop.recipe("libs/greet", {
    inherit: "models/autotools",
    versions: ["1.4", "2.0"],
    slots: { "~": "^([0-9]+)" },
    urls: [`${url}/greet-\${VERSION}.tar.gz`],
    md5: { "1.4": hash("md5", one) },
    sha256: { "2.0": hash("sha256", two) },
    use: ["-loud"],
    configure: { loud: ["--$enable-loud"] },
  });
  shop.recipe("apps/greeter", {
    inherit: "models/cmake",
    urls: [`${url}/greeter.tar.gz`],
    deps: ["libs/greet[#loud]"],
    use: ["loud"],
  });

  const first = await shop.build("greeter");
  expect(first.stdout).toBe("");
  expect(first.stderr).toContain("[1/2] libs/greet 2.0: configure\n");
  expect(first.stderr.match(/warning: .*/g)).toEqual([
    expect.stringContaining(`"sha256": { "1.0": "${hash("sha256", program)}" }`),
  ]);
  expect(first.stderr).toMatch(/To use it: wiz use greeter\n$/);
  expect(shop.use("greeter", "greeter")).toBe("hello 2.0");

  expect((await shop.build("greeter[+loud]")).stderr).toContain("To use it: wiz use 'greeter[+loud]==1.0'");
  await shop.build("greeter", "greet:1");
  expect(shop.use("greeter[+loud]", "greeter")).toBe("HELLO 2.0");
  expect(shop.use("greeter[default]", "greeter")).toBe("hello 2.0");
  expect(shop.use("greeter", "greeter")).toBe("hello 1.4");
  expect(shop.use(["greeter", "greet@2"], "sh", "-c", "greeter; echo $CPATH")).toMatch(
    /^hello 1\.4\n(?=.*greet\/1\.4-)(?=.*greet\/2\.0-)/,
  );
  expect(shop.use("greet<2", "printenv", "CPATH")).toMatch(/^[^:]*greet\/1\.4-\w+\/include$/);
  expect(shop.contents().prefixes).toEqual([
    ...Array(3).fill("apps/greeter/1.0"),
    "libs/greet/1.4",
    "libs/greet/2.0",
    "libs/greet/2.0",
  ]);
  expect(asked).toHaveLength(3);
});

testWith("cc")("the bundled recipe builds with no network", () => {
  const sandbox = new Sandbox();
  expect(sandbox.wiz(["build", "hello", "--use", "+loud"])).toMatchObject({
    status: 0,
    stderr: expect.not.stringContaining("warning"),
  });
  expect(sandbox.wiz(["use", "hello", "--", "hello"])).toMatchObject({ stdout: "HELLO FROM A RECIPE!\n", stderr: "" });
});

test("building again does nothing, but restores a definition and tells of a changed recipe", async () => {
  const shop = new Workshop();
  const lines = [`echo run >>${shop.path("runs")}`, ...tool("app", "one")];
  shop.recipe("app", scripted(lines));
  await shop.build("app");
  const definition = `${shop.local}/test-app-1.0.json`;
  const written = fs.statSync(definition).mtimeMs;
  expect((await shop.build("app")).stderr).toBe("test::app[default]==1.0 is already built.\nTo use it: wiz use app\n");
  expect(fs.statSync(definition).mtimeMs).toBe(written);
  fs.rmSync(definition);
  shop.recipe("app", scripted([...lines, "true"]));
  expect((await shop.build("app")).stderr).toContain(
    'has changed since it was built. To build it anew, first run: wiz build --remove "test/app[default]=1.0"',
  );
  expect([shop.read("runs"), shop.use("app", "app")]).toEqual(["run\n", "one"]);
});

testWith("patch")("steps share a shell, with vars, scripts, patches, options and the library", async () => {
  const shop = new Workshop({ host: { host: { default: true } }, dep: scripted(tool("dep-tool", "from dep")) });
  const configure = '#!/bin/sh\n# --enable-known\nprintf "<%s>\\n" "$@" "$CFLAGS" >report\n';
  const { url } = shop.archive("a.tar.gz", "src", { configure, "word.txt": "old\n" });
  shop.write("recipes/db/patches/word.patch", "--- a/word.txt\n+++ b/word.txt\n@@ -1 +1 @@\n-old\n+new\n");
  shop.write("recipes/models/scripts/mine.sh", "hl_mine() { echo mine $GREETING; }\n");
  const options = [
    '-DX="a b"',
    "$(hl_with $with host test/host)",
    "$(hl_cmake_with $with y)",
    "$(hl_option_if_config_has enable-known)",
    "$(hl_option_if_config_has enable-other)",
  ];
  shop.recipe("app", {
    inherit: "models/autotools",
    versions: ["1.2.3"],
    urls: [url],
    subdir: "s*c",
    deps: ["host", "dep"],
    patch: ["word.patch"],
    scripts: ["models/scripts/mine.sh"],
    vars: { GREETING: "v$SVERSION" },
    flags: { CFLAGS: ["-I$(hl prefix-of host)/include"] },
    use: ["+x", "-y", "z"],
    configure: { x: options },
    steps: {
      prepare: ["run_sh export KEPT=kept", "# a comment", ""],
      build: ["for word in a b; do", "echo $word >>report", "done", "@more"],
      more: ["run 'hl_mine >>report'", "dep-tool >>report", "run X=1 printenv X '>>report'"],
      test: ["echo $KEPT $USE $HL_MAKEOPTS $(cat word.txt) >>report"],
      install: ["cp report $PREFIX/etc"],
    },
  });
  const { prefix } = JSON.parse((await shop.build("app", "-j", "3", "--json")).stdout).packages.at(-1);
  expect(shop.read(`${prefix}/etc/report`).split("\n")).toEqual([
    ...[`--prefix=${prefix}`, '-DX="a b"', "--with-host=/usr", "-DWITH_y=ON", "--enable-known", "-I/usr/include"].map(
      (word) => `<${word}>`,
    ),
    ...["a", "b", "mine v1.2", "from dep", "1", "kept +x -y z -j3 new", ""],
  ]);
  expect([fs.readdirSync(prefix), fs.readdirSync(`${shop.store}/work`)]).toEqual([["etc"], []]);
});

test("a step can unpack a dependency's source beside its own", async () => {
  const shop = new Workshop();
  const { url } = shop.archive("a.tar.gz", "tcl-1.0", { "private.h": "inner" });
  shop.recipe("tcl", { inherit: "models/default", urls: [url], steps: { configure: [] }, host: { default: true } });
  const lines = ["hl_extract_other_pack test/tcl", ...tool("app", "$(cat $HL_TEMP/../tcl-1.0/tcl-1.0/private.h)")];
  shop.recipe("app", scripted(lines, { deps: ["tcl"] }));
  await shop.build("app");
  expect(shop.use("app", "app")).toBe("inner");
});

test("versions that PEP 440 lacks or holds equal stay apart, and conflicts reach wiz use", async () => {
  const versions = ["1.0", "1.0.0", "1.0k", "master"];
  const shop = new Workshop({
    lib: scripted(tool("lib", "$VERSION"), { versions }),
    foe: { conflict: ["lib =master"] },
  });
  const requests: string[] = [];
  for (const version of versions) await shop.build(`lib=${version}`);
  for (const { request } of JSON.parse((await shop.build("--list", "--json")).stdout).builds) requests.push(request);
  expect(requests.map((request) => shop.use(request, "lib"))).toEqual(versions);
  await shop.build("foe");
  expect(shop.use(["foe", requests[3]!], "lib")).toContain("conflicts with");
});

/** Lmod or Environment Modules. Debian lets only one of them be installed. */
const MODULE_PROGRAM = [process.env.LMOD_CMD ?? "", "/usr/share/lmod/lmod/libexec/lmod"].find(installed) ?? "modulecmd";

testWith(MODULE_PROGRAM)("a module gets a modulefile that loads it with what it needs", async () => {
  const shop = new Workshop({
    dep: scripted(tool("dep", "dep")),
    app: scripted(tool("app", "app"), { deps: ["dep"], module: "app/${VERSION}" }),
  });
  await shop.build("app");
  const env = { MODULEPATH: `${shop.store}/modulefiles` };
  const script = 'eval "$("$0" sh load app/1.0)" && app && dep';
  expect(shop.run("sh", ["-c", script, MODULE_PROGRAM], { env }).stdout).toBe("app\ndep\n");
  await shop.build("--remove", "app");
  expect(fs.existsSync(`${shop.store}/modulefiles/app/1.0`)).toBe(false);
});

test("--output and --prefix choose the places, and a sealed registry stays true", async () => {
  const shop = new Workshop({ app: scripted(tool("app", "shared")) });
  shop.define({ identifier: "other" });
  expect(shop.wiz(["index", shop.registry]).status).toBe(0);
  await shop.build("app", "-o", shop.registry, "--prefix", "../software");
  expect([shop.use("app", "app"), shop.contents()]).toEqual(["shared", NOTHING]);
  await shop.build("--remove", "app", "--prefix", "../software");
  expect(shop.use("app", "app")).toContain('no package is called "app"');
});

test("--remove takes one build out, unless another needs it", async () => {
  const shop = new Workshop({ lib: scripted(tool("lib", "$USE"), { use: ["-x"] }), app: { deps: ["lib"] } });
  await shop.build("app");
  await shop.build("lib[+x]");
  const before = shop.contents();
  expect((await shop.attempt("--remove", "lib")).stderr).toMatch(
    /several builds:\n(?=[^]*lib\[\+x\]=1\.0)(?=[^]*lib\[default\]=1\.0)/,
  );
  expect(await shop.attempt("--remove", "lib[-x]")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("is needed by test::app"),
  });
  expect((await shop.build("--remove", "-n", "app")).stderr).toBe("Would remove test::app[default]==1.0.\n");
  expect(shop.contents()).toEqual(before);
  await shop.build("--remove", "test::lib[+x]==1.0");
  expect(shop.use("lib", "lib")).toBe("-x");
  await shop.build("--remove", "lib", "app");
  expect(shop.contents()).toEqual(NOTHING);
  expect((await shop.attempt("--remove", "app")).stderr).toContain('no build matches "app"');
});
