// Builds dist/. With --types, also the library's declarations.
import { isAscii } from "node:buffer";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { Script } from "node:vm";
import { build } from "esbuild";
import { commandLineBundles, withPlainBuiltIns } from "./command-line-bundles.mjs";
import constants from "./source-constants.cjs";

process.chdir(join(import.meta.dirname, ".."));
const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));

/**
 * Small, and on the way to a launch or a table. Every other dependency is required from node_modules by the code that
 * needs it, which for an ES module gives its named exports but not its default one.
 */
const INLINED = ["@renovatebot/pep440", "fastest-levenshtein", "jsonc-parser", "smol-toml", "string-width"];

function filesIn(folder) {
  const entries = fs.readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries.flatMap((entry) => (entry.isFile() ? [join(entry.parentPath, entry.name)] : [])).sort();
}

const sources = filesIn("src");
const digest = createHash("sha256");
for (const file of [...sources, ...filesIn("shell"), "bin/wiz", "package.json", ...filesIn("scripts")]) {
  digest.update(file).update(fs.readFileSync(file));
}

const BUILD = digest.digest("hex").slice(0, 16);

const common = {
  bundle: true,
  write: false,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  external: Object.keys(manifest.dependencies).filter((name) => !INLINED.includes(name)),
  logLevel: "warning",
  define: { ...constants, WIZ_BUILD: JSON.stringify(BUILD) },
};

// CommonJS starts sooner than a module does, and V8 can cache its code.
const script = { ...common, format: "cjs", define: { ...common.define, "import.meta.filename": "bundleFile" } };
const moduleEntries = sources
  .filter((file) => file === "src/index.ts" || /\.entry\.tsx?$/.test(file))
  .map((file) => ({ in: file, out: basename(file).split(".")[0] }));

const results = await Promise.all([
  commandLineBundles(script, sources).then((outputFiles) => ({ outputFiles })),
  build({ ...script, entryPoints: ["src/cli/start.ts"], outfile: "dist/start.cjs" }).then(({ outputFiles }) => ({
    outputFiles: outputFiles.map(({ path, text }) => ({ path, contents: withPlainBuiltIns(text) })),
  })),
  build({ ...common, entryPoints: moduleEntries.filter(({ out }) => out !== "picker"), outdir: "dist", format: "esm" }),
  // Ink is hundreds of small modules, which load five times sooner as one.
  build({
    ...common,
    entryPoints: moduleEntries.filter(({ out }) => out === "picker"),
    outdir: "dist",
    format: "esm",
    external: [],
    alias: { "react-devtools-core": "react" },
    define: { ...common.define, "process.env.NODE_ENV": '"production"' },
    banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
  }),
]).catch((error) => {
  // esbuild has printed its own errors.
  if (!error.errors) console.error(error.message);
  process.exit(1);
});

const outputs = results.flatMap(({ outputFiles }) => outputFiles);
for (const { path, contents, text } of results[0].outputFiles) {
  if (!isAscii(contents)) {
    throw new Error(`${path} is read as ASCII. In a regular expression, write other characters as escapes.`);
  }
  // With the same Node, this saves a launch that has no cache yet from parsing the bundle.
  const code = `dist/${BUILD}-${process.version}-${process.arch}-${basename(path, ".cjs")}.code`;
  outputs.push({ path: code, contents: new Script(text, { filename: basename(path) }).createCachedData() });
}

const needs = execFileSync(process.execPath, ["scripts/run-ts.mjs", "scripts/front-needs.ts"]);
outputs.unshift({ path: "dist/needs.sh", contents: needs });

for (const old of filesIn("dist").filter((file) => file.endsWith(".code"))) fs.rmSync(old, { force: true });
for (const { path, contents } of outputs) {
  // A launch may be reading the old file.
  fs.writeFileSync(`${path}.${process.pid}`, contents);
  fs.renameSync(`${path}.${process.pid}`, path);
}

if (process.argv.includes("--types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", "tsconfig.library.json"], { stdio: "inherit" });
}
